package io.tucket.core.internal.track;

import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a stack of scaled rows to its leading singular directions. The first rows are the last result, so one power
 * step from them is usually enough. The eigenproblem is solved only if that step could miss a direction.
 */
final class Truncation {
    /** What a step drops is spread over many directions. Up to this many times the weakest kept, it passes as noise. */
    private static final double MOST_DROPPED = 4;

    private final Kernels kernels;
    private final MatrixView stack;
    private final float[] scales;
    private final int count;
    /** The Gram matrix of the scaled rows. */
    private final float[] gram;

    /** Keeps {@code count} directions. Row i of the stack counts as multiplied by {@code scales[i]}. */
    Truncation(Kernels kernels, MatrixView stack, float[] scales, int count) {
        this.kernels = kernels;
        this.stack = stack;
        this.scales = scales;
        this.count = count;
        gram = times(stack, stack.transpose());
        for (int row = 0, at = 0; row < scales.length; row++) {
            for (int column = 0; column < scales.length; column++, at++) {
                gram[at] *= scales[row] * scales[column];
            }
        }
    }

    /** The directions as rows, each as long as its singular value. */
    float[] rows() {
        float[] rows = byPowerStep();
        return rows != null ? rows : byEigenproblem();
    }

    /** Null if the first rows are dependent, or if the step drops what may be a new direction. */
    float @Nullable [] byPowerStep() {
        MatrixView stepped = new MatrixView(gram, 0, count, scales.length, false);
        float[] inverse = Qr.orthonormaliser(kernels.rows(), times(stepped, stepped.transpose()), count, Qr.FINE);
        if (inverse == null) {
            return null;
        }
        float[] rows = mixed(times(stepped.transpose(), new MatrixView(inverse, 0, count, count, false)));
        double dropped = 0;
        for (int row = 0; row < scales.length; row++) {
            dropped += gram[row * scales.length + row];
        }
        double weakest = Double.POSITIVE_INFINITY;
        for (int at = 0; at < rows.length; at += stack.columns()) {
            double energy = kernels.sumOfSquares(rows, at, stack.columns());
            dropped -= energy;
            weakest = Math.min(weakest, energy);
        }
        return dropped < MOST_DROPPED * weakest ? rows : null;
    }

    float[] byEigenproblem() {
        SmallMatrix matrix = new SmallMatrix(scales.length, scales.length, Precision.widen(gram));
        return mixed(Precision.narrow(
                SymmetricEigen.roughly(matrix, kernels.rows()).leading(count).values()));
    }

    /** Mixes the scaled rows by each column of this matrix, which is overwritten. */
    private float[] mixed(float[] mix) {
        for (int row = 0, at = 0; row < scales.length; row++) {
            for (int column = 0; column < count; column++, at++) {
                mix[at] *= scales[row];
            }
        }
        return times(new MatrixView(mix, 0, count, scales.length, true), stack);
    }

    private float[] times(MatrixView a, MatrixView b) {
        float[] product = new float[a.rows() * b.columns()];
        kernels.multiply(Product.of(a, b, new MatrixView(product, 0, a.rows(), b.columns(), false)));
        return product;
    }
}
