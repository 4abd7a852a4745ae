package io.tucket.core.internal.stitch;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orthonormalises a sum of the pieces' lead factors without forming it. A stitch needs only the overlaps P_iL of the
 * result, and those follow from the small matrices K_ij = A_iL' A_jL:
 *
 * <pre>{@code
 * X    = sum over j of A_jL T_j     never formed
 * O_i  = sum over j of K_ij T_j     which is A_iL' X
 * R' R = sum over i of T_i' O_i     which is X' X
 * P_iL = O_i R^-1
 * }</pre>
 */
final class LeadOverlaps {
    /** The K_ij take one tall product for each pair of pieces, and forming X takes two for each piece. */
    private static final int MOST_PIECES = 6;
    /** Between {@link Qr#FINE} and {@link Qr#ROUGH}. An answer's lead factor is orthonormalised anew in any case. */
    private static final double TOLERANCE = 1e3;

    private final Workspace workspace;
    private final MatrixView[] factors;
    private final @Nullable MatrixView[][] pairs;

    private LeadOverlaps(Workspace workspace, MatrixView[] factors) {
        this.workspace = workspace;
        this.factors = factors;
        pairs = new MatrixView[factors.length][factors.length];
    }

    /** Returns null if there are too many pieces, or one of them is dense. */
    static @Nullable LeadOverlaps of(Workspace workspace, List<UploadedPiece> pieces, int lead) {
        MatrixView[] factors = new MatrixView[pieces.size()];
        for (int i = 0; i < factors.length; i++) {
            MatrixView factor = pieces.get(i).factors()[lead];
            if (factor == null || i == MOST_PIECES) {
                return null;
            }
            factors[i] = factor;
        }
        return new LeadOverlaps(workspace, factors);
    }

    /** Takes over the K_ij that are known because a basis was piece j's own factor. */
    void remember(MatrixView basis, MatrixView[] overlaps) {
        for (int j = 0; j < factors.length; j++) {
            for (int i = 0; factors[j].equals(basis) && i < factors.length; i++) {
                pairs[i][j] = overlaps[i];
                pairs[j][i] = overlaps[i].transpose();
            }
        }
    }

    /** Returns the P_iL for the T_j, or null if X is too near to a lower rank. */
    MatrixView @Nullable [] ofSum(MatrixView[] terms) {
        int width = terms[0].columns();
        MatrixView gram = workspace.allocate(width, width);
        MatrixView[] overlaps = new MatrixView[factors.length];
        for (int i = 0; i < factors.length; i++) {
            overlaps[i] = workspace.allocate(terms[i].rows(), width);
            for (int j = 0; j < factors.length; j++) {
                workspace.multiply(Product.of(pair(i, j), terms[j], overlaps[i]).accumulating(j > 0));
            }
            workspace.multiply(
                    Product.of(terms[i].transpose(), overlaps[i], gram).accumulating(i > 0));
        }
        MatrixView orthonormaliser = Qr.orthonormaliser(workspace, gram, TOLERANCE);
        if (orthonormaliser == null) {
            return null;
        }
        for (int i = 0; i < factors.length; i++) {
            overlaps[i] = workspace.times(overlaps[i], orthonormaliser);
        }
        return overlaps;
    }

    private MatrixView pair(int i, int j) {
        if (pairs[i][j] == null) {
            MatrixView product = i == j
                    ? SmallMatrix.identity(workspace, factors[i].columns())
                    : workspace.times(factors[i].transpose(), factors[j]);
            pairs[j][i] = product.transpose();
            pairs[i][j] = product;
        }
        return requireNonNull(pairs[i][j]);
    }
}
