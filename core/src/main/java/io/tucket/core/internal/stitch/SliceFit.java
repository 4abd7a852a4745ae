package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.Noise;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.TensorView;
import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * Runs Tucker-ALS on the slices X themselves, for a query that the nodes cannot answer well. A sweep passes over X
 * twice, and holds only one batch of it at a time:
 *
 * <pre>{@code
 * M = X ×_1 U_1' ... ×_L U_L'                     first pass; M_(0) is t x (r_1 ... r_L)
 * Q = about the leading w left singular vectors of M_(0)   t x w, with w a little above r_0
 * Y = X ×_0 Q'                                    second pass; w x I_1 x ... x I_L
 * Y ≈ G ×_0 C_0 ×_1 U_1 ... ×_L U_L               by ModeFit
 * }</pre>
 *
 * <p>The time factor is Q C_0. The spare columns of Q let it turn while the other factors are fitted, which saves sweeps.
 * The first Y is a seeded random sketch. The factors that are fitted to it have spare columns and serve only to find the
 * first Q, because a sketch would steer the real ones into a poor local optimum. It all runs on the processor, because a pass would have to upload every slice.
 */
public final class SliceFit {
    /** The number of power steps that find Q. */
    private static final int TIME_STEPS = 2;

    /** The spare columns of the first factors make M at most so many times wider. */
    public static final int MOST_WIDENING = 4;

    private static final int SPARE_COLUMNS = 6;

    private final SliceBatches slices;
    private final Dispatcher backend;
    private final int length;
    private final int cells;
    private final int[] ranks;

    /** Q, row-major. */
    private float[] time;
    /** The energy of X, scaled as its numbers are. */
    private double energy;

    public SliceFit(SliceBatches slices, Dispatcher backend, int[] asked) {
        this.slices = slices;
        this.backend = backend;
        int[] shape = slices.shape();
        length = shape[0];
        cells = Shapes.product(shape, 1, shape.length);
        int[] capped = asked.clone();
        Arrays.setAll(capped, mode -> Math.min(asked[mode], shape[mode]));
        ranks = Shapes.attainable(capped);
        int width = Math.min(length, ModeFit.withSpareColumns(ranks[0]));
        time = backend.onHeap(
                heap -> heap.download(Qr.orthonormalise(heap, Noise.matrix(heap, length, width, 0), Qr.FINE)));
    }

    /** The decomposition, in order of strength and with fixed signs. An exact one sweeps until the error settles. */
    public CanonicalTucker run(boolean exact) {
        ModeFit modes = new ModeFit(slices.shape(), ranks);
        if (time.length == (long) length * length) {
            fitModes(modes, exact ? StoppingRule.EXACT_MODES : StoppingRule.MODES);
        } else {
            sweep(modes, exact ? StoppingRule.EXACT : StoppingRule.CHOSEN_SLICES);
        }
        return backend.onProcessor(heap -> {
            Stitched fitted = modes.result(slices.exponent());
            MatrixView coordinates = heap.upload(fitted.factors()[0], time.length / length, ranks[0]);
            fitted.factors()[0] = heap.download(heap.times(timeIn(heap), coordinates));
            return CanonicalTucker.of(heap, backend.kernels(), fitted, UnaryOperator.identity(), false);
        });
    }

    private void sweep(ModeFit modes, StoppingRule rule) {
        ModeFit wide = new ModeFit(slices.shape(), widened());
        wide.fit(backend, sketch(), 0, StoppingRule.WIDE_MODES);
        double kept = 0;
        for (int sweep = 1; ; sweep++) {
            double before = kept;
            fitTime(sweep == 1 ? wide : modes);
            kept = fitModes(modes, StoppingRule.MODES);
            if (rule.isDone(sweep, before, kept, energy)) {
                return;
            }
        }
    }

    /** The first Y. Each slice goes into one row with a seeded sign, which costs far less than a product. */
    private float[] sketch() {
        float[][] sums = new float[time.length / length][cells];
        float[] slice = new float[cells];
        Random signs = new Random(0);
        slices.forEach((first, rows, values) -> {
            for (int row = 0; row < rows; row++) {
                // The JIT turns the loop into vector code only if both arrays have the same index.
                System.arraycopy(values, row * cells, slice, 0, cells);
                addTimes(sums[(first + row) % sums.length], slice, signs.nextBoolean() ? 1 : -1);
            }
        });
        float[] sketch = new float[Math.multiplyExact(sums.length, cells)];
        for (int row = 0; row < sums.length; row++) {
            System.arraycopy(sums[row], 0, sketch, row * cells, cells);
        }
        return sketch;
    }

    private static void addTimes(float[] sum, float[] slice, float sign) {
        for (int cell = 0; cell < sum.length; cell++) {
            sum[cell] += sign * slice[cell];
        }
    }

    /** The ranks with spare columns in as many modes as {@link #MOST_WIDENING} allows. */
    private int[] widened() {
        int[] wide = Shapes.with(ranks, 0, time.length / length);
        double growth = 1;
        for (int mode = wide.length - 1; mode > 0; mode--) {
            int wider = Math.min(slices.shape()[mode], ranks[mode] + SPARE_COLUMNS);
            if (growth * wider / ranks[mode] <= MOST_WIDENING) {
                growth *= (double) wider / ranks[mode];
                wide[mode] = wider;
            }
        }
        return Shapes.attainable(wide);
    }

    /** The energy of the slices, once {@link #run} has read them. */
    public double energy() {
        return Math.scalb(energy, 2 * slices.exponent());
    }

    /** Computes Y, fits it, and returns the energy kept. */
    private double fitModes(ModeFit modes, StoppingRule rule) {
        int width = time.length / length;
        float[] projected = new float[Math.multiplyExact(width, cells)];
        boolean measured = energy > 0;
        slices.forEach((first, rows, values) -> backend.onHeap(heap -> {
            MatrixView batch = heap.upload(values, rows, cells);
            heap.multiply(
                    Product.of(timeIn(heap).rows(first, rows).transpose(), batch, heap.upload(projected, width, cells))
                            .accumulating(true));
            energy += measured ? 0 : heap.sumOfSquares(batch);
            return energy;
        }));
        return modes.fit(backend, projected, energy, rule);
    }

    /** Computes M, and from it the next Q. */
    private void fitTime(ModeFit modes) {
        int columns = Shapes.product(modes.ranks(), 1, ranks.length);
        float[] projected = new float[Math.multiplyExact(length, columns)];
        slices.forEach((first, rows, values) -> {
            float[] part = backend.onHeap(heap -> {
                TensorView batch =
                        new TensorView(heap.upload(values, rows, cells), Shapes.with(slices.shape(), 0, rows));
                return heap.download(modes.projectSlices(heap, batch).data());
            });
            System.arraycopy(part, 0, projected, first * columns, part.length);
        });
        time = backend.onHeap(heap -> {
            MatrixView m = heap.upload(projected, length, columns);
            MatrixView q = timeIn(heap);
            if (columns <= q.columns()) {
                return heap.download(Qr.orthonormalise(heap, m, Qr.FINE));
            }
            for (int step = 0; step < TIME_STEPS; step++) {
                MatrixView right = Qr.orthonormalise(heap, heap.times(m.transpose(), q), Qr.ROUGH);
                q = Qr.orthonormalise(heap, heap.times(m, right), Qr.FINE);
            }
            return heap.download(q);
        });
    }

    private MatrixView timeIn(Workspace heap) {
        return heap.upload(time, length, time.length / length);
    }
}
