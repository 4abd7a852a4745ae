package io.tucket.core.internal.backend.simd;

import io.tucket.core.internal.backend.CellKernels;
import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.backend.ResidualBatch;
import io.tucket.core.internal.backend.RowKernels;
import io.tucket.core.internal.backend.ScalarKernels;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels on the Vector API. They never use the API to add up a vector's lanes, because its order of addition is
 * unspecified, and results must not change when the JIT compiler takes over.
 */
public final class SimdKernels implements Kernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private final SimdProducts products = new SimdProducts();
    private final SimdResiduals residuals = new SimdResiduals();
    private final float[] lanes = new float[LANES];

    @Override
    public String name() {
        return "simd";
    }

    @Override
    public void multiply(Product product) {
        products.multiply(product);
    }

    @Override
    public double sumOfSquares(float[] values, int offset, int length) {
        int end = offset + length - length % (2 * LANES);
        double sum = ScalarKernels.exactSumOfSquares(values, end, offset + length - end);
        for (int from = offset; from < end; from += 64 * LANES) {
            sum += shortSumOfSquares(values, from, Math.min(end, from + 64 * LANES));
        }
        return sum;
    }

    private double shortSumOfSquares(float[] values, int from, int to) {
        FloatVector even = FloatVector.zero(SPECIES);
        FloatVector odd = even;
        for (int i = from; i < to; i += 2 * LANES) {
            FloatVector x = FloatVector.fromArray(SPECIES, values, i);
            FloatVector y = FloatVector.fromArray(SPECIES, values, i + LANES);
            even = x.fma(x, even);
            odd = y.fma(y, odd);
        }
        even.add(odd).intoArray(lanes, 0);
        double sum = 0;
        for (int lane = 0; lane < LANES; lane++) {
            sum += lanes[lane];
        }
        return sum;
    }

    @Override
    public float[] orientColumns(float[] values, int columns) {
        // After this many numbers, columns and lanes line up again.
        int period = columns * LANES;
        int whole = values.length - values.length % period;
        float[] extremes = new float[2 * period + values.length - whole];
        for (int from = 0; from < whole; from += period) {
            updateExtremes(extremes, period, values, from);
        }
        System.arraycopy(values, whole, extremes, 2 * period, values.length - whole);
        float[] signs = ScalarKernels.signs(extremes, columns);
        float[] pattern = new float[period];
        for (int i = 0; i < period; i += columns) {
            System.arraycopy(signs, 0, pattern, i, columns);
        }
        for (int from = 0; from < whole; from += period) {
            flip(values, from, pattern);
        }
        for (int i = whole; i < values.length; i++) {
            values[i] *= pattern[i - whole];
        }
        return signs;
    }

    @Override
    public float dot(float[] a, int atA, float[] b, int length) {
        FloatVector even = FloatVector.zero(SPECIES);
        FloatVector odd = even;
        int i = 0;
        for (; i <= length - 2 * LANES; i += 2 * LANES) {
            even = FloatVector.fromArray(SPECIES, a, atA + i).fma(FloatVector.fromArray(SPECIES, b, i), even);
            odd = FloatVector.fromArray(SPECIES, a, atA + i + LANES)
                    .fma(FloatVector.fromArray(SPECIES, b, i + LANES), odd);
        }
        even.add(odd).intoArray(lanes, 0);
        float sum = 0;
        for (int lane = 0; lane < LANES; lane++) {
            sum += lanes[lane];
        }
        for (; i < length; i++) {
            sum += a[atA + i] * b[i];
        }
        return sum;
    }

    @Override
    public void addMultiple(float[] a, int atA, float factor, float[] sum, int length) {
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            FloatVector.fromArray(SPECIES, a, atA + i)
                    .mul(factor)
                    .add(FloatVector.fromArray(SPECIES, sum, i))
                    .intoArray(sum, i);
        }
        for (; i < length; i++) {
            sum[i] += factor * a[atA + i];
        }
    }

    @Override
    public void multiplyEach(float[] a, int atA, float[] b, float[] out, int atOut, int length) {
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            FloatVector.fromArray(SPECIES, a, atA + i)
                    .mul(FloatVector.fromArray(SPECIES, b, i))
                    .intoArray(out, atOut + i);
        }
        for (; i < length; i++) {
            out[atOut + i] = a[atA + i] * b[i];
        }
    }

    @Override
    public void addSquares(ResidualBatch batch) {
        residuals.addSquares(batch);
    }

    @Override
    public RowKernels rows() {
        return SimdRowKernels.FASTEST;
    }

    @Override
    public CellKernels cells() {
        return new SimdCellKernels();
    }

    private static void updateExtremes(float[] extremes, int period, float[] values, int from) {
        for (int i = 0; i < period; i += LANES) {
            FloatVector x = FloatVector.fromArray(SPECIES, values, from + i);
            FloatVector high = FloatVector.fromArray(SPECIES, extremes, i);
            FloatVector low = FloatVector.fromArray(SPECIES, extremes, period + i);
            high.blend(x, high.lt(x)).intoArray(extremes, i);
            low.blend(x, x.lt(low)).intoArray(extremes, period + i);
        }
    }

    private static void flip(float[] values, int from, float[] pattern) {
        for (int i = 0; i < pattern.length; i += LANES) {
            FloatVector.fromArray(SPECIES, values, from + i)
                    .mul(FloatVector.fromArray(SPECIES, pattern, i))
                    .intoArray(values, from + i);
        }
    }
}
