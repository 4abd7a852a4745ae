package io.tucket.core.internal.linalg;

import org.jspecify.annotations.Nullable;

/** One round of Cholesky QR, from the Gram matrix of some columns X: X = Q R, and Q = X inverse. */
final class Cholesky {
    /** A float Gram matrix cannot tell a smaller share of a column's energy from rounding. */
    private static final double SMALLEST_PIVOT = 4e-6;

    private static final double SMALLEST_ENERGY = 1e-32;

    private final int size;
    private final double[] lower;
    private final double[] lowerInverse;
    /** Columns that add nothing to those before them. They have a zero row in R and a zero column in Q. */
    private final boolean[] dead;

    private double amplification;

    /** A column with a tiny pivot is magnified for the next round if {@code patient}, else given up as dead. */
    Cholesky(float[] gram, int size, boolean patient) {
        this.size = size;
        lower = new double[size * size];
        lowerInverse = new double[size * size];
        dead = new boolean[size];
        double[] row = new double[size];
        for (int j = 0; j < size; j++) {
            double energy = gram[j * size + j];
            for (int i = 0; i < j; i++) {
                double sum = 0;
                for (int k = 0; k <= i; k++) {
                    sum += lowerInverse[i * size + k] * gram[j * size + k];
                }
                row[i] = sum;
            }
            System.arraycopy(row, 0, lower, j * size, j);
            double pivot = energy - SmallMatrix.dot(row, 0, row, 0, j);
            boolean tiny = !(pivot > SMALLEST_PIVOT * energy);
            dead[j] = !(energy > SMALLEST_ENERGY) || (tiny && !patient && j > 0);
            if (dead[j] || tiny) {
                amplification = Double.POSITIVE_INFINITY;
            }
            if (!dead[j]) {
                invertRow(j, Math.sqrt(tiny ? SMALLEST_PIVOT * energy : pivot), gram);
            }
        }
    }

    private void invertRow(int j, double diagonal, float[] gram) {
        int row = j * size;
        double reciprocal = 1 / diagonal;
        lower[row + j] = diagonal;
        lowerInverse[row + j] = reciprocal;
        double growth = reciprocal * reciprocal * gram[row + j];
        for (int k = 0; k < j; k++) {
            double sum = 0;
            for (int i = k; i < j; i++) {
                sum -= lower[row + i] * lowerInverse[i * size + k];
            }
            sum *= reciprocal;
            lowerInverse[row + k] = sum;
            growth += sum * sum * gram[k * size + k];
        }
        amplification = Math.max(amplification, growth);
    }

    /** By how much Q's loss of orthogonality can exceed the Gram matrix's rounding. */
    double amplification() {
        return amplification;
    }

    SmallMatrix r() {
        return new SmallMatrix(size, size, lower).transpose();
    }

    SmallMatrix inverse() {
        return new SmallMatrix(size, size, lowerInverse).transpose();
    }

    /** A diagonal matrix that picks the dead columns, or null if there are none. */
    @Nullable
    SmallMatrix deadColumns() {
        SmallMatrix picker = null;
        for (int j = 0; j < size; j++) {
            if (dead[j]) {
                picker = picker == null ? SmallMatrix.zeros(size, size) : picker;
                picker.values()[j * size + j] = 1;
            }
        }
        return picker;
    }
}
