package io.tucket.engine.history;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.engine.store.Entries.ShapeFrom;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shape in which each slice is stored. A row joins with the first slice that has a reading for it or for a later
 * row, so the shapes follow from the data and not from when it came. Older slices and nodes are padded as they are read.
 *
 * @param changes starts with the shape that the network was defined with, at index -1
 */
record SliceShapes(List<ShapeFrom> changes) {
    static SliceShapes of(int[] shape) {
        return new SliceShapes(List.of(new ShapeFrom(-1, shape)));
    }

    int[] at(long index) {
        int low = 0;
        for (int high = changes.size() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (changes.get(middle).index() <= index) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return changes.get(low).shape();
    }

    /** These shapes, and this one from a slice on that follows all others. */
    SliceShapes with(long index, int[] shape) {
        return Arrays.equals(at(index), shape)
                ? this
                : new SliceShapes(Stream.concat(changes.stream(), Stream.of(new ShapeFrom(index, shape)))
                        .toList());
    }

    /** The shapes of the slices before this one. */
    SliceShapes before(long index) {
        return new SliceShapes(
                changes.stream().filter(change -> change.index() < index).toList());
    }

    Node padded(Node node, NodeAddress address, TreeLayout layout) {
        return layout.padded(node, address, at(address.end() - 1));
    }

    /** The stored nodes as a tree of this layout needs them. */
    NodeStore padded(NodeStore nodes, TreeLayout layout) {
        return new NodeStore() {
            @Override
            public @Nullable Node get(NodeAddress address) {
                Node node = nodes.get(address);
                return node == null ? null : padded(node, address, layout);
            }

            @Override
            public void expect(List<NodeAddress> addresses) {
                nodes.expect(addresses);
            }

            @Override
            public void put(NodeAddress address, Node node) {
                nodes.put(address, node);
            }

            @Override
            public void remove(NodeAddress address) {
                nodes.remove(address);
            }
        };
    }
}
