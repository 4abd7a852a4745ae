package io.tucket.engine.store;

import io.tucket.core.internal.tree.NodeAddress;

/** The keys of nodes and entries: a level or kind in the top byte, and an index below it. */
public final class Keys {
    private static final int INDEX_BITS = 56;

    public static final long HEAD = key(0, 0);
    public static final long FILL = key(1, 0);
    public static final long OPEN_STEPS = key(2, 0);
    public static final long SLICE_PARTS = key(3, 0);
    public static final long PARKED_QUERIES = key(4, 0);
    public static final long HELD_COUNT = key(5, 0);

    private Keys() {}

    public static long held(long index) {
        return key(6, index);
    }

    public static long page(long index) {
        return key(7, index);
    }

    public static long mask(long slice) {
        return key(8, slice);
    }

    public static long node(NodeAddress address) {
        return key(address.level(), address.index());
    }

    public static NodeAddress address(long key) {
        return new NodeAddress((int) (key >>> INDEX_BITS), key & ((1L << INDEX_BITS) - 1));
    }

    private static long key(long kind, long index) {
        return kind << INDEX_BITS | index;
    }
}
