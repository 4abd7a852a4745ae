package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.Arrays;

/**
 * Turns a power step on Z Z' into one on Z Z' - σ I, which has the same eigenvectors. Where the spectrum is flat, as
 * real data's is near the stored rank, a shifted step gains more than a plain one (Feng et al., "Algorithm 1043: Faster
 * Randomized SVD with Dynamic Shifts", 2024). For a basis B:
 *
 * <pre>{@code
 * W R                  = Z' B
 * (Z Z' - σ I) B R^-1  = Z W + B D     where D = -σ R^-1
 * }</pre>
 *
 * <p>σ is about half the smallest eigenvalue of R' R. A larger one would favour the directions that hold no energy.
 */
final class PowerShift {
    private static final double SHARE = 0.5;

    /** If the missed energy fills fewer directions like B's weakest, the spectrum has a gap, and σ shrinks with it. */
    private static final double LEAST_MISSED_DIRECTIONS = 8;

    private static final int ROUNDS = 3;

    private PowerShift() {}

    /** Returns D for R^-1 and the energy that B misses. */
    static MatrixView correction(Workspace workspace, MatrixView inverseOfR, double missed) {
        SmallMatrix inverse = SmallMatrix.download(workspace, inverseOfR);
        double shift = SHARE * Math.min(1 / largestSquare(inverse), missed / LEAST_MISSED_DIRECTIONS);
        double[] values = inverse.values();
        Arrays.setAll(values, i -> -shift * values[i]);
        return inverse.upload(workspace);
    }

    /** About the largest squared singular value of an upper triangular matrix M, by power steps on M' M. */
    private static double largestSquare(SmallMatrix m) {
        int size = m.rows();
        double[] values = m.values();
        double[] x = new double[size];
        // The start is the longest row, so the result is at least that row's energy.
        double norm = 0;
        for (int i = 0; i < size; i++) {
            double length = Math.sqrt(SmallMatrix.dot(values, i * size, values, i * size, size));
            if (length > norm) {
                norm = length;
                System.arraycopy(values, i * size, x, 0, size);
            }
        }
        for (int round = 0; round < ROUNDS; round++) {
            double[] next = new double[size];
            for (int i = 0; i < size; i++) {
                double along = SmallMatrix.dot(values, i * size + i, x, i, size - i) / norm;
                for (int j = i; j < size; j++) {
                    next[j] += along * values[i * size + j];
                }
            }
            x = next;
            norm = Math.sqrt(SmallMatrix.dot(x, 0, x, 0, size));
        }
        return norm;
    }
}
