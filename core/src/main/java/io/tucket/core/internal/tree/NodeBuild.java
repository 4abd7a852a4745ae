package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.TreeLayout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that one append or one replaced slice builds.
 *
 * @param addresses each node comes after its children
 * @param values the slice's new values; null if only nodes above it are built
 */
record NodeBuild(
        TreeLayout layout, Slices slices, NodeStore store, List<NodeAddress> addresses, float @Nullable [] values) {
    /** Builds and stores the nodes at once, and returns their size. */
    long apply() {
        return apply(values == null ? null : slices.toNode(values));
    }

    /** The same with the slice's own node given. It computes all nodes before it stores any. */
    long apply(@Nullable Node slice) {
        Map<NodeAddress, Node> built = new LinkedHashMap<>();
        for (NodeAddress address : addresses) {
            built.put(address, address.level() == 0 && slice != null ? slice : parent(address, built));
        }
        long bytes = 0;
        for (Map.Entry<NodeAddress, Node> entry : built.entrySet()) {
            store.put(entry.getKey(), entry.getValue());
            bytes += entry.getValue().bytes();
        }
        return bytes;
    }

    private Node parent(NodeAddress address, Map<NodeAddress, Node> built) {
        return slices.parent(layout.children(address).stream()
                .map(child -> built.containsKey(child) ? built.get(child) : Recall.load(store, child))
                .toList());
    }

    /** This build with a copy of its values, which the caller may go on to use. */
    NodeBuild copy() {
        return new NodeBuild(layout, slices, store, addresses, values == null ? null : values.clone());
    }
}
