package io.tucket.core.internal.backend;

import java.util.Arrays;

/** The row loops without the Vector API. */
public final class ScalarRowKernels implements RowKernels {
    public static final RowKernels INSTANCE = new ScalarRowKernels();

    private ScalarRowKernels() {}

    @Override
    public void combine(double[] matrix, double[] weights, double[] sum, int from, int to) {
        Arrays.fill(sum, from, to, 0);
        for (int i = from; i < to; i++) {
            int row = i * sum.length;
            double weight = weights[i];
            for (int j = from; j < to; j++) {
                sum[j] += weight * matrix[row + j];
            }
        }
    }

    @Override
    public void subtractOuter(double[] matrix, double[] left, double[] right, int from, int to) {
        for (int i = from; i < to; i++) {
            int row = i * right.length;
            double weight = left[i];
            for (int j = from; j < to; j++) {
                matrix[row + j] -= weight * right[j];
            }
        }
    }

    @Override
    public void rotate(double[] matrix, int first, int stride, double cos, double sin) {
        for (int i = first; i < first + stride; i++) {
            double above = matrix[i];
            double below = matrix[i + stride];
            matrix[i] = cos * above + sin * below;
            matrix[i + stride] = cos * below - sin * above;
        }
    }
}
