package io.tucket.core.internal.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where one tree keeps its nodes. */
public interface NodeStore {
    @Nullable
    Node get(NodeAddress address);

    /** Says that these nodes will be asked for next, in this order, so that a slow store can read ahead. */
    default void expect(List<NodeAddress> addresses) {}

    void put(NodeAddress address, Node node);

    void remove(NodeAddress address);
}
