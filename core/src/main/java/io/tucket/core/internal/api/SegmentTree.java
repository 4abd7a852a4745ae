package io.tucket.core.internal.api;

import io.tucket.core.Tucker;
import java.util.BitSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a stream segment tree. A tree holds no data: its nodes are in a {@link NodeStore}, and the caller
 * keeps its {@link TreeSpan}. If the arithmetic of a change throws, the store is as it was.
 */
public interface SegmentTree {
    TreeLayout layout();

    /** Adds a slice of finite values, builds each node that it completes, and returns the new span. */
    TreeSpan append(TreeSpan span, float[] values);

    /**
     * Builds anew those nodes that end with a stored slice and cover a changed one. Call it for each slice in turn, from
     * the first changed one on. It returns the size of the new nodes, and the caller keeps count of the bytes.
     *
     * @param values the slice's new values; null if it stays as it is
     * @param changed the latest changed slice up to this one
     */
    long rebuild(TreeSpan span, long index, float @Nullable [] values, long changed);

    /**
     * Reads what the decompositions of a choice need.
     *
     * @param mayFallBack whether slices may be read if the nodes turn out to hold too little of the chosen rows
     */
    RangeFit fit(TreeSpan span, Choice choice, boolean mayFallBack);

    /** The same for all cells of the slices {@code [from, to)}. */
    default RangeFit fit(TreeSpan span, long from, long to) {
        if (from < span.first() || to > span.end() || from >= to) {
            throw new IllegalArgumentException("the range [%d, %d) must hold slices within [%d, %d)"
                    .formatted(from, to, span.first(), span.end()));
        }
        return fit(span, Choice.range(layout(), from, to), false);
    }

    /** A retained slice. Unless {@link #keepsExactly}, it is rebuilt from a decomposition. */
    float[] slice(TreeSpan span, long index);

    /**
     * What an answer for this choice leaves unexplained of the slices that {@link #slice} gives.
     *
     * @param means those of the answer's {@link RangeFit.Source}
     * @param missing for a slice's index, the cells of the whole slice to leave out
     */
    ResidualSums residuals(TreeSpan span, Choice choice, Tucker answer, double[] means, LongFunction<BitSet> missing);

    /** Whether the slices from this one on are stored as they arrived. */
    boolean keepsExactly(TreeSpan span, long index);

    /** Drops the slices of whole blocks before {@code index}, and keeps their nodes. */
    TreeSpan dropSlicesBefore(TreeSpan span, long index);

    /** Drops whole blocks before {@code index}, and every node that covers any of them. */
    TreeSpan dropAllBefore(TreeSpan span, long index);
}
