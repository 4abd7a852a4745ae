package io.tucket.core.internal.linalg;

import io.tucket.core.internal.backend.BatchWorkspace;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.backend.RowKernels;
import io.tucket.core.internal.backend.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * X = Q R for a tall matrix X, by Cholesky QR repeated until Q is orthonormal. Q has full rank even if X does not,
 * because a dependent column is replaced by noise. Q is kept as {@code columns} times {@code inverse}, so that a caller
 * who goes on to rotate it pays for one tall product instead of two.
 *
 * @param columns the input of the last round, which is X itself if one round was enough
 */
public record Qr(MatrixView columns, MatrixView inverse, MatrixView r) {
    /** This tolerance leaves Q orthonormal to about 1e-3, which is enough to iterate on. */
    public static final double ROUGH = 1e4;
    /** This tolerance leaves Q orthonormal to about 1e-5. */
    public static final double FINE = 100;

    static final int MOST_ROUNDS = 16;

    /**
     * Orthonormalises the columns of a matrix.
     *
     * @param tolerance {@link #ROUGH} or {@link #FINE}
     */
    public static Qr of(Workspace workspace, MatrixView x, double tolerance) {
        int width = x.columns();
        if (workspace instanceof BatchWorkspace batch) {
            return new BatchQr(batch, width).of(x, tolerance);
        }
        MatrixView columns = x;
        MatrixView r = null;
        boolean rescaleTiny = true;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            float[] gram = workspace.download(workspace.times(columns.transpose(), columns));
            Cholesky step = new Cholesky(workspace.rowKernels(), gram, width, rescaleTiny);
            MatrixView inverse = workspace.upload(step.inverse(), width, width);
            MatrixView stepR = workspace.upload(step.r(), width, width);
            r = r == null ? stepR : workspace.times(stepR, r);
            if (step.amplification() <= tolerance) {
                return new Qr(columns, inverse, r);
            }
            columns = workspace.times(columns, inverse);
            float[] dependent = step.dependentColumns();
            if (dependent != null) {
                MatrixView noise = Noise.matrix(workspace, x.rows(), width, round + 1);
                workspace.multiply(Product.of(noise, workspace.upload(dependent, width, width), columns)
                        .accumulating(true));
            }
            rescaleTiny = round > 0 && dependent != null;
        }
        throw failure(x);
    }

    static ArithmeticException failure(MatrixView x) {
        return new ArithmeticException("cannot orthonormalise " + x + " in " + MOST_ROUNDS + " rounds");
    }

    /** The matrix that makes X orthonormal, from X' X alone. It is null if one round does not reach the tolerance. */
    public static @Nullable MatrixView orthonormaliser(Workspace workspace, MatrixView gram, double tolerance) {
        float[] inverse = orthonormaliser(workspace.rowKernels(), workspace.download(gram), gram.rows(), tolerance);
        return inverse == null ? null : workspace.upload(inverse, gram.rows(), gram.rows());
    }

    /** The same for a Gram matrix on the host. */
    public static float @Nullable [] orthonormaliser(RowKernels loops, float[] gram, int size, double tolerance) {
        Cholesky step = new Cholesky(loops, gram, size, false);
        return step.amplification() <= tolerance ? step.inverse() : null;
    }

    public static MatrixView orthonormalise(Workspace workspace, MatrixView x, double tolerance) {
        return of(workspace, x, tolerance).q(workspace);
    }

    public MatrixView q(Workspace workspace) {
        return workspace.times(columns, inverse);
    }

    /** Q times a small matrix. */
    public MatrixView rotated(Workspace workspace, MatrixView rotation) {
        return workspace.times(columns, workspace.times(inverse, rotation));
    }

    /**
     * The eigenvalues of R R' are X's squared singular values. Q times its eigenvectors gives X's left singular
     * vectors.
     */
    public SymmetricEigen spectrum(Workspace workspace) {
        return SymmetricEigen.roughly(workspace, workspace.times(r, r.transpose()));
    }
}
