package io.tucket.core.internal.backend;

import java.util.Arrays;

/** Plain loops, for a JVM without the Vector API. */
public final class ScalarKernels implements Kernels {
    /** Sums restart after this many terms, which keeps rounding small however long they are. */
    private static final int RUN = 256;

    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public void multiply(Product p) {
        for (int i = 0; i < p.count(); i++) {
            boolean add = p.accumulate() || (i > 0 && p.strideC() == 0);
            multiply(p.a(), i * p.strideA(), p.b(), i * p.strideB(), p.c(), i * p.strideC(), add);
        }
    }

    /** Each view starts later by its skip. */
    private static void multiply(
            MatrixView a, int skipA, MatrixView b, int skipB, MatrixView c, int skipC, boolean accumulate) {
        float[] out = (float[]) c.memory();
        int n = c.columns();
        int start = c.offset() + skipC;
        if (!accumulate) {
            Arrays.fill(out, start, start + c.length(), 0f);
        }
        for (int from = 0; from < a.columns(); from += RUN) {
            int depth = Math.min(RUN, a.columns() - from);
            for (int i = 0; i < c.rows(); i++) {
                int atA = a.offset() + skipA + i * a.rowStride() + from * a.columnStride();
                int atB = b.offset() + skipB + from * b.rowStride();
                int j = 0;
                for (; j + 4 <= n; j += 4) {
                    addFour(a, atA, b, atB + j * b.columnStride(), depth, out, start + i * n + j);
                }
                for (; j < n; j++) {
                    out[start + i * n + j] += dot(a, atA, b, atB + j * b.columnStride(), depth);
                }
            }
        }
    }

    private static void addFour(MatrixView a, int atA, MatrixView b, int atB, int depth, float[] out, int at) {
        float[] left = (float[]) a.memory();
        float[] right = (float[]) b.memory();
        int stepA = a.columnStride();
        int stepB = b.rowStride();
        int next = b.columnStride();
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        for (int p = 0; p < depth; p++, atA += stepA, atB += stepB) {
            float x = left[atA];
            s0 += x * right[atB];
            s1 += x * right[atB + next];
            s2 += x * right[atB + 2 * next];
            s3 += x * right[atB + 3 * next];
        }
        out[at] += s0;
        out[at + 1] += s1;
        out[at + 2] += s2;
        out[at + 3] += s3;
    }

    private static float dot(MatrixView a, int atA, MatrixView b, int atB, int depth) {
        float[] left = (float[]) a.memory();
        float[] right = (float[]) b.memory();
        float sum = 0;
        for (int p = 0; p < depth; p++) {
            sum += left[atA + p * a.columnStride()] * right[atB + p * b.rowStride()];
        }
        return sum;
    }

    @Override
    public double sumOfSquares(float[] values, int offset, int length) {
        return exactSumOfSquares(values, offset, length);
    }

    /** Sums in double precision, so that no float's square overflows or underflows. */
    public static double exactSumOfSquares(float[] values, int offset, int length) {
        double sum = 0;
        for (int i = offset; i < offset + length; i++) {
            sum += (double) values[i] * values[i];
        }
        return sum;
    }

    @Override
    public float[] orientColumns(float[] values, int columns) {
        float[] signs = signs(values, columns);
        for (int row = 0; row < values.length; row += columns) {
            for (int j = 0; j < columns; j++) {
                values[row + j] *= signs[j];
            }
        }
        return signs;
    }

    @Override
    public float dot(float[] a, int atA, float[] b, int length) {
        float sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[atA + i] * b[i];
        }
        return sum;
    }

    @Override
    public void addMultiple(float[] a, int atA, float factor, float[] sum, int length) {
        for (int i = 0; i < length; i++) {
            sum[i] += factor * a[atA + i];
        }
    }

    @Override
    public void multiplyEach(float[] a, int atA, float[] b, float[] out, int atOut, int length) {
        for (int i = 0; i < length; i++) {
            out[atOut + i] = a[atA + i] * b[i];
        }
    }

    @Override
    public void addSquares(ResidualBatch batch) {
        batch.addSquaresFrom(0);
    }

    @Override
    public RowKernels rows() {
        return ScalarRowKernels.INSTANCE;
    }

    @Override
    public CellKernels cells() {
        return new ScalarCellKernels();
    }

    /** For each column, -1 if its largest entry is negative, else 1. */
    public static float[] signs(float[] values, int columns) {
        float[] signs = new float[columns];
        for (int j = 0; j < columns; j++) {
            float high = 0;
            float low = 0;
            for (int at = j; at < values.length; at += columns) {
                high = Math.max(high, values[at]);
                low = Math.min(low, values[at]);
            }
            signs[j] = -low > high ? -1 : 1;
        }
        return signs;
    }
}
