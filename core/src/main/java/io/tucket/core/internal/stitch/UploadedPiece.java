package io.tucket.core.internal.stitch;

import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.linalg.Shapes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece whose numbers are in a workspace. Neighbouring dense pieces are joined into one, so that a single product
 * serves them all.
 *
 * @param fibres the core as the matrix G_(L)', which has one column per index of the lead mode
 * @param factors A_n for each mode, or null for the identity
 * @param parts the pieces that were joined into this one
 */
record UploadedPiece(
        int[] shape, MatrixView fibres, @Nullable MatrixView[] factors, double energy, List<Piece> parts) {

    /** Uploads each piece once, divided by two to the power {@code exponent}. */
    static List<UploadedPiece> upload(Workspace workspace, List<Piece> pieces, int exponent) {
        List<UploadedPiece> uploaded = new ArrayList<>();
        for (int from = 0; from < pieces.size(); ) {
            int to = from + 1;
            while (to < pieces.size()
                    && pieces.get(from).isDense()
                    && pieces.get(to).isDense()) {
                to++;
            }
            uploaded.add(join(workspace, pieces.subList(from, to), exponent));
            from = to;
        }
        return uploaded;
    }

    private static UploadedPiece join(Workspace workspace, List<Piece> run, int exponent) {
        List<float[]> cores = new ArrayList<>(run.size());
        float[] scales = new float[run.size()];
        int rows = 0;
        double energy = 0;
        for (Piece piece : run) {
            // A piece of zeros has exponent 0. Beside tiny data its scale could overflow, and 0 times infinity is NaN.
            scales[cores.size()] =
                    piece.energy() == 0 && exponent != 0 ? 0 : Math.scalb(1f, piece.exponent() - exponent);
            cores.add(piece.core());
            rows += piece.shape()[0];
            energy += piece.energy();
        }
        Piece first = run.get(0);
        int[] shape = Shapes.with(first.shape(), 0, rows);
        int lead = shape[shape.length - 1];
        MatrixView fibres;
        if (first.leadFirst()) {
            fibres = workspace.upload(cores, scales, first.core().length / lead).transpose();
        } else if (first.isDense() || scales[0] != 1) {
            // A device may not keep a dense piece, because it can be an array that the caller uses again.
            fibres = workspace.upload(cores, scales, lead);
        } else {
            fibres = workspace.uploadNode(first.core(), first.core().length / lead, lead);
        }
        @Nullable MatrixView[] factors = new MatrixView[shape.length];
        for (int mode = 1; mode < shape.length; mode++) {
            float[] factor = first.factors()[mode];
            if (factor.length > 0) {
                factors[mode] = workspace.uploadNode(factor, factor.length / shape[mode], shape[mode]);
            }
        }
        return new UploadedPiece(shape, fibres, factors, energy, run);
    }

    /** How many numbers its core and its factors other than time have. */
    double floats() {
        return (double) parts.get(0).floats() + fibres.length() - parts.get(0).core().length;
    }

    int slices() {
        int slices = 0;
        for (Piece part : parts) {
            slices += part.time().count();
        }
        return slices;
    }

    int rows() {
        return shape[0];
    }
}
