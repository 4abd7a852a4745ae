package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.TensorView;
import java.util.Arrays;
import java.util.List;

/**
 * Consecutive slices as the input of a stitch. The piece stands for the tensor
 *
 * <pre>{@code
 * 2^exponent G ×_0 T ×_1 A_1 ... ×_L A_L    G is c_0 x ... x c_L, T is t x c_0, and A_n is I_n x c_n
 * }</pre>
 *
 * <p>T and the A_n have orthonormal columns. A slice that is kept whole is a piece whose factors are all the identity.
 *
 * @param shape the shape of the core G, in stored order
 * @param factors A_n for each mode, row-major, or empty for the identity; time's entry is not read
 * @param leadFirst whether the core's memory has the lead mode first instead of last, as a raw slice's often does
 * @param time the time factor T
 * @param energy the energy of the slices themselves, before any scaling or compression
 */
public record Piece(
        int[] shape, float[] core, float[][] factors, int exponent, boolean leadFirst, TimeRows time, double energy) {

    /** Whether the core is the slices themselves in every mode but time. */
    boolean isDense() {
        for (int mode = 1; mode < factors.length; mode++) {
            if (factors[mode].length > 0) {
                return false;
            }
        }
        return true;
    }

    /** How many numbers its core and its factors other than time have. */
    public long floats() {
        long floats = core.length;
        for (int mode = 1; mode < factors.length; mode++) {
            floats += factors[mode].length;
        }
        return floats;
    }

    /** Its slices in stored order, without the power of two. The result may be the core itself. */
    public float[] expand(Dispatcher backend) {
        if (isDense() && time.isIdentity()) {
            return core;
        }
        return backend.onHeap(heap -> {
            float[] rows =
                    time.isIdentity() ? core : TimeRows.expand(heap, List.of(this), core, core.length / shape[0]);
            TensorView x = new TensorView(heap.upload(rows, 1, rows.length), Shapes.with(shape, 0, time.count()));
            for (int mode = 1; mode < shape.length; mode++) {
                float[] factor = factors[mode];
                if (factor.length > 0) {
                    x = x.project(
                            heap,
                            mode,
                            heap.upload(factor, factor.length / shape[mode], shape[mode])
                                    .transpose());
                }
            }
            return heap.download(x.data());
        });
    }

    /**
     * Cuts the piece to {@code count} of its slices, whose energy is {@code keptEnergy}. Let K be those rows of T. Its
     * columns are no longer orthonormal, but a stitch needs them to be, so the core is changed to make up for it:
     *
     * <pre>{@code
     * if count <= c_0:   the core is G ×_0 K, and the time factor is the identity
     * otherwise:         K = Q R, the core is G ×_0 R, and the time factor is Q
     * }</pre>
     */
    public Piece cut(Dispatcher backend, int from, int count, double keptEnergy) {
        int rank = shape[0];
        int rowLength = core.length / rank;
        if (time.isIdentity()) {
            float[] rows = Arrays.copyOfRange(core, from * rowLength, (from + count) * rowLength);
            return with(rows, count, TimeRows.identity(count), keptEnergy);
        }
        return backend.onHeap(heap -> {
            MatrixView rows = heap.upload(time.factor(), time.count(), rank).rows(from, count);
            MatrixView unfolded = heap.upload(core, rank, rowLength);
            if (count <= rank) {
                return with(heap.download(heap.times(rows, unfolded)), count, TimeRows.identity(count), keptEnergy);
            }
            Qr qr = Qr.of(heap, rows, Qr.FINE);
            float[] cutCore = heap.download(heap.times(qr.r(), unfolded));
            float[] orthonormaliser = heap.download(qr.inverse());
            TimeRows kept = qr.columns().equals(rows)
                    ? new TimeRows(count, time.factor(), from, orthonormaliser)
                    : new TimeRows(count, heap.download(qr.columns()), 0, orthonormaliser);
            return with(cutCore, rank, kept, keptEnergy);
        });
    }

    private Piece with(float[] newCore, int rows, TimeRows newTime, double newEnergy) {
        return new Piece(Shapes.with(shape, 0, rows), newCore, factors, exponent, false, newTime, newEnergy);
    }
}
