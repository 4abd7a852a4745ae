package io.tucket.core.internal.backend;

/** The loops over heap arrays that are worth vectorising. An instance serves one thread. */
public interface Kernels {
    String name();

    /** Computes a product whose views are of float arrays. */
    void multiply(Product product);

    /** The sum is accurate to float precision, but squares may overflow or underflow as floats do. */
    double sumOfSquares(float[] values, int offset, int length);

    /** Flips each column of a row-major matrix whose largest entry is negative, and returns the signs used. */
    float[] orientColumns(float[] values, int columns);

    /** The dot product of {@code a} from {@code atA} on, and the start of {@code b}. */
    float dot(float[] a, int atA, float[] b, int length);

    /** Computes {@code sum[i] += factor * a[atA + i]}. */
    void addMultiple(float[] a, int atA, float factor, float[] sum, int length);

    /** Computes {@code out[atOut + i] = a[atA + i] * b[i]}. */
    void multiplyEach(float[] a, int atA, float[] b, float[] out, int atOut, int length);

    /** Adds the squares of a batch's residuals to its sums. */
    void addSquares(ResidualBatch batch);

    CellKernels cells();

    RowKernels rows();
}
