package io.tucket.core.internal.linalg;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Workspace;
import org.jspecify.annotations.Nullable;

/** Leading singular subspaces of matrices and unfoldings in a workspace. */
public final class Subspaces {
    /** Below this share of the largest eigenvalue, a float Gram matrix is mostly rounding. */
    private static final double RESOLVED = 1e-4;

    private Subspaces() {}

    /** Orthonormal columns, and the energy that they capture. */
    public record Leading(MatrixView basis, double energy) {}

    /** The leading left singular vectors of a mode's unfolding. The mode must be about as small as a rank. */
    public static Leading ofMode(Workspace workspace, TensorView x, int mode, int count) {
        SymmetricEigen eigen = SymmetricEigen.roughly(workspace, x.gramInWorkspace(workspace, mode));
        if (eigen.value(count - 1) >= RESOLVED * eigen.value(0)) {
            return new Leading(eigen.leading(count).upload(workspace), eigen.sum(count));
        }
        // After a rotation the weak components have rows of their own, so the strong ones' rounding cannot hide them.
        MatrixView rotation = eigen.leading(x.shape()[mode]).upload(workspace);
        eigen = new SymmetricEigen(x.project(workspace, mode, rotation).gram(workspace, mode));
        return new Leading(workspace.times(rotation, eigen.leading(count).upload(workspace)), eigen.sum(count));
    }

    /** Columns that span about the leading {@code width} left singular vectors, after some power steps from a start. */
    public static Qr ofColumns(Workspace workspace, MatrixView a, int width, @Nullable Qr start, int steps) {
        if (a.columns() <= width) {
            return Qr.of(workspace, a, Qr.FINE);
        }
        Qr basis = start != null
                ? start
                : Qr.of(workspace, workspace.times(a, Noise.matrix(workspace, a.columns(), width, 0)), Qr.ROUGH);
        for (int step = 1; step <= steps; step++) {
            double tolerance = step == steps ? Qr.FINE : Qr.ROUGH;
            MatrixView right =
                    Qr.orthonormalise(workspace, workspace.times(a.transpose(), basis.q(workspace)), tolerance);
            basis = Qr.of(workspace, workspace.times(a, right), tolerance);
        }
        return basis;
    }

    /** The Rayleigh-Ritz step: the strongest directions among some columns. */
    public static Leading strongest(Workspace workspace, Qr columns, int count) {
        SymmetricEigen eigen = columns.spectrum(workspace);
        return new Leading(columns.rotated(workspace, eigen.leading(count).upload(workspace)), eigen.sum(count));
    }
}
