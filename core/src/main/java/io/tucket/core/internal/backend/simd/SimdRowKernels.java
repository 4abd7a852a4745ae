package io.tucket.core.internal.backend.simd;

import io.tucket.core.internal.backend.RowKernels;
import io.tucket.core.internal.backend.ScalarRowKernels;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The row loops on the Vector API. They are too short for the compiler's own vectorisation to pay. */
final class SimdRowKernels implements RowKernels {
    /** A group is two of these vectors. A processor with shorter ones would have to emulate them. */
    private static final VectorSpecies<Double> HALF = DoubleVector.SPECIES_256;

    private static final int LANES = GROUP / 2;

    static final RowKernels FASTEST =
            DoubleVector.SPECIES_PREFERRED.length() < LANES ? ScalarRowKernels.INSTANCE : new SimdRowKernels();

    private SimdRowKernels() {}

    @Override
    public void combine(double[] matrix, double[] weights, double[] sum, int from, int to) {
        int stride = sum.length;
        for (int j = from & -GROUP; j < to; j += GROUP) {
            DoubleVector low = DoubleVector.zero(HALF);
            DoubleVector high = low;
            for (int i = from, at = from * stride + j; at < to * stride; i++, at += stride) {
                DoubleVector weight = DoubleVector.broadcast(HALF, weights[i]);
                low = DoubleVector.fromArray(HALF, matrix, at).mul(weight).add(low);
                high = DoubleVector.fromArray(HALF, matrix, at + LANES)
                        .mul(weight)
                        .add(high);
            }
            low.intoArray(sum, j);
            high.intoArray(sum, j + LANES);
        }
    }

    @Override
    public void subtractOuter(double[] matrix, double[] left, double[] right, int from, int to) {
        int stride = right.length;
        for (int j = from & -GROUP; j < to; j += GROUP) {
            DoubleVector low = DoubleVector.fromArray(HALF, right, j);
            DoubleVector high = DoubleVector.fromArray(HALF, right, j + LANES);
            for (int i = from, at = from * stride + j; at < to * stride; i++, at += stride) {
                DoubleVector weight = DoubleVector.broadcast(HALF, left[i]);
                DoubleVector first = DoubleVector.fromArray(HALF, matrix, at);
                DoubleVector second = DoubleVector.fromArray(HALF, matrix, at + LANES);
                first.sub(low.mul(weight)).intoArray(matrix, at);
                second.sub(high.mul(weight)).intoArray(matrix, at + LANES);
            }
        }
    }

    @Override
    public void rotate(double[] matrix, int first, int stride, double cos, double sin) {
        DoubleVector c = DoubleVector.broadcast(HALF, cos);
        DoubleVector s = DoubleVector.broadcast(HALF, sin);
        int i = first;
        do {
            DoubleVector above = DoubleVector.fromArray(HALF, matrix, i);
            DoubleVector below = DoubleVector.fromArray(HALF, matrix, i + stride);
            above.mul(c).add(below.mul(s)).intoArray(matrix, i);
            below.mul(c).sub(above.mul(s)).intoArray(matrix, i + stride);
            i += LANES;
        } while (i != first + stride);
    }
}
