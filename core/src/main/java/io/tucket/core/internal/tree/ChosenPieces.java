package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.stitch.Piece;
import io.tucket.core.internal.stitch.Stitch;
import java.util.ArrayList;
import java.util.List;

/** The pieces that cover a choice, cut to its rows, and whether they hold enough of those rows. */
final class ChosenPieces {
    /** Pieces that add up to more numbers than this are stitched into one, which bounds a query's heap. */
    static final int GROUP_FLOATS = 1 << 22;

    /** The nodes were fitted to all rows. They suit chosen rows that have this share of the cells and of the energy. */
    private static final double LEAST_SHARE = 0.8;

    /** The rows that are left out may take up this share of the directions that a node has in their mode. */
    private static final double MOST_DIRECTIONS_LEFT_OUT = 0.25;

    private final TreeLayout layout;
    private final Dispatcher backend;
    private final RowCut cut;
    private final int[] cutModes;
    private final List<Piece> pieces = new ArrayList<>();
    /** The pieces from this one on have not been stitched into a group. */
    private int ungrouped;

    private long ungroupedFloats;
    private int hits;
    private boolean cutsAgedBlock;
    private boolean knowsShares = true;
    private double wholeEnergy;
    private double chosenEnergy;
    /** The share of each node's directions that is left out, times its energy. */
    private double leftOut;

    ChosenPieces(TreeLayout layout, NodeStore store, Dispatcher backend, TreeSpan span, Choice choice) {
        this.layout = layout;
        this.backend = backend;
        cut = new RowCut(layout, backend, choice.rows());
        cutModes = choice.rows().cutModes();
        Recall recall = new Recall(layout, span, choice);
        if (choice.slices().runs().size() > 1) {
            store.expect(recall.likelyHits());
        }
        for (SliceRuns.Run run : choice.slices().runs()) {
            for (Hit hit : recall.hits(store, run)) {
                if (ungroupedFloats > GROUP_FLOATS && !choice.isPlain()) {
                    group();
                }
                add(hit);
            }
            cutsAgedBlock |= cutsAgedBlock(span, run.from()) || cutsAgedBlock(span, run.to());
        }
    }

    /** Whether the nodes may suit a choice, as far as one can tell without reading them. */
    static boolean maySuit(TreeLayout layout, Choice choice) {
        int lead = layout.lead();
        int rank = layout.storedRanks()[lead];
        // A stitch needs the lead mode to stay reduced.
        boolean staysReduced = layout.shape()[lead - 1] == rank || choice.rows().shape()[lead - 1] > rank;
        return !choice.exact()
                && !choice.centered()
                && (choice.rows().isWhole()
                        || (choice.rows().cutModes().length == 1
                                && choice.rows().share() >= LEAST_SHARE
                                && staysReduced));
    }

    private boolean cutsAgedBlock(TreeSpan span, long edge) {
        return edge < span.firstWhole() && edge % layout.block() != 0;
    }

    private void add(Hit hit) {
        Piece piece = cut.piece(hit);
        pieces.add(piece);
        hits++;
        ungroupedFloats += piece.floats();
        if (cutModes.length > 0 && (hit.address().level() > 0 || layout.compressed())) {
            int mode = cutModes[0];
            knowsShares &= hit.node().rowShares().length > 0;
            wholeEnergy += hit.energy();
            chosenEnergy += piece.energy();
            leftOut += hit.energy() * cut.directionsLeftOut(hit.node(), mode) / layout.storedRanks()[mode + 1];
        }
    }

    private void group() {
        List<Piece> group = pieces.subList(ungrouped, pieces.size());
        Piece joined = stitch(List.copyOf(group)).piece(backend);
        group.clear();
        pieces.add(joined);
        ungrouped = pieces.size();
        ungroupedFloats = 0;
    }

    /** Whether a stitch of the pieces comes close to a fit of the slices, and can state its error. */
    boolean suit() {
        return knowsShares
                && chosenEnergy >= LEAST_SHARE * wholeEnergy
                && leftOut <= MOST_DIRECTIONS_LEFT_OUT * wholeEnergy;
    }

    Stitch stitch() {
        return stitch(pieces);
    }

    private Stitch stitch(List<Piece> some) {
        int[] ranks = layout.inStoredOrder(layout.storedRanks());
        return new Stitch(some, cut.shape(), ranks);
    }

    int hits() {
        return hits;
    }

    /** Whether part of a node stands in for slices that have aged out. */
    boolean cutsAgedBlock() {
        return cutsAgedBlock;
    }
}
