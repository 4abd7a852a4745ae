package io.tucket.core.internal.backend;

/**
 * Loops over the rows of a small matrix of doubles, for the factorisations. Each row and each vector has {@link #padded}
 * numbers. A loop over the columns {@code [from, to)} may also treat the others of the same groups of eight. The loops
 * add in one order and fuse nothing, so all back ends give the same bits.
 */
public interface RowKernels {
    /** The doubles in the widest vector that is used. */
    int GROUP = 8;

    static int padded(int columns) {
        return (columns + GROUP - 1) & -GROUP;
    }

    /** Sets {@code sum[j]} to the sum of {@code weights[i] * matrix[i][j]}, for i and j in {@code [from, to)}. */
    void combine(double[] matrix, double[] weights, double[] sum, int from, int to);

    /** Computes {@code matrix[i][j] -= left[i] * right[j]}, for i and j in {@code [from, to)}. */
    void subtractOuter(double[] matrix, double[] left, double[] right, int from, int to);

    /** Applies a Givens rotation to the row that starts at {@code first}, and to the next row. */
    void rotate(double[] matrix, int first, int stride, double cos, double sin);
}
