package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.Qr;
import org.jspecify.annotations.Nullable;

/**
 * Orthonormal columns, perhaps kept as a tall matrix times a small one. An answer from nodes alone never needs that
 * product in its lead mode.
 *
 * @param orthonormaliser null if {@code columns} are orthonormal already
 */
record Basis(MatrixView columns, @Nullable MatrixView orthonormaliser) {
    static Basis of(MatrixView orthonormal) {
        return new Basis(orthonormal, null);
    }

    static Basis spanning(Workspace workspace, MatrixView columns, double tolerance) {
        Qr qr = Qr.of(workspace, columns, tolerance);
        return new Basis(qr.columns(), qr.inverse());
    }

    /** The product of these orthonormal columns and a small matrix. */
    Product times(Workspace workspace, MatrixView small, MatrixView into) {
        return Product.of(columns, orthonormaliser == null ? small : workspace.times(orthonormaliser, small), into);
    }

    MatrixView matrix(Workspace workspace) {
        return orthonormaliser == null ? columns : workspace.times(columns, orthonormaliser);
    }
}
