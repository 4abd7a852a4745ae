package io.tucket.core.analysis;

import io.tucket.core.Matrix;
import io.tucket.core.Tucker;
import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.cp.CpModel;
import io.tucket.core.internal.cp.CpSearch;
import io.tucket.core.internal.linalg.HostTensor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A CP decomposition: a sum of components, each a weight times the outer product of one vector per mode. It is fitted
 * to a Tucker core, and the factors U_n take its vectors to full size:
 *
 * <pre>{@code
 * G ≈ Σ_c w_c a_0c ∘ a_1c ∘ ...      gives      X ≈ Σ_c w_c U_0 a_0c ∘ U_1 a_1c ∘ ...
 * }</pre>
 */
public final class Cp {
    private static final int MOST_COMPONENTS = 32;
    /** At this product of cosines, two components of equal weight add up to a fifth of their separate energies. */
    private static final double CANCELLING = -0.8;
    /** The core came from floats, so a smaller share of its norm is only rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    private final double[] weights;
    private final float[][][] vectors;
    private final int[][] cancels;
    private final double relativeError;

    /** The model describes the core divided by {@code norm}. */
    private Cp(Tucker tucker, int components, CpModel model, double norm) {
        int[] order = IntStream.range(0, model.weights().length)
                .filter(c -> model.weights()[c] > NEGLIGIBLE)
                .boxed()
                .sorted(Comparator.comparingDouble(c -> -model.weights()[c]))
                .mapToInt(Integer::intValue)
                .toArray();
        weights = new double[components];
        vectors = new float[components][][];
        cancels = new int[components][0];
        for (int c = 0; c < order.length; c++) {
            int own = order[c];
            weights[c] = norm * model.weights()[own];
            vectors[c] = expand(
                    tucker,
                    Arrays.stream(model.vectors()).map(mode -> mode[own]).toArray(double[][]::new));
            cancels[c] = IntStream.range(0, order.length)
                    .filter(other -> cosineProduct(model, own, order[other]) <= CANCELLING)
                    .toArray();
        }
        if (order.length < components) {
            double[][] firstColumns = new double[tucker.modes()][];
            Arrays.setAll(firstColumns, mode -> new double[] {1});
            Arrays.fill(vectors, order.length, components, expand(tucker, firstColumns));
        }
        double coreShare = tucker.energy() > 0 ? Math.pow(norm / Math.sqrt(tucker.energy()), 2) : 0;
        relativeError = Math.sqrt(Math.pow(tucker.relativeError(), 2) + Math.min(1, coreShare) * model.missed());
    }

    /**
     * Fits 1 to 32 components, from seeded starts. It can only find what {@code tucker} holds, so give it high ranks,
     * such as a tree's stored ranks. Components that the core has no use for have the weight 0.
     */
    public static Cp of(Tucker tucker, int components) {
        if (components < 1 || components > MOST_COMPONENTS) {
            throw new IllegalArgumentException(
                    "CP components must be from 1 to " + MOST_COMPONENTS + ", not " + components);
        }
        if (tucker.modes() < 2) {
            throw new IllegalArgumentException("CP needs at least 2 modes, not " + tucker.modes());
        }
        double[] values = tucker.core().values();
        double largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
        if (!Double.isFinite(largest)) {
            throw new IllegalArgumentException("CP needs a finite core, but this one holds " + largest);
        }
        if (largest == 0) {
            return new Cp(tucker, components, new CpModel(new double[0], new double[0][][], 0), 0);
        }
        // Dividing by the largest value first keeps the squares from overflowing or vanishing.
        HostTensor core = new HostTensor(
                tucker.ranks(), Arrays.stream(values).map(x -> x / largest).toArray());
        double length = Math.sqrt(core.energy());
        Arrays.setAll(core.values(), at -> core.values()[at] / length);
        double lost = Math.pow(tucker.relativeError(), 2);
        double outside = lost / Math.max(1 - lost, NEGLIGIBLE);
        return new Cp(tucker, components, CpSearch.fit(core, outside, components), largest * length);
    }

    public int components() {
        return weights.length;
    }

    /** The norm of a component. Weights are never negative, and fall from the first component to the last. */
    public double weight(int component) {
        return weights[Objects.checkIndex(component, components())];
    }

    /** A copy of a component's vector in a mode. It has length 1. In every mode but time, its largest entry is positive. */
    public float[] vector(int component, int mode) {
        float[][] own = vectors[Objects.checkIndex(component, components())];
        return own[Objects.checkIndex(mode, own.length)].clone();
    }

    /** Estimates the norm of the error divided by the norm of the original tensor, as {@link Tucker#relativeError} does. */
    public double relativeError() {
        return relativeError;
    }

    /**
     * The components that largely cancel this one, rising. The cosines between their vectors and its own multiply to
     * -0.8 or less. Only the sum of such components means something, and their weights overstate it.
     */
    public int[] cancels(int component) {
        return cancels[Objects.checkIndex(component, components())].clone();
    }

    /** The factors are orthonormal, so the cosines in the core are those at full size. */
    private static double cosineProduct(CpModel model, int first, int second) {
        double product = 1;
        for (double[][] mode : model.vectors()) {
            double cosine = 0;
            for (int i = 0; i < mode[first].length; i++) {
                cosine += mode[first][i] * mode[second][i];
            }
            product *= cosine;
        }
        return product;
    }

    /** One component's vectors at full size. Time takes the signs that the other modes give up. */
    private static float[][] expand(Tucker tucker, double[][] inCore) {
        float[][] full = new float[inCore.length][];
        float timeSign = 1;
        for (int mode = inCore.length - 1; mode >= 0; mode--) {
            float[] vector = times(tucker.factor(mode), inCore[mode]);
            float sign = mode == 0 ? timeSign : ScalarKernels.signs(vector, 1)[0];
            for (int row = 0; row < vector.length; row++) {
                vector[row] *= sign;
            }
            timeSign *= sign;
            full[mode] = vector;
        }
        return full;
    }

    /** Combines the factor's first columns. */
    private static float[] times(Matrix factor, double[] mix) {
        float[] values = factor.values();
        float[] vector = new float[factor.rows()];
        for (int row = 0; row < vector.length; row++) {
            double sum = 0;
            for (int j = 0; j < mix.length; j++) {
                sum += values[row * factor.columns() + j] * mix[j];
            }
            vector[row] = (float) sum;
        }
        return vector;
    }
}
