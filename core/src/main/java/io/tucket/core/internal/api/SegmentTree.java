package io.tucket.core.internal.api;

import io.tucket.core.Tucker;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a stream segment tree. A tree holds no data: its nodes are in a {@link NodeStore}, and the caller
 * keeps its {@link TreeSpan}. If the arithmetic of a change throws, the store is as it was.
 */
public interface SegmentTree {
    /**
     * A range's decomposition.
     *
     * @param hits how many pieces were stitched
     * @param approximateEnds whether an end came from part of a node because its slices have aged out
     */
    record Result(Tucker tucker, int hits, boolean approximateEnds) {}

    TreeLayout layout();

    /** Adds a slice of finite values, builds each node that it completes, and returns the new span. */
    TreeSpan append(TreeSpan span, float[] values);

    /**
     * Builds anew those nodes that end with a stored slice and cover a changed one. Call it for each slice in turn, from
     * the first changed one on. The caller keeps count of the bytes.
     *
     * @param values the slice's new values; null if it stays as it is
     * @param changed the latest changed slice up to this one
     */
    void rebuild(TreeSpan span, long index, float @Nullable [] values, long changed);

    /** The decomposition of the slices {@code [from, to)}. */
    Result query(TreeSpan span, long from, long to, int[] ranks);

    /** Decomposes a range at small ranks that reach this relative error. If none do, it uses the stored ranks. */
    Result queryWithin(TreeSpan span, long from, long to, double tolerance);

    /** A retained slice. Unless {@link #keepsExactly}, it is rebuilt from a decomposition. */
    float[] slice(TreeSpan span, long index);

    /** Whether the slices from this one on are stored as they arrived. */
    boolean keepsExactly(TreeSpan span, long index);

    /** Drops the slices of whole blocks before {@code index}, and keeps their nodes. */
    TreeSpan dropSlicesBefore(TreeSpan span, long index);

    /** Drops whole blocks before {@code index}, and every node that covers any of them. */
    TreeSpan dropAllBefore(TreeSpan span, long index);
}
