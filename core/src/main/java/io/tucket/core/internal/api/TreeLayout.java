package io.tucket.core.internal.api;

import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.tree.Layouts;
import io.tucket.core.internal.tree.PaddedNode;
import io.tucket.core.internal.tree.TreeCosts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a tree. They are fixed for its life, except that its modes may gain rows.
 *
 * @param shape the shape of a slice
 * @param storedRanks the ranks of the nodes, time first; each is at most its mode's size
 * @param blockLevel the lowest level that has nodes above the slices
 * @param topLevel the highest level that has nodes
 * @param theta the share of a node that a range must cover to take it in part
 * @param compressed whether a slice's own decomposition is kept instead of the slice
 * @param guarded whether a node is taken in part only if that part holds theta of its energy and the node ends within
 *     the range
 */
public record TreeLayout(
        int[] shape,
        int[] storedRanks,
        int blockLevel,
        int topLevel,
        double theta,
        boolean compressed,
        boolean guarded) {
    public static final int MAX_MODES = 7;
    public static final int MAX_CELLS = 1 << 24;
    public static final int MAX_RANK = 256;
    public static final int MAX_CORE_CELLS = 1 << 22;

    /**
     * The peak heap and the time on one core that a fit takes.
     *
     * @param pieces the nodes to read first
     * @param fallBackNanos the further time, if the nodes turn out to hold too little of the chosen rows
     */
    public record FitCost(List<NodeAddress> pieces, double bytes, double nanos, double fallBackNanos) {}

    public TreeLayout {
        checkShape(shape);
        checkRanks("stored ranks", storedRanks, shape);
        for (int mode = 1; mode < storedRanks.length; mode++) {
            if (storedRanks[mode] > shape[mode - 1]) {
                throw new IllegalArgumentException("a stored rank is above its mode's size");
            }
        }
        checkSize(storedRanks);
        if (blockLevel < 1 || topLevel < blockLevel || topLevel > 24) {
            throw new IllegalArgumentException("no tree has nodes from level " + blockLevel + " to " + topLevel);
        }
        if (!(theta > 0.5 && theta <= 1)) {
            throw new IllegalArgumentException("theta must be above 0.5 and at most 1, not " + theta);
        }
    }

    private static void checkSize(int[] ranks) {
        if (Arrays.stream(ranks).max().orElseThrow() > MAX_RANK || Shapes.volume(ranks) > MAX_CORE_CELLS) {
            throw new IllegalArgumentException("ranks %s are too large: each may be %d at most, and their product %d"
                    .formatted(Arrays.toString(ranks), MAX_RANK, MAX_CORE_CELLS));
        }
    }

    /** The usual layout for these stored ranks. Each rank is capped at its mode's size. */
    public static TreeLayout of(int[] shape, int[] storedRanks) {
        return Layouts.of(shape, storedRanks, true);
    }

    /** The layout for these stored ranks that keeps each slice as it came, however wide it is. */
    public static TreeLayout exact(int[] shape, int[] storedRanks) {
        return Layouts.of(shape, storedRanks, false);
    }

    /** The usual layout for answers at these ranks. It stores them with some headroom. */
    public static TreeLayout forRanks(int[] shape, int[] ranks) {
        return of(shape, Layouts.defaultStoredRanks(shape, ranks));
    }

    /** The ranks of answers where the user names none. */
    public static int[] defaultRanks(int[] shape, int @Nullable [] storedRanks) {
        return Layouts.defaultRanks(shape, storedRanks);
    }

    public static void checkShape(int[] shape) {
        if (shape.length < 1 || shape.length >= MAX_MODES) {
            throw new IllegalArgumentException(
                    "a slice must have 1 to " + (MAX_MODES - 1) + " modes, not " + shape.length);
        }
        if (Arrays.stream(shape).anyMatch(size -> size < 1) || Shapes.volume(shape) > MAX_CELLS) {
            throw new IllegalArgumentException(
                    "a slice must have 1 to " + MAX_CELLS + " cells, but its shape is " + Shapes.text(shape));
        }
    }

    public static void checkRanks(String what, int[] ranks, int[] shape) {
        if (ranks.length != shape.length + 1) {
            throw new IllegalArgumentException("%s %s must have %d numbers: time, then the slice's modes %s"
                    .formatted(what, Arrays.toString(ranks), shape.length + 1, Shapes.text(shape)));
        }
        for (int rank : ranks) {
            if (rank < 1) {
                throw new IllegalArgumentException(what + " " + Arrays.toString(ranks) + " must all be at least 1");
            }
        }
    }

    public TreeLayout withTheta(double newTheta) {
        return new TreeLayout(shape, storedRanks, blockLevel, topLevel, newTheta, compressed, guarded);
    }

    /** This layout for slices with more rows. A mode that is kept whole stays so, up to the usual stored rank. */
    public TreeLayout grownTo(int[] larger) {
        return withShape(larger, Layouts.grownStoredRanks(storedRanks, shape, larger));
    }

    /** This layout as it was when its slices had fewer rows. */
    public TreeLayout within(int[] smaller) {
        return Arrays.equals(smaller, shape) ? this : withShape(smaller, Layouts.capped(smaller, storedRanks));
    }

    private TreeLayout withShape(int[] newShape, int[] ranks) {
        return new TreeLayout(newShape, ranks, blockLevel, topLevel, theta, compressed, guarded);
    }

    /** This layout with blocks that are small enough for one to start at this slice. */
    public TreeLayout startingAt(long first) {
        int level = Math.min(blockLevel, Long.numberOfTrailingZeros(first));
        return new TreeLayout(shape, storedRanks, level, topLevel, theta, compressed, guarded);
    }

    /** A node that was stored when slices had this shape, with zeros for the rows that have been added since. */
    public Node padded(Node node, NodeAddress address, int[] storedShape) {
        return Arrays.equals(storedShape, shape)
                ? node
                : PaddedNode.of(node, within(storedShape), this, address.level() == 0);
    }

    /** A slice's own node, and the nodes that its append completes. */
    public List<NodeAddress> nodesEndingWith(long index) {
        List<NodeAddress> nodes = new ArrayList<>(List.of(new NodeAddress(0, index)));
        for (int level = blockLevel; level <= Math.min(topLevel, Long.numberOfTrailingZeros(index + 1)); level++) {
            nodes.add(new NodeAddress(level, index >> level));
        }
        return nodes;
    }

    /**
     * Those of {@link #nodesEndingWith} that cover a changed slice, and start within the span.
     *
     * @param withSlice whether the slice itself has new values
     * @param changed the latest changed slice up to this one
     */
    public List<NodeAddress> nodesToBuild(TreeSpan span, long index, boolean withSlice, long changed) {
        List<NodeAddress> nodes = nodesEndingWith(index);
        nodes.removeIf(node -> node.level() == 0 ? !withSlice : node.start() > changed || node.start() < span.first());
        return nodes;
    }

    /** The nodes that a node is stitched from. A slice's own node has none. */
    public List<NodeAddress> children(NodeAddress address) {
        if (address.level() > blockLevel) {
            return List.of(address.leftChild(), address.rightChild());
        }
        return address.level() == 0
                ? List.of()
                : LongStream.range(address.start(), address.end())
                        .mapToObj(index -> new NodeAddress(0, index))
                        .toList();
    }

    /** The peak heap of the worst append, estimated on the high side. */
    public double appendBytes() {
        return new TreeCosts(this).appendBytes();
    }

    /** Estimates one fit of a choice without reading any node. */
    public FitCost fitCost(TreeSpan span, Choice choice, int[] ranks) {
        return new TreeCosts(this).fit(span, choice, ranks);
    }

    /** The same if only so many of the choice's slices will be used, and it is not yet known which. */
    public FitCost scatteredCost(TreeSpan span, Choice choice, int[] ranks, long slices) {
        return new TreeCosts(this).scattered(span, choice, ranks, slices);
    }

    /** The higher of these and the stored ranks in each mode; these themselves if that would make too large a core. */
    public int[] fullerRanks(int[] ranks) {
        int[] higher = new int[ranks.length];
        Arrays.setAll(higher, mode -> Math.max(ranks[mode], storedRanks[mode]));
        return Shapes.volume(higher) <= MAX_CORE_CELLS ? higher : ranks;
    }

    public int cells() {
        return Shapes.cells(shape);
    }

    public int block() {
        return 1 << blockLevel;
    }

    /**
     * The lead mode, counting time as mode 0. It is the largest mode whose stored rank is below its size, or the first
     * of them in a tie. If there is no such mode, it is the last mode. The lead mode is stored last, so that a stitch
     * projects it with one matrix product per piece.
     */
    public int lead() {
        int lead = 0;
        for (int mode = 1; mode <= shape.length; mode++) {
            if (storedRanks[mode] < shape[mode - 1] && (lead == 0 || shape[mode - 1] > shape[lead - 1])) {
                lead = mode;
            }
        }
        return lead == 0 ? shape.length : lead;
    }

    /** Reorders one number per mode, time first, into stored order by moving the lead mode's number to the end. */
    public int[] inStoredOrder(int[] perMode) {
        return Shapes.move(perMode, lead(), shape.length);
    }

    /**
     * The ranks capped at the sizes of a range of this many slices.
     *
     * @throws IllegalArgumentException with the cause, if this tree cannot answer at them
     */
    public int[] answerRanks(int[] ranks, long slices) {
        return answerRanks(ranks, Choice.range(this, 0, slices));
    }

    /**
     * The ranks capped at the sizes of a choice.
     *
     * @throws IllegalArgumentException with the cause, if this tree cannot answer at them
     */
    public int[] answerRanks(int[] ranks, Choice choice) {
        checkRanks("ranks", ranks, shape);
        int[] capped = Layouts.capped(choice.rows().shape(), ranks);
        capped[0] = (int) Math.min(ranks[0], choice.slices().count());
        if (choice.exact()) {
            checkSize(capped);
            return capped;
        }
        for (int mode = 0; mode < ranks.length; mode++) {
            if (capped[mode] > storedRanks[mode]) {
                throw new IllegalArgumentException(
                        "ranks %s are above the stored ranks %s; only an exact fit may exceed those"
                                .formatted(Arrays.toString(ranks), Arrays.toString(storedRanks)));
            }
        }
        return capped;
    }
}
