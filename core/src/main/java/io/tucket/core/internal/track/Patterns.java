package io.tucket.core.internal.track;

import io.tucket.core.internal.api.Padding;
import io.tucket.core.internal.backend.CellArrays;
import io.tucket.core.internal.backend.CellKernels;
import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.linalg.Shapes;
import java.util.Arrays;

/**
 * The main ways in which the cells deviate from their means together. The patterns are the rows of a matrix B, and
 * {@code BᵀB} approximates the recent covariance. Each cell is measured in its own deviation, or loud cells would
 * decide the patterns alone.
 *
 * <p>New columns wait below B in the same array. A <em>refresh</em> replaces B with the leading singular directions of
 * the faded B and those columns.
 */
final class Patterns {
    /** A wide slice adds only this many of its columns, in turns. */
    private static final int COLUMNS_PER_SLICE = 6;

    private static final int FIRST_BATCH = 4;
    /** A cell's unexplained variance counts as at least this share of its variance. */
    private static final float LEAST_UNEXPLAINED = 0.01f;

    private static final float MOST_LEVERAGE = 0.9f;

    final PatternShape shape;
    /** The patterns, and then the waiting columns, each as one row. */
    final float[] stack;
    /** Each row's weight in the fit, which is the reciprocal of its unexplained variance. */
    final float[] weights;
    /** {@code B diag(weights) Bᵀ}. */
    final float[] gram;
    /** How many columns have been added in all. */
    long added;
    /** It rises whenever the patterns or the weights change. */
    long version;

    int waiting;

    private final CellArrays cells;
    private final Kernels kernels;

    Patterns(PatternShape shape, CellArrays cells, Kernels kernels) {
        this.shape = shape;
        this.cells = cells;
        this.kernels = kernels;
        stack = new float[(shape.count() + shape.batch()) * shape.rows()];
        weights = new float[shape.rows()];
        gram = new float[shape.count() * shape.count()];
    }

    /** B, with one row for each pattern. */
    MatrixView matrix() {
        return new MatrixView(stack, 0, shape.count(), shape.rows(), false);
    }

    /**
     * Starts from the patterns of smaller slices, without their waiting columns. If the slices have become so wide that
     * their rows mean something else, the patterns are learnt anew.
     */
    void takeOver(Patterns smaller, Padding cellPadding) {
        Padding padding = shape.columns() == 1 && smaller.shape.columns() == 1
                ? cellPadding
                : new Padding(
                        new int[] {cellPadding.from()[0]},
                        new int[] {cellPadding.to()[0]});
        if (Shapes.cells(padding.from()) != smaller.shape.rows() || Shapes.cells(padding.to()) != shape.rows()) {
            return;
        }
        int rows = smaller.shape.rows();
        for (int pattern = 0; pattern < Math.min(shape.count(), smaller.shape.count()); pattern++) {
            float[] loadings = Arrays.copyOfRange(smaller.stack, pattern * rows, (pattern + 1) * rows);
            System.arraycopy(padding.pad(loadings, 0), 0, stack, pattern * shape.rows(), shape.rows());
        }
        padding.copy(smaller.weights, weights);
        added = smaller.added - smaller.waiting;
    }

    /** Learns from the cells' deviations in the slice at hand. */
    void learn() {
        int rows = shape.rows();
        int columns = shape.columns();
        if (waiting == shape.batch()) {
            // The last refresh has failed, perhaps for lack of heap.
            waiting = 0;
        }
        for (int turn = 0; turn < Math.min(columns, COLUMNS_PER_SLICE) && shape.count() > 0; turn++) {
            int at = (shape.count() + waiting++) * rows;
            int column = columnOf(added++);
            if (columns == 1) {
                System.arraycopy(cells.deviation, 0, stack, at, rows);
            } else {
                for (int row = 0; row < rows; row++) {
                    stack[at + row] = cells.deviation[row * columns + column];
                }
            }
            // The first batches are short, so that a new network has patterns soon.
            if (waiting == shape.batch() || (columns == 1 && waiting >= Math.max(FIRST_BATCH, added - waiting))) {
                refresh();
            }
        }
    }

    /** A large prime stride visits every column in turn, and spreads the columns of one slice. */
    private int columnOf(long number) {
        return (int) (number % shape.columns() * 2_147_483_647L % shape.columns());
    }

    private void refresh() {
        int rows = shape.rows();
        int height = shape.count() + waiting;
        version++;
        renewUnits();

        double remembered = Math.min((double) added, CellKernels.MEMORY * (shape.columns() == 1 ? 1.0 : 2.0));
        float[] shares = new float[height];
        Arrays.fill(shares, 0, shape.count(), (float) Math.sqrt((remembered - waiting) / remembered));
        Arrays.fill(shares, shape.count(), height, (float) Math.sqrt(1 / remembered));
        MatrixView all = new MatrixView(stack, 0, height, rows, false);
        float[] next = new Truncation(kernels, all, shares, shape.count()).rows();
        System.arraycopy(next, 0, stack, 0, next.length);
        waiting = 0;
        reweigh(next);
    }

    /** Sets each cell's unit to its deviation, and expresses the patterns and the waiting columns in those units. */
    private void renewUnits() {
        int rows = shape.rows();
        int columns = shape.columns();
        float[] growth = new float[rows];
        for (int row = 0, cell = 0; row < rows; row++) {
            float ratios = 0;
            float weight = 0;
            for (int end = cell + columns; cell < end; cell++) {
                float variance = cells.variance[cell];
                float unit = variance > CellArrays.NO_VARIANCE ? (float) Math.sqrt(variance) : 0;
                if (columns == 1) {
                    ratios = unit > 0 ? cells.unit[cell] / unit : 0;
                }
                weight += (cells.residualVariance[cell] + cells.innovationVariance[cell]) / (2 * variance);
                cells.unit[cell] = unit;
            }
            growth[row] = ratios;
            weights[row] = 1 / Math.max(Math.min(weight / columns, 100), LEAST_UNEXPLAINED);
        }
        for (int pattern = 0; pattern < shape.count() && columns == 1; pattern++) {
            for (int row = 0; row < rows; row++) {
                stack[pattern * rows + row] *= growth[row];
            }
        }
        for (int each = 0; each < waiting; each++) {
            int at = (shape.count() + each) * rows;
            int column = columnOf(added - waiting + each);
            for (int row = 0; row < rows; row++) {
                float unit = cells.unit[row * columns + column];
                float value = unit > 0 ? stack[at + row] / unit : 0;
                stack[at + row] =
                        Math.abs(value) > CellKernels.FIT_CLIP ? Math.copySign(CellKernels.FIT_CLIP, value) : value;
            }
        }
    }

    /** Derives the Gram matrix and the leverages from the patterns and the weights. */
    void reweigh(float[] scratch) {
        version++;
        int rows = shape.rows();
        int count = shape.count();
        if (count == 0) {
            return;
        }
        MatrixView work = weighted(scratch);
        kernels.multiply(Product.of(work, matrix().transpose(), new MatrixView(gram, 0, count, count, false)));
        float[] inverse = new RidgeSystem(count, gram, new float[gram.length]).inverse();
        kernels.multiply(Product.of(new MatrixView(inverse, 0, count, count, false), matrix(), work));
        float[] sums = new float[rows];
        for (int at = 0; at < count * rows; at += rows) {
            for (int row = 0; row < rows; row++) {
                sums[row] += scratch[at + row] * stack[at + row];
            }
        }
        for (int row = 0; row < rows; row++) {
            float leverage = Math.min(sums[row] * weights[row], MOST_LEVERAGE);
            Arrays.fill(
                    cells.leverageOdds, row * shape.columns(), (row + 1) * shape.columns(), leverage / (1 - leverage));
        }
    }

    /** Writes {@code B diag(weights)} into this array. */
    MatrixView weighted(float[] into) {
        int rows = shape.rows();
        for (int at = 0; at < shape.count() * rows; at += rows) {
            FirstCells.eachCell(kernels).multiplyEach(stack, at, weights, into, at, rows);
        }
        return new MatrixView(into, 0, shape.count(), rows, false);
    }
}
