package io.tucket.core.internal.track;

/** Solves {@code (I + G) z = b} for a small Gram matrix G, by Cholesky's factorisation in double precision. */
final class RidgeSystem {
    private final int size;
    /** The lower factor. Its diagonal holds reciprocals. */
    private final double[] lower;

    /** Takes G as {@code whole − part}. */
    RidgeSystem(int size, float[] whole, float[] part) {
        this.size = size;
        lower = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = (double) whole[i * size + j] - part[i * size + j];
                for (int k = 0; k < j; k++) {
                    sum -= lower[i * size + k] * lower[j * size + k];
                }
                // No exact pivot is below 1, so anything less is rounding.
                lower[i * size + j] = i == j ? 1 / Math.sqrt(Math.max(1, 1 + sum)) : sum * lower[j * size + j];
            }
        }
    }

    /** Replaces each column of this row-major matrix with its solution. */
    void solve(float[] matrix, int columns) {
        double[] z = new double[size];
        for (int column = 0; column < columns; column++) {
            for (int i = 0; i < size; i++) {
                double sum = matrix[i * columns + column];
                for (int k = 0; k < i; k++) {
                    sum -= lower[i * size + k] * z[k];
                }
                z[i] = sum * lower[i * size + i];
            }
            for (int i = size - 1; i >= 0; i--) {
                double solved = z[i] * lower[i * size + i];
                matrix[i * columns + column] = (float) solved;
                for (int k = 0; k < i; k++) {
                    z[k] -= lower[i * size + k] * solved;
                }
            }
        }
    }

    float[] inverse() {
        float[] inverse = new float[size * size];
        for (int i = 0; i < size; i++) {
            inverse[i * size + i] = 1;
        }
        solve(inverse, size);
        return inverse;
    }
}
