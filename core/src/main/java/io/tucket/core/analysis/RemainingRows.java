package io.tucket.core.analysis;

import io.tucket.core.Matrix;
import io.tucket.core.Tucker;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The {@link WeightedRows} that a factor would have if some of its rows did not exist. A row that is only
 * ignored would still hold components that the others could have had.
 *
 * <p>With those rows set to zero, the factor is {@code Q R}, where Q has orthonormal columns. The core times R is then
 * the core of the remaining rows, and it is cut to the wanted ranks one mode at a time.
 */
final class RemainingRows {
    /** A direction with less of its squared length in the remaining rows is only rounding errors there. */
    private static final double NEGLIGIBLE = 1e-10;

    private RemainingRows() {}

    static SmallMatrix of(Tucker tucker, int mode, BitSet leftOut, int[] ranks) {
        if (ranks.length != tucker.modes() || Arrays.stream(ranks).anyMatch(rank -> rank < 1)) {
            throw new IllegalArgumentException(
                    "ranks " + Arrays.toString(ranks) + " must be " + tucker.modes() + " numbers of at least 1");
        }
        Matrix factor = tucker.factor(mode);
        int width = factor.columns();
        SmallMatrix kept = SmallMatrix.zeros(factor.rows(), width);
        Arrays.setAll(kept.values(), at -> leftOut.get(at / width) ? 0 : factor.values()[at]);
        SymmetricEigen gram = new SymmetricEigen(kept.transpose().rowGram());
        double[] lengths = new double[width];
        Arrays.setAll(lengths, column -> gram.value(column) > NEGLIGIBLE ? Math.sqrt(gram.value(column)) : 0);
        SmallMatrix directions = gram.leading(width);
        SmallMatrix q = kept.times(scaled(
                directions, Arrays.stream(lengths).map(x -> x > 0 ? 1 / x : 0).toArray()));
        SmallMatrix r = scaled(directions, lengths).transpose();

        // A transpose moves the first mode to the end, which brings the next one to the front.
        int[] sizes = tucker.ranks();
        double[] core = tucker.core().values();
        for (int earlier = 0; earlier < mode; earlier++) {
            core = unfold(core, sizes[earlier]).transpose().values();
        }
        core = r.times(unfold(core, width)).transpose().values();
        for (int turn = 1; turn < sizes.length; turn++) {
            int other = (mode + turn) % sizes.length;
            SmallMatrix unfolded = unfold(core, sizes[other]);
            SmallMatrix leading = new SymmetricEigen(unfolded.rowGram()).leading(Math.min(ranks[other], sizes[other]));
            core = unfolded.transpose().times(leading).values();
        }

        SymmetricEigen components = new SymmetricEigen(unfold(core, width).rowGram());
        double[] weights = new double[Math.min(ranks[mode], width)];
        double energy = components.sum(weights.length);
        Arrays.setAll(weights, column -> energy > 0 ? Math.sqrt(Math.max(0, components.value(column)) / energy) : 0);
        return q.times(scaled(components.leading(weights.length), weights));
    }

    private static SmallMatrix unfold(double[] values, int firstSize) {
        return new SmallMatrix(firstSize, values.length / firstSize, values);
    }

    private static SmallMatrix scaled(SmallMatrix matrix, double[] byColumn) {
        SmallMatrix scaled = SmallMatrix.zeros(matrix.rows(), matrix.columns());
        Arrays.setAll(scaled.values(), at -> matrix.values()[at] * byColumn[at % byColumn.length]);
        return scaled;
    }
}
