package io.tucket.core.internal.backend;

import java.util.List;

/**
 * The memory and the work of one stitch on a device. The device does the work in order, and only {@link #read} waits for
 * it. Matrices last until the queue is closed.
 */
public interface DeviceQueue extends AutoCloseable {
    /** A new matrix starts at a multiple of so many numbers. */
    int ALIGNMENT = 64;

    static int aligned(int numbers) {
        return Math.addExact(numbers, ALIGNMENT - 1) & -ALIGNMENT;
    }

    String name();

    /** A matrix whose numbers are undefined until they are written. */
    MatrixView allocate(int rows, int columns);

    /**
     * Fills a matrix from the start of {@code values}, which may change as soon as this returns. The numbers from the
     * matrix's end to the next multiple of {@link #ALIGNMENT} become undefined, so that neighbours can share one copy.
     */
    void write(float[] values, MatrixView into);

    /** A matrix to read, from an array that never changes. The device may keep it for as long as the array lives. */
    MatrixView node(float[] values, int rows, int columns);

    /** A matrix to read, which has the same numbers whenever its key is equal. The device may keep it. */
    MatrixView constant(Object key, float[] values, int rows, int columns);

    /** Products that do not depend on each other. */
    void multiplyAll(List<Product> products);

    /** Waits once, and returns a copy of each matrix. None may be transposed. */
    List<float[]> read(List<MatrixView> matrices);

    @Override
    void close();
}
