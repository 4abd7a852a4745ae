package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.Noise;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.Subspaces;
import io.tucket.core.internal.linalg.TensorView;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Runs Tucker-ALS on the tensor Y of a {@link SliceFit}, which is short in time and may be large in any other mode. It
 * keeps its factors from one Y to the next. With Z = Y projected onto the factors of all modes but n, a small mode takes
 * the leading eigenvectors of Z_(n) Z_(n)'. A large mode takes one power step on a few more than r_n columns K_n:
 *
 * <pre>{@code
 * K_n R = Z_(n) orth(Z_(n)' K_n)
 * U_n   = K_n E                     E holds the leading r_n eigenvectors of R R'
 * }</pre>
 */
final class ModeFit {
    private static final float[] IDENTITY = new float[0];
    private static final int SPARE_COLUMNS = 6;
    /** Up to this size, an eigenproblem costs no more than a power step. */
    private static final int SMALL_MODE = 24;

    private final int[] sizes;
    private final int[] ranks;
    /** The modes but time that need a factor. The one that shrinks most is first, so that later products are small. */
    private final int[] order;
    /** U_n, and C_0 for time. A mode's is empty until it is fitted. */
    private final float[][] factors;
    /** K_n for each large mode. */
    private final float[][] columns;

    private float[] core = IDENTITY;

    ModeFit(int[] sizes, int[] ranks) {
        this.sizes = sizes;
        this.ranks = ranks;
        order = IntStream.range(1, sizes.length)
                .filter(mode -> ranks[mode] < sizes[mode])
                .boxed()
                .sorted(Comparator.comparingDouble(mode -> (double) ranks[mode] / sizes[mode]))
                .mapToInt(Integer::intValue)
                .toArray();
        factors = new float[sizes.length][];
        columns = new float[sizes.length][];
        Arrays.fill(factors, IDENTITY);
        Arrays.fill(columns, IDENTITY);
    }

    int[] ranks() {
        return ranks;
    }

    /** A rank with spare columns, rounded up to whole vectors. */
    static int withSpareColumns(int rank) {
        return (rank + SPARE_COLUMNS + 7) & -8;
    }

    /** Fits Y, whose numbers are {@code values}, and returns the energy kept. */
    double fit(Dispatcher backend, float[] values, double energy, StoppingRule rule) {
        int[] shape = Shapes.with(sizes, 0, values.length / Shapes.product(sizes, 1, sizes.length));
        if (core.length == 0) {
            // At the start, each mode sees only the factors that were fitted before it.
            backend.onHeap(heap -> fitOthers(heap, new TensorView(heap.upload(values, 1, values.length), shape)));
        }
        double kept = 0;
        for (int sweep = 1; ; sweep++) {
            double before = kept;
            kept = backend.onHeap(heap -> sweep(heap, new TensorView(heap.upload(values, 1, values.length), shape)));
            if (rule.isDone(sweep, before, kept, energy)) {
                return kept;
            }
        }
    }

    private double sweep(Workspace heap, TensorView y) {
        MatrixView time =
                Subspaces.ofMode(heap, projectSlices(heap, y), 0, ranks[0]).basis();
        factors[0] = heap.download(time);
        MatrixView fitted = fitOthers(heap, y.project(heap, 0, time)).data();
        core = heap.download(fitted);
        return heap.sumOfSquares(fitted);
    }

    /** Fits each mode but time in turn, and returns the tensor projected onto the new factors. */
    private TensorView fitOthers(Workspace heap, TensorView y) {
        TensorView done = y;
        for (int place = 0; place < order.length; place++) {
            fitMode(heap, project(heap, done, place + 1), order[place]);
            done = done.project(heap, order[place], factor(heap, order[place]));
        }
        return done;
    }

    /** Projects every mode but time onto its factor. */
    TensorView projectSlices(Workspace heap, TensorView x) {
        return project(heap, x, 0);
    }

    /** Projects the fitted modes from this place in the order on. */
    private TensorView project(Workspace heap, TensorView x, int firstPlace) {
        TensorView projected = x;
        for (int place = firstPlace; place < order.length; place++) {
            int mode = order[place];
            projected = factors[mode].length == 0 ? projected : projected.project(heap, mode, factor(heap, mode));
        }
        return projected;
    }

    private void fitMode(Workspace heap, TensorView z, int mode) {
        int size = sizes[mode];
        int width = withSpareColumns(ranks[mode]);
        if (size <= Math.max(SMALL_MODE, width)) {
            factors[mode] =
                    heap.download(Subspaces.ofMode(heap, z, mode, ranks[mode]).basis());
            return;
        }
        int fibres = z.data().length() / size;
        MatrixView weights;
        if (fibres <= width) {
            weights = SmallMatrix.identity(heap, fibres);
        } else {
            MatrixView start = columns[mode].length == size * width
                    ? heap.upload(columns[mode], size, width)
                    : Noise.matrix(heap, size, width, mode);
            weights = heap.allocate(fibres, width);
            heap.multiply(z.fibresTimes(mode, start, weights));
            weights = Qr.orthonormalise(heap, weights, Qr.ROUGH);
        }
        MatrixView stepped = heap.allocate(size, weights.columns());
        heap.multiply(z.unfoldingTimes(mode, weights, stepped));
        Qr qr = Qr.of(heap, stepped, Qr.FINE);
        columns[mode] = heap.download(qr.q(heap));
        factors[mode] = heap.download(Subspaces.strongest(heap, qr, ranks[mode]).basis());
    }

    private MatrixView factor(Workspace heap, int mode) {
        return heap.upload(factors[mode], sizes[mode], ranks[mode]);
    }

    /** The latest fit. Its time factor is C_0. */
    Stitched result(int exponent) {
        return new Stitched(ranks, core, factors.clone(), exponent);
    }
}
