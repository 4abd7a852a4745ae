package io.tucket.core.internal.stitch;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.backend.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds an orthonormal basis B_n for each reduced mode, so that the projection S of the pieces keeps as much energy as
 * it can. It chooses the start and the number of sweeps, and {@link ProjectedPieces} takes the steps. A sweep is one step
 * in the lead mode, and then one in each other reduced mode.
 */
final class BasisSearch {
    /** A start is given up if the missed pieces hold more than this share of the slices' energy. */
    private static final double MOST_MISSED_SHARE = 0.002;
    /** A piece is missed if its share of S's energy is below this fraction of its share of the slices' energy. */
    private static final double LEAST_KEPT_RATIO = 0.1;
    /** The light pieces hold at most this share of the slices' energy together. */
    private static final double MOST_LIGHT_SHARE = 0.15;
    /** The light pieces' share of the missed energy may exceed their shares of all energy and slices by this much. */
    private static final double MOST_LIGHT_SURPLUS = 0.03;
    /** A step on the heavy pieces may be in vain, so it is tried only if they have at most this share of the numbers. */
    private static final double MOST_HEAVY_FLOATS = 0.4;

    private final Workspace workspace;
    private final List<UploadedPiece> pieces;
    private final int[] sizes;
    private final int[] widths;
    private final int[] middleModes;
    /** The energy of the slices, scaled as the pieces are. */
    private final double energy;
    /** The same before scaling, as the pieces state it. */
    private final double total;

    private final ProjectedPieces all;

    /**
     * Prepares a search. Nothing is computed before {@link #run}.
     *
     * @param widths the shape of S
     * @param middleModes the reduced modes between time and the lead mode
     */
    BasisSearch(
            Workspace workspace,
            List<UploadedPiece> pieces,
            int[] sizes,
            int[] widths,
            int[] middleModes,
            double energy) {
        this.workspace = workspace;
        this.pieces = pieces;
        this.sizes = sizes;
        this.widths = widths;
        this.middleModes = middleModes;
        this.energy = energy;
        total = energyOf(pieces);
        all = new ProjectedPieces(workspace, pieces, sizes, widths, middleModes);
    }

    /**
     * Sweeps until |S|^2 settles.
     *
     * @param needsLead whether the caller will ask for B_L itself
     */
    ProjectedPieces run(StoppingRule asked, boolean needsLead) {
        StoppingRule rule = all.hasOnlySmallModes() ? asked.withExactSteps() : asked;
        UploadedPiece node = bestNode();
        List<UploadedPiece> heavy = node != null && rule == StoppingRule.ANSWER ? heavyPieces(node) : pieces;
        boolean fromNode = node != null;
        if (node != null && heavy.size() < pieces.size()) {
            if (sweepFromHeavyPieces(node, heavy, rule)) {
                return all;
            }
        } else if (node != null) {
            all.startFrom(node);
        }
        if (!fromNode || missesPieces(all, pieces)) {
            fromNode = false;
            all.startFromSketch();
        }
        LeadOverlaps shortcut = needsLead ? null : LeadOverlaps.of(workspace, pieces, sizes.length - 1);
        double kept = all.keptEnergy();
        for (int sweep = 1; ; sweep++) {
            boolean withNoise = fromNode && sweep == 1;
            // A sketch is full of directions with little energy, which a plain step removes best.
            all.sweep(withNoise, fromNode || sweep > 1 ? energy - kept : 0, shortcut);
            double before = kept;
            kept = all.keptEnergy();
            if (withNoise && StoppingRule.gainedMoreThanIsMissed(before, kept, energy)) {
                // The node was a poor start. It may lack more directions than the few noisy columns can find.
                all.startFromSketch();
                kept = all.keptEnergy();
            } else if (fromNode
                    ? rule.isDone(sweep, before, kept, energy)
                    : rule.isDoneAfterSketch(sweep, before, kept, energy, middleModes.length == 0)) {
                return all;
            }
        }
    }

    /** The piece with the most energy among those at full width, or null if there is none. */
    private @Nullable UploadedPiece bestNode() {
        UploadedPiece best = null;
        for (UploadedPiece piece : pieces) {
            boolean fullWidth = piece.factors()[sizes.length - 1] != null
                    && Arrays.equals(piece.shape(), 1, sizes.length, widths, 1, sizes.length);
            if (fullWidth && (best == null || piece.energy() > best.energy())) {
                best = piece;
            }
        }
        return best;
    }

    /** The pieces without the light ones, which are those with the least energy for the numbers that they have. */
    private List<UploadedPiece> heavyPieces(UploadedPiece node) {
        List<UploadedPiece> lightestFirst = new ArrayList<>(pieces);
        lightestFirst.sort(Comparator.comparingDouble(piece -> piece.energy() / piece.floats()));
        List<UploadedPiece> heavy = new ArrayList<>();
        double room = MOST_LIGHT_SHARE * total;
        double floats = 0;
        double heavyFloats = 0;
        for (UploadedPiece piece : lightestFirst) {
            floats += piece.floats();
            if (!piece.equals(node) && piece.energy() < room) {
                room -= piece.energy();
            } else {
                heavy.add(piece);
                heavyFloats += piece.floats();
            }
        }
        return heavyFloats <= MOST_HEAVY_FLOATS * floats ? heavy : pieces;
    }

    /**
     * Takes the first sweep with a lead step that reads only the heavy pieces, such as a long range without its ends.
     * Returns whether that is enough. It is not if the start was poor, or if the light pieces differ from the others.
     */
    private boolean sweepFromHeavyPieces(UploadedPiece node, List<UploadedPiece> heavy, StoppingRule rule) {
        Basis lead = Basis.of(requireNonNull(node.factors()[sizes.length - 1]));
        double before = Double.NaN;
        if (heavy.size() > 1) {
            ProjectedPieces some = new ProjectedPieces(workspace, heavy, sizes, widths, middleModes);
            some.startFrom(node);
            before = some.keptEnergy();
            if (missesPieces(some, heavy)) {
                all.startFrom(node);
                return false;
            }
            lead = some.nextLead(true, energy * energyOf(heavy) / total - before);
        }
        all.takeMiddleBases(node);
        all.sweepWithLead(lead, true);
        double keptOfLight = 0;
        double lightSlices = 0;
        double slices = 0;
        int row = 0;
        for (UploadedPiece piece : pieces) {
            if (!heavy.contains(piece)) {
                keptOfLight += all.keptEnergy(row, piece.rows());
                lightSlices += piece.slices();
            }
            slices += piece.slices();
            row += piece.rows();
        }
        double kept = all.keptEnergy();
        double lightShare = 1 - energyOf(heavy) / total;
        double allowed = Math.min(lightShare, lightSlices / slices) + MOST_LIGHT_SURPLUS;
        return lightShare * energy - keptOfLight <= allowed * (energy - kept)
                && (heavy.size() == 1 || rule.isDone(1, before, kept - keptOfLight, (1 - lightShare) * energy));
    }

    /**
     * Whether the bases keep almost nothing of pieces that matter. This happens when other stations were on at that
     * time.
     */
    private boolean missesPieces(ProjectedPieces projected, List<UploadedPiece> some) {
        double keptPerEnergy = projected.keptEnergy() / energyOf(some);
        double missed = 0;
        int row = 0;
        for (UploadedPiece joined : some) {
            for (Piece piece : joined.parts()) {
                double kept = projected.keptEnergy(row, piece.shape()[0]);
                missed += kept < LEAST_KEPT_RATIO * keptPerEnergy * piece.energy() ? piece.energy() : 0;
                row += piece.shape()[0];
            }
        }
        return missed > MOST_MISSED_SHARE * total;
    }

    private static double energyOf(List<UploadedPiece> some) {
        double sum = 0;
        for (UploadedPiece piece : some) {
            sum += piece.energy();
        }
        return sum;
    }
}
