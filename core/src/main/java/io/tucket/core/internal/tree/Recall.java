package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SliceRuns.Run;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds the fewest nodes and slices that cover each run of a choice. */
final class Recall {
    /** The slices {@code [from, to)} of a node. */
    record Part(NodeAddress address, long from, long to) {
        Hit load(NodeStore store) {
            return new Hit(address, Recall.load(store, address), from, to);
        }
    }

    /** Most of a stitch's time goes into the ends of its runs. With more runs than this, ends come from nodes more often. */
    private static final int FEW_RUNS = 4;

    /** Then a part of a node of up to four blocks may be so much smaller than theta. */
    private static final double SMALLER_PARTS = 3;

    /**
     * A high node has lost more of its slices than its children have, and is fitted to what a choice may leave out. So
     * no node above a block covers more than one in so many slices of a choice that is not plain.
     */
    private static final int LEAST_NODES = 4;

    private final TreeLayout layout;
    private final TreeSpan span;
    private final Choice choice;
    private final long slices;
    private final boolean takesSmallParts;

    Recall(TreeLayout layout, TreeSpan span, Choice choice) {
        this.layout = layout;
        this.span = span;
        this.choice = choice;
        slices = choice.slices().count();
        takesSmallParts = choice.slices().runs().size() > FEW_RUNS && layout.guarded() && layout.theta() < 1;
    }

    List<Hit> hits(NodeStore store, Run run) {
        Predicate<Part> holdsEnoughEnergy = part -> {
            Hit hit = part.load(store);
            int length = 1 << part.address().level();
            double share = takesSmallParts ? (double) (part.to() - part.from()) / length : 1;
            return hit.energy() >= layout.theta() * share * hit.node().energy(0, length);
        };
        return parts(run, holdsEnoughEnergy).stream()
                .map(part -> part.load(store))
                .toList();
    }

    /**
     * Predicts the hits of all runs without reading any node. The real hits differ if a part holds too little of its
     * node's energy, because the node's children are then used instead.
     */
    List<NodeAddress> likelyHits() {
        List<NodeAddress> addresses = new ArrayList<>();
        for (Run run : choice.slices().runs()) {
            parts(run, _part -> true).forEach(part -> addresses.add(part.address()));
        }
        return addresses;
    }

    static Node load(NodeStore store, NodeAddress address) {
        Node node = store.get(address);
        if (node == null) {
            throw new IllegalStateException("the tree has lost " + address);
        }
        return node;
    }

    private List<Part> parts(Run run, Predicate<Part> holdsEnoughEnergy) {
        List<Part> parts = new ArrayList<>();
        for (long root = run.from() >> layout.topLevel(); root << layout.topLevel() < run.to(); root++) {
            descend(new NodeAddress(layout.topLevel(), root), run, holdsEnoughEnergy, parts);
        }
        return parts;
    }

    private void descend(NodeAddress address, Run run, Predicate<Part> holdsEnoughEnergy, List<Part> parts) {
        Part part = new Part(address, Math.max(run.from(), address.start()), Math.min(run.to(), address.end()));
        if (part.from() >= part.to()) {
            return;
        }
        if (canTake(part, holdsEnoughEnergy)) {
            parts.add(part);
        } else if (address.level() > layout.blockLevel()) {
            descend(address.leftChild(), run, holdsEnoughEnergy, parts);
            descend(address.rightChild(), run, holdsEnoughEnergy, parts);
        } else if (address.start() < span.firstWhole()) {
            parts.add(part);
        } else {
            for (long index = part.from(); index < part.to(); index++) {
                parts.add(new Part(new NodeAddress(0, index), index, index + 1));
            }
        }
    }

    private boolean canTake(Part part, Predicate<Part> holdsEnoughEnergy) {
        NodeAddress address = part.address();
        long length = 1L << address.level();
        long taken = part.to() - part.from();
        boolean built = address.start() >= span.first() && address.end() <= span.end();
        // A node that ends after the last chosen slice would make the answer depend on later slices.
        if (!built || (layout.guarded() && address.end() > choice.slices().to())) {
            return false;
        }
        boolean small = takesSmallParts && address.level() <= layout.blockLevel() + 2;
        boolean tooLong = !choice.isPlain() && address.level() > layout.blockLevel() && LEAST_NODES * length > slices;
        if (tooLong || taken < layout.theta() / (small ? SMALLER_PARTS : 1) * length) {
            return false;
        }
        return !layout.guarded() || taken == length || holdsEnoughEnergy.test(part);
    }
}
