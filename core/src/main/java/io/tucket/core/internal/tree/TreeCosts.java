package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeLayout.FitCost;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.stitch.SliceFit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Estimates, from a layout alone, the heap and the time that a tree's work takes. The heap errs on the high side. */
public final class TreeCosts {
    /** A search for a basis holds the old one, the new columns, the stages of their QR and the result. */
    private static final int FACTOR_COPIES = 6;

    /** A search also holds copies of the pieces in the new bases, with their weights and projections. */
    private static final int STACK_COPIES = 8;

    /** Storing a node encodes it, and the state back end copies that into a growing buffer and out again. */
    private static final int STORE_COPIES = 5;

    /** A workspace's arenas double up to this size, so the unused part is at most this, and at most the used part. */
    private static final double ARENA_BYTES = 32 << 20;

    /** Reading a slice from state takes this long, besides the time for its numbers. */
    private static final double READ_NANOS = 5_000;

    private static final double NANOS_PER_READ_FLOAT = 4;
    /** The list of the slices to read takes as much heap for each as so many floats. */
    private static final int PART_FLOATS = 48;

    private static final int SPARE_COLUMNS = 8;
    /** An exact fit seldom takes more sweeps. */
    private static final int EXACT_SWEEPS = 5;

    private static final int CHOSEN_SWEEPS = 2;

    private final TreeLayout layout;
    private final double cells;
    private final double factorFloats;
    /** The size of one row of a core, which stands for one direction in time. */
    private final double rowFloats;

    public TreeCosts(TreeLayout layout) {
        this.layout = layout;
        cells = layout.cells();
        int[] ranks = layout.storedRanks();
        double factors = 0;
        for (int mode = 1; mode < ranks.length; mode++) {
            int size = layout.shape()[mode - 1];
            factors += ranks[mode] < size ? (double) ranks[mode] * size : 0;
        }
        factorFloats = factors;
        rowFloats = Shapes.volume(ranks) / ranks[0];
    }

    /** The peak heap of the worst append, which completes a node at every level. */
    public double appendBytes() {
        double node = floats(layout.topLevel());
        double block = stitchFloats(layout.block() * floats(0), layout.block(), layout.block());
        double parent = stitchFloats(2 * node, 0, 2.0 * layout.storedRanks()[0]);
        double built = (layout.topLevel() - layout.blockLevel()) * node;
        double stored = STORE_COPIES * Math.max(node, floats(0));
        return withArenas(2 * cells + Math.max(block, built + Math.max(parent, stored)));
    }

    public FitCost fit(TreeSpan span, Choice choice, int[] ranks) {
        if (!ChosenPieces.maySuit(layout, choice)) {
            return ofSlices(span, choice, ranks, choice.slices().count(), true);
        }
        List<NodeAddress> pieces = new Recall(layout, span, choice).likelyHits();
        double floats = 0;
        double slices = 0;
        double rows = 0;
        for (NodeAddress piece : pieces) {
            floats += floats(piece.level());
            slices += piece.level() == 0 ? 1 : 0;
            rows += rows(piece.level());
        }
        FitCost stitch = ofStitch(choice.isPlain(), choice.slices().count(), floats, slices, rows);
        // Many pieces are read as they are needed, so that they are not all held.
        boolean few = choice.isPlain() || floats <= ChosenPieces.GROUP_FLOATS;
        return withFallBack(
                stitch,
                few ? pieces : List.of(),
                span,
                choice,
                ranks,
                choice.slices().count());
    }

    /** At worst, none of the slices can be taken from a node. */
    public FitCost scattered(TreeSpan span, Choice choice, int[] ranks, long slices) {
        if (!ChosenPieces.maySuit(layout, choice)) {
            return ofSlices(span, choice, ranks, slices, true);
        }
        double each =
                choice.slices().from() < span.firstWhole() ? Math.max(floats(0), factorFloats + rowFloats) : floats(0);
        FitCost stitch = ofStitch(false, slices, slices * each, (double) slices, (double) slices);
        return withFallBack(stitch, List.of(), span, choice, ranks, slices);
    }

    private FitCost withFallBack(
            FitCost stitch, List<NodeAddress> pieces, TreeSpan span, Choice choice, int[] ranks, long length) {
        if (choice.rows().isWhole()) {
            return new FitCost(pieces, stitch.bytes(), stitch.nanos(), 0);
        }
        FitCost slices = ofSlices(span, choice, ranks, length, false);
        return new FitCost(pieces, 2 * stitch.bytes() + slices.bytes(), 2 * stitch.nanos(), slices.nanos());
    }

    /** A stitch of pieces with so many numbers, of which so many are slices, and whose cores have so many rows. */
    private FitCost ofStitch(boolean plain, long length, double floats, double slices, double rows) {
        int[] ranks = layout.storedRanks();
        double timeFactor = 3.0 * length * ranks[0];
        int widest = Arrays.stream(ranks).max().orElseThrow();
        // Each mode takes a few passes over the pieces, and each pass projects the other modes.
        double nanos = (floats + factorFloats + timeFactor) * widest * ranks.length * ranks.length / 6;
        double groups = plain ? 1 : Math.max(1, floats / (ChosenPieces.GROUP_FLOATS + floats(0)));
        double held = stitchFloats(floats / groups, slices / groups, rows / groups)
                + (groups - 1) * stitchFloats(factorFloats + ranks[0] * rowFloats, 0, ranks[0]);
        return new FitCost(List.of(), withArenas(held + timeFactor), nanos + (plain ? 0 : READ_NANOS * slices), 0);
    }

    /** A fit to so many slices. They are read once if they may be held, and otherwise in every pass. */
    private FitCost ofSlices(TreeSpan span, Choice choice, int[] ranks, long length, boolean mayHold) {
        int[] shape = choice.rows().shape();
        double chosen = choice.rows().count();
        double width = Math.min(length, ranks[0] + SPARE_COLUMNS);
        double columns = Shapes.volume(ranks) / ranks[0];
        double widest = Arrays.stream(ranks).max().orElseThrow() + SPARE_COLUMNS;
        double factors = IntStream.range(0, shape.length)
                .mapToDouble(mode -> (double) shape[mode] * (ranks[mode + 1] + SPARE_COLUMNS))
                .sum();
        boolean held = mayHold && length * chosen <= ChoiceFit.MOST_HELD_FLOATS;
        double batch =
                chosen * Math.min(length, ChosenSlices.batchSlices(choice.rows().count()));
        double floats = (held ? length * chosen : 0)
                + 4 * batch
                + 5 * width * chosen
                + length * (Math.min(chosen, SliceFit.MOST_WIDENING * columns) + 5 * width + PART_FLOATS)
                + FACTOR_COPIES * (factors + factorFloats);
        double sweeps = choice.exact() ? EXACT_SWEEPS : CHOSEN_SWEEPS;
        double passes = 2 * sweeps + 1;
        boolean rebuilt = layout.compressed() || choice.slices().from() < span.firstWhole();
        double reading = READ_NANOS
                + NANOS_PER_READ_FLOAT * floats(0)
                + (rebuilt ? (chosen + 4 * factorFloats) * widest / 8 : 0);
        double nanos = length * ((held ? 1 : passes + 1) * reading + passes * chosen * widest / 8)
                + (sweeps + 1)
                        * (chosen * width + factors * widest + columns * length / 4 + 500 * widest * ranks.length)
                        * widest;
        return new FitCost(List.of(), withArenas(floats), nanos, 0);
    }

    /** Slices that are kept whole are joined into one matrix, which is then projected in the lead mode. */
    private double stitchFloats(double pieceFloats, double slices, double rows) {
        double narrowed = (double) layout.storedRanks()[layout.lead()] / layout.shape()[layout.lead() - 1];
        double joined = layout.compressed() ? 0 : (1 + narrowed) * slices * cells;
        return pieceFloats + joined + FACTOR_COPIES * factorFloats + STACK_COPIES * rows * rowFloats;
    }

    private double floats(int level) {
        if (level == 0 && !layout.compressed()) {
            return cells;
        }
        return factorFloats + rows(level) * rowFloats + (rows(level) + 2) * (1 << level);
    }

    private double rows(int level) {
        return Math.min(1 << level, layout.storedRanks()[0]);
    }

    private static double withArenas(double floats) {
        return Float.BYTES * floats + Math.min(Float.BYTES * floats, ARENA_BYTES);
    }
}
