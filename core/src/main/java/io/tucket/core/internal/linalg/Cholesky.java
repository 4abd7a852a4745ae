package io.tucket.core.internal.linalg;

import io.tucket.core.internal.backend.RowKernels;
import org.jspecify.annotations.Nullable;

/**
 * One round of Cholesky QR. From the Gram matrix X' X it finds R and {@code inverse}, so that X = Q R and Q = X
 * inverse.
 */
final class Cholesky {
    /** A float Gram matrix cannot tell a smaller share of a column's energy from rounding. */
    private static final double SMALLEST_PIVOT = 4e-6;

    private static final double SMALLEST_ENERGY = 1e-32;

    private final int size;
    private final int stride;
    private final float[] r;
    private final float[] inverse;

    /** The inverse as far as it is known, and its transpose. Their rows are padded. */
    private final double[] upperInverse;

    private final double[] lowerInverse;
    private float @Nullable [] dependent;
    private double amplification;

    /**
     * Factors a Gram matrix. A column with a tiny pivot almost lies in the span of the earlier ones.
     *
     * @param rescaleTiny whether to scale up what is left of such a column for the next round, instead of marking it as
     *     dependent
     */
    Cholesky(RowKernels loops, float[] gram, int size, boolean rescaleTiny) {
        this.size = size;
        stride = RowKernels.padded(size);
        r = new float[size * size];
        inverse = new float[size * size];
        upperInverse = new double[size * stride];
        lowerInverse = new double[size * stride];
        double[] overlaps = new double[stride];
        double[] column = new double[stride];
        double[] earlier = new double[stride];
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                overlaps[k] = gram[j * size + k];
            }
            loops.combine(upperInverse, overlaps, column, 0, j);
            loops.combine(lowerInverse, column, earlier, 0, j);
            double energy = gram[j * size + j];
            double pivot = energy;
            // The energy of the terms that are subtracted sets the rounding error.
            double weight = energy;
            for (int k = 0; k < j; k++) {
                r[k * size + j] = (float) column[k];
                pivot -= column[k] * column[k];
                weight += earlier[k] * earlier[k] * gram[k * size + k];
            }
            if (energy > SMALLEST_ENERGY && pivot > SMALLEST_PIVOT * weight) {
                normalise(j, earlier, Math.sqrt(pivot), true);
                amplification = Math.max(amplification, weight / pivot);
                continue;
            }
            if (energy > SMALLEST_ENERGY && rescaleTiny) {
                // What is left of this column is not known well enough to take it out of later ones.
                normalise(j, earlier, Math.sqrt(SMALLEST_PIVOT * weight), false);
            } else {
                markDependent(j);
            }
            amplification = Double.POSITIVE_INFINITY;
        }
    }

    /** Sets column j of the inverse, which subtracts so much of each earlier column and divides by the norm. */
    private void normalise(int j, double[] earlier, double norm, boolean forLaterColumns) {
        double reciprocal = 1 / norm;
        r[j * size + j] = (float) norm;
        earlier[j] = -1;
        for (int k = 0; k <= j; k++) {
            double entry = -earlier[k] * reciprocal;
            inverse[k * size + j] = (float) entry;
            if (forLaterColumns) {
                upperInverse[k * stride + j] = entry;
                lowerInverse[j * stride + k] = entry;
            }
        }
    }

    /** A dependent column adds nothing to those before it. It has a zero row in R and a zero column in Q. */
    private void markDependent(int column) {
        dependent = dependent == null ? new float[size * size] : dependent;
        dependent[column * size + column] = 1;
    }

    /** By how much Q's loss of orthogonality can exceed the Gram matrix's rounding. */
    double amplification() {
        return amplification;
    }

    float[] r() {
        return r;
    }

    float[] inverse() {
        return inverse;
    }

    /** A diagonal matrix that picks the dependent columns, or null if there are none. */
    float @Nullable [] dependentColumns() {
        return dependent;
    }
}
