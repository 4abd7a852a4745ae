package io.tucket.core.internal.api;

/**
 * A node store in which wide slices may wait for their nodes, so that a GPU decomposes many at once. The nodes are the
 * same as if each had been built alone. Whoever reads or changes a node through this store cannot tell that any waits.
 * Without a GPU, none does.
 */
public interface NodeQueue extends NodeStore {
    /**
     * A tree whose changes may wait here. The size of a node that waits is missing from the tree's span, until the caller
     * adds what {@link #finish} returns.
     *
     * @param nodes this queue, or a view of it
     */
    SegmentTree tree(TreeLayout layout, NodeStore nodes);

    /** Builds all nodes that wait. Returns the size of the nodes that have waited since the last call. */
    long finish();

    /** Drops what waits of the slices from this one on. */
    void discardFrom(long index);

    /** The heap of the slices that wait. */
    long heapBytes();
}
