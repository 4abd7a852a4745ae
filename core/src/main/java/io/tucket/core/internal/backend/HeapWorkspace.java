package io.tucket.core.internal.backend;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** A workspace on the heap. Closing it frees its matrices, and it can then be used again. */
public final class HeapWorkspace implements Workspace, AutoCloseable {
    private static final int FIRST_FLOATS = 1 << 16;
    private static final int MOST_KEPT_FLOATS = 1 << 23;
    /** This many floats follow each matrix, so that a kernel may load whole vectors at its end. */
    public static final int SLACK = 32;

    private final Kernels kernels;
    private float[] arena = new float[FIRST_FLOATS];
    private int used;

    public HeapWorkspace(Kernels kernels) {
        this.kernels = kernels;
    }

    public Kernels kernels() {
        return kernels;
    }

    @Override
    public MatrixView allocate(int rows, int columns) {
        int room = (Math.multiplyExact(rows, columns) + 15) & -16;
        if (room + SLACK > MOST_KEPT_FLOATS) {
            return new MatrixView(new float[room + SLACK], 0, rows, columns, false);
        }
        if (used + room + SLACK > arena.length) {
            // Views keep the old arena alive for as long as they need it.
            arena = new float[Math.min(MOST_KEPT_FLOATS, 2 * Math.max(arena.length, room + SLACK))];
            used = 0;
        }
        used += room;
        return new MatrixView(arena, used - room, rows, columns, false);
    }

    @Override
    public MatrixView upload(float[] values, int rows, int columns) {
        return new MatrixView(values, 0, rows, columns, false);
    }

    @Override
    public MatrixView upload(List<float[]> parts, float[] scales, int columns) {
        if (parts.size() == 1 && scales[0] == 1) {
            return upload(parts.get(0), parts.get(0).length / columns, columns);
        }
        MatrixView joined = allocate(totalLength(parts) / columns, columns);
        join(parts, scales, (float[]) joined.memory(), joined.offset());
        return joined;
    }

    public static int totalLength(List<float[]> parts) {
        int length = 0;
        for (float[] part : parts) {
            length = Math.addExact(length, part.length);
        }
        return length;
    }

    /** Writes the parts one after another, each times its scale. */
    public static void join(List<float[]> parts, float[] scales, float[] into, int offset) {
        int at = offset;
        for (int i = 0; i < parts.size(); i++) {
            float[] part = parts.get(i);
            System.arraycopy(part, 0, into, at, part.length);
            float scale = scales[i];
            if (scale != 1) {
                for (int j = at; j < at + part.length; j++) {
                    into[j] *= scale;
                }
            }
            at += part.length;
        }
    }

    @Override
    public float[] download(MatrixView matrix) {
        return Arrays.copyOfRange((float[]) matrix.memory(), matrix.offset(), matrix.offset() + matrix.length());
    }

    @Override
    public void multiply(Product product) {
        kernels.multiply(product);
    }

    @Override
    public double sumOfSquares(MatrixView matrix) {
        return kernels.sumOfSquares((float[]) matrix.memory(), matrix.offset(), matrix.length());
    }

    @Override
    public RowKernels rowKernels() {
        return kernels.rows();
    }

    @Override
    public <T> T inScratchMemory(Supplier<T> work) {
        float[] before = arena;
        int mark = used;
        T result = work.get();
        // A new arena holds nothing but the work's own matrices.
        used = arena == before ? mark : 0;
        return result;
    }

    @Override
    public void close() {
        used = 0;
    }
}
