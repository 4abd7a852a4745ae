package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.ChosenRows;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.linalg.Qr;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.TensorView;
import io.tucket.core.internal.stitch.Piece;

/**
 * Cuts hits down to the chosen rows. Let K be those rows of a factor A_n. A piece's factors must be orthonormal, so
 *
 * <pre>{@code
 * if more rows are chosen than the stored rank:   K = Q R, the core is G ×_n R, and the factor is Q
 * otherwise:                                      the core is G ×_n K, and the factor is the identity
 * }</pre>
 *
 * <p>A cut piece's energy is what its core holds, plus the chosen rows' part of what the node had lost.
 */
final class RowCut {
    private static final float[] IDENTITY = new float[0];

    private final TreeLayout layout;
    private final Dispatcher backend;
    private final ChosenRows chosen;
    private final int[] cutModes;
    private final int[] storedRanks;
    /** The chosen cells' positions in a slice that is kept whole. */
    private final int[] cells;

    private final int[] shape;

    RowCut(TreeLayout layout, Dispatcher backend, ChosenRows chosen) {
        this.layout = layout;
        this.backend = backend;
        this.chosen = chosen;
        cutModes = chosen.cutModes();
        storedRanks = layout.inStoredOrder(layout.storedRanks());
        ChosenRows stored = chosen.withLast(layout.lead() - 1);
        cells = cutModes.length == 0 || layout.compressed() ? new int[0] : stored.cells();
        shape = Shapes.prepend(1, stored.shape());
    }

    /** The shape of one cut slice in stored order, time included. */
    int[] shape() {
        return shape;
    }

    Piece piece(Hit hit) {
        Piece part = hit.piece(backend);
        if (cutModes.length == 0) {
            return part;
        }
        if (hit.address().level() == 0 && !layout.compressed()) {
            float[] core = gather(part.core(), cells);
            return new Piece(
                    shape, core, part.factors(), part.exponent(), false, part.time(), held(core, part.exponent()));
        }
        Piece cut = part;
        for (int mode : cutModes) {
            cut = cut(cut, mode);
        }
        // The rows' shares of the loss are known for one mode at a time, and for the whole node.
        double lost = Math.max(0, part.energy() - held(part));
        for (int mode : cutModes) {
            boolean same = cutModes.length == 1 && hit.isWhole();
            lost *= lostShare(hit.node(), mode, same ? cut : cut(Hit.piece(hit.node()), mode));
        }
        return new Piece(cut.shape(), cut.core(), cut.factors(), cut.exponent(), false, cut.time(), held(cut) + lost);
    }

    /** The share of a node's lost energy that lay in the chosen rows of one mode, to which {@code cut} is cut. */
    private double lostShare(Node node, int mode, Piece cut) {
        int[] rows = chosen.rows(mode);
        double energy = node.energy(0, node.energies().length);
        double lost = energy - held(node.core(), node.exponent());
        if (node.rowShares().length == 0 || !(lost > 0)) {
            return (double) rows.length / layout.shape()[mode];
        }
        double inRows = energy * RowShares.of(node.rowShares(), layout.shape(), mode, rows);
        return Math.max(0, Math.min(1, (inRows - held(cut)) / lost));
    }

    /** How many of a node's directions the rows that are left out take up: the sum of their leverages. */
    double directionsLeftOut(Node node, int mode) {
        int axis = axis(mode);
        float[] factor = node.factors()[axis];
        if (factor.length == 0) {
            return 0;
        }
        int rank = node.shape()[axis];
        float[] kept = rows(factor, rank, chosen.rows(mode), factor.length);
        return rank - backend.kernels().sumOfSquares(kept, 0, kept.length);
    }

    /** The place in stored order of a mode that is numbered without time. */
    private int axis(int mode) {
        int lead = layout.lead();
        return mode + 1 == lead ? shape.length - 1 : mode + 1 < lead ? mode + 1 : mode;
    }

    private Piece cut(Piece piece, int mode) {
        int axis = axis(mode);
        int[] rows = chosen.rows(mode);
        int rank = piece.shape()[axis];
        float[][] factors = piece.factors().clone();
        float[] factor = factors[axis];
        float[] core;
        if (factor.length == 0) {
            int after = Shapes.product(piece.shape(), axis + 1, shape.length);
            core = rows(piece.core(), after, rows, rank * after);
        } else {
            factors[axis] = IDENTITY;
            core = backend.onHeap(heap -> {
                MatrixView weights = heap.upload(rows(factor, rank, rows, factor.length), rows.length, rank);
                if (rows.length > storedRanks[axis]) {
                    Qr qr = Qr.of(heap, weights, Qr.FINE);
                    factors[axis] = heap.download(qr.q(heap));
                    weights = qr.r();
                }
                TensorView whole = new TensorView(heap.upload(piece.core(), 1, piece.core().length), piece.shape());
                return heap.download(
                        whole.project(heap, axis, weights.transpose()).data());
            });
        }
        int[] cutShape = Shapes.with(piece.shape(), axis, factors[axis].length == 0 ? rows.length : rank);
        return new Piece(cutShape, core, factors, piece.exponent(), false, piece.time(), piece.energy());
    }

    /** Some rows of each matrix in {@code values}. A matrix has {@code matrixLength} numbers. */
    private static float[] rows(float[] values, int rowLength, int[] rows, int matrixLength) {
        float[] kept = new float[values.length / matrixLength * rows.length * rowLength];
        int at = 0;
        for (int start = 0; start < values.length; start += matrixLength) {
            for (int row : rows) {
                System.arraycopy(values, start + row * rowLength, kept, at, rowLength);
                at += rowLength;
            }
        }
        return kept;
    }

    private static float[] gather(float[] values, int[] cells) {
        float[] kept = new float[cells.length];
        for (int at = 0; at < kept.length; at++) {
            kept[at] = values[cells[at]];
        }
        return kept;
    }

    /** The energy that a piece's core holds. */
    double held(Piece piece) {
        return held(piece.core(), piece.exponent());
    }

    private double held(float[] core, int exponent) {
        return Math.scalb(Slices.safeEnergy(backend.kernels(), core), 2 * exponent);
    }
}
