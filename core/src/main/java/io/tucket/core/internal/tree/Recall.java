package io.tucket.core.internal.tree;

import java.util.ArrayList;
import java.util.List;

/** Finds the fewest nodes and slices that cover a range. */
final class Recall {
    private final TreeLayout layout;
    private final NodeStore store;
    private final TreeSpan span;
    private final long from;
    private final long to;
    private final List<Hit> hits = new ArrayList<>();

    private Recall(TreeLayout layout, NodeStore store, TreeSpan span, long from, long to) {
        this.layout = layout;
        this.store = store;
        this.span = span;
        this.from = from;
        this.to = to;
    }

    static List<Hit> hits(TreeLayout layout, NodeStore store, TreeSpan span, long from, long to) {
        Recall recall = new Recall(layout, store, span, from, to);
        for (long root = from >> layout.topLevel(); root << layout.topLevel() < to; root++) {
            recall.descend(new NodeAddress(layout.topLevel(), root));
        }
        return recall.hits;
    }

    static Node load(NodeStore store, NodeAddress address) {
        Node node = store.get(address);
        if (node == null) {
            throw new IllegalStateException("the tree has lost " + address);
        }
        return node;
    }

    private void descend(NodeAddress address) {
        long low = Math.max(from, address.start());
        long high = Math.min(to, address.end());
        if (low >= high || take(address, low, high)) {
            return;
        }
        if (address.level() > layout.blockLevel()) {
            descend(address.leftChild());
            descend(address.rightChild());
        } else if (address.start() < span.firstWhole()) {
            hits.add(new Hit(address, load(store, address), low, high));
        } else {
            for (long index = low; index < high; index++) {
                NodeAddress slice = new NodeAddress(0, index);
                hits.add(new Hit(slice, load(store, slice), index, index + 1));
            }
        }
    }

    private boolean take(NodeAddress address, long low, long high) {
        long length = 1L << address.level();
        boolean built = address.start() >= span.first() && address.end() <= span.end();
        // A node that ends after the range would make the answer depend on later slices.
        if (!built || high - low < layout.theta() * length || (layout.guarded() && address.end() > to)) {
            return false;
        }
        Node node = load(store, address);
        Hit hit = new Hit(address, node, low, high);
        if (layout.guarded() && high - low < length && hit.energy() < layout.theta() * node.energy(0, (int) length)) {
            return false;
        }
        hits.add(hit);
        return true;
    }
}
