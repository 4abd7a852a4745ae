package io.tucket.core.internal.backend;

import java.util.List;
import java.util.function.Supplier;

/** The memory and arithmetic of one stitch. Its matrices last until the stitch ends. */
public interface Workspace {
    /** A matrix whose numbers are undefined until a product writes them. */
    MatrixView allocate(int rows, int columns);

    /** A matrix to read. The workspace may use {@code values} in place, so they must not change. */
    MatrixView upload(float[] values, int rows, int columns);

    /** Pieces one after another, each times its scale, as a matrix to read. */
    default MatrixView upload(List<float[]> parts, float[] scales, int columns) {
        float[] joined = new float[HeapWorkspace.totalLength(parts)];
        HeapWorkspace.join(parts, scales, joined, 0);
        return upload(joined, joined.length / columns, columns);
    }

    /** A node's core or factor. The array never changes, so a device may keep it for later stitches. */
    default MatrixView uploadNode(float[] values, int rows, int columns) {
        return upload(values, rows, columns);
    }

    /** A matrix to read, which has the same numbers whenever its key is equal. A device may keep it. */
    default MatrixView uploadConstant(Object key, float[] values, int rows, int columns) {
        return upload(values, rows, columns);
    }

    /** A copy of a matrix that is not transposed. */
    float[] download(MatrixView matrix);

    void multiply(Product product);

    /** Products that do not depend on each other, which a device may run as one batch. */
    default void multiplyAll(List<Product> products) {
        products.forEach(this::multiply);
    }

    double sumOfSquares(MatrixView matrix);

    /** The host's loops for the small factorisations. */
    RowKernels rowKernels();

    /** Runs work whose own matrices are not needed afterwards, so that their memory may be used again. */
    default <T> T inScratchMemory(Supplier<T> work) {
        return work.get();
    }

    /** {@code a b} in new memory. */
    default MatrixView times(MatrixView a, MatrixView b) {
        MatrixView c = allocate(a.rows(), b.columns());
        multiply(Product.of(a, b, c));
        return c;
    }
}
