package io.tucket.core.internal.cp;

import io.tucket.core.internal.linalg.HostTensor;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Looks for the best of CP's local optima. Several starts run in rounds, and each round drops the worse half. */
public final class CpSearch {
    private static final int SEED = 2024;
    private static final int MOST_STARTS = 8;
    private static final int ROUND_SWEEPS = 10;
    private static final int FINAL_SWEEPS = 100;
    /** The multiply-adds that the rounds may take. A large core gets fewer starts. */
    private static final double ROUNDS_WORK = 2e8;

    private CpSearch() {}

    /**
     * Fits a core that has energy 1 and at least two modes. The model has fewer components than were asked for if fewer
     * can hold any core of this shape.
     *
     * @param outside the energy that the core does not hold, over the core's
     */
    public static CpModel fit(HostTensor core, double outside, int asked) {
        int[] shape = core.shape();
        int components = usefulComponents(shape, asked);
        CoreProducts products = new CoreProducts(core, components);
        Random random = new Random(SEED);
        List<CpAls> fits = new ArrayList<>();
        int starts = starts(shape, components);
        for (int start = 0; start < starts; start++) {
            double[][][] vectors = randomStart(core, components, random);
            if (start == 0) {
                putSingularVectors(core, products, vectors);
            }
            CpAls fit = new CpAls(products, outside, vectors);
            fit.run(ROUND_SWEEPS);
            if (fit.isExact()) {
                return fit.model();
            }
            fits.add(fit);
        }
        for (int kept = starts / 2; kept >= 1; kept /= 2) {
            fits.sort(Comparator.comparingDouble(CpAls::loss));
            fits.subList(kept, fits.size()).clear();
            fits.forEach(fit -> fit.run(ROUND_SWEEPS));
        }
        fits.get(0).run(FINAL_SWEEPS);
        return fits.get(0).model();
    }

    /** The most multiply-adds that a fit takes. */
    public static double work(int[] shape, int asked) {
        int components = usefulComponents(shape, asked);
        double singularVectors = Arrays.stream(shape)
                .mapToDouble(size -> size * (Shapes.volume(shape) + 10.0 * size * size))
                .sum();
        int sweeps = 2 * starts(shape, components) * ROUND_SWEEPS + FINAL_SWEEPS;
        return singularVectors + sweeps * sweepWork(shape, components);
    }

    /** One component for each fibre along the largest mode holds a core exactly. */
    private static int usefulComponents(int[] shape, int asked) {
        return (int) Math.min(asked, fibres(shape));
    }

    private static double fibres(int[] shape) {
        return Shapes.volume(shape) / Arrays.stream(shape).max().orElseThrow();
    }

    /** A matrix has no local optima. Its singular vectors are the best fit, and the only one that is orthogonal. */
    private static int starts(int[] shape, int components) {
        if (Arrays.stream(shape).filter(size -> size > 1).count() <= 2) {
            return 1;
        }
        double affordable = ROUNDS_WORK / (2 * ROUND_SWEEPS * sweepWork(shape, components));
        return (int) Math.max(1, Math.min(MOST_STARTS, affordable));
    }

    private static double sweepWork(int[] shape, int components) {
        double products = 2 * Shapes.volume(shape) + 4 * shape.length * fibres(shape);
        double solves = (components + 2.0)
                * (4.0 * Arrays.stream(shape).sum() + (double) shape.length * (components + shape.length));
        return components * (products + solves);
    }

    /** Each entry is drawn in proportion to the strength at its index, so that starts lie where the energy is. */
    private static double[][][] randomStart(HostTensor core, int components, Random random) {
        double[][][] vectors = new double[core.shape().length][components][];
        for (int mode = 0; mode < vectors.length; mode++) {
            double[] energies = core.energies(mode);
            for (int c = 0; c < components; c++) {
                double[] vector = new double[energies.length];
                Arrays.setAll(vector, i -> (2 * random.nextDouble() - 1) * Math.sqrt(energies[i]));
                CpAls.normalise(vector);
                vectors[mode][c] = vector;
            }
        }
        return vectors;
    }

    /** Replaces as many vectors as each mode has singular vectors. The mode that is solved first needs none. */
    private static void putSingularVectors(HostTensor core, CoreProducts products, double[][][] vectors) {
        for (int step = 1; step < vectors.length; step++) {
            int mode = products.modeAt(step);
            int count = Math.min(vectors[mode].length, core.shape()[mode]);
            SmallMatrix leading = new SymmetricEigen(core.unfold(mode).rowGram()).leading(count);
            System.arraycopy(CoreProducts.rows(leading.transpose()), 0, vectors[mode], 0, count);
        }
    }
}
