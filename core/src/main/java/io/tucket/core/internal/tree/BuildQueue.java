package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeQueue;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.backend.Dispatcher;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds builds back until a batch is full or one of their nodes is needed. A build's slice and stored children are checked
 * before it may wait, so that bad input and damaged state fail the append that meets them.
 */
public final class BuildQueue implements NodeQueue {
    /** A replay may rebuild many parents between two changed slices, and they must not pile up. */
    private static final int MOST_BUILDS = 64;

    /** While a batch is built, each slice is also held scaled, or as a node. */
    private static final int SLICE_COPIES = 2;

    private final NodeStore store;
    private final Dispatcher backend;
    private final LongSupplier room;
    private final Deque<NodeBuild> waiting = new ArrayDeque<>();

    /** The nodes that the waiting builds write, and those that they read. */
    private final Set<NodeAddress> written = new HashSet<>();

    private final Set<NodeAddress> read = new HashSet<>();

    private boolean building;
    private long builtBytes;

    public BuildQueue(NodeStore store, Dispatcher backend, LongSupplier room) {
        this.room = room;
        this.store = store;
        this.backend = backend;
    }

    @Override
    public SegmentTree tree(TreeLayout layout, NodeStore nodes) {
        return new StreamSegmentTree(layout, nodes, backend, this::submit);
    }

    /** Returns the size of the build's nodes, or 0 if it waits. If this throws, the build is not done and does not wait. */
    private long submit(NodeBuild build) {
        long mostSlices = mostSlices(build);
        if (!waiting.isEmpty()
                && (waiting.element().slices() != build.slices()
                        || waiting.size() == MOST_BUILDS
                        || waitingSlices().size() >= mostSlices)) {
            buildAll();
        }
        float[] values = build.values();
        if (waiting.isEmpty() && (mostSlices <= 1 || values == null)) {
            return build.apply();
        }
        if (values != null) {
            build.slices().check(values);
        }
        List<NodeAddress> children = build.addresses().stream()
                .flatMap(address -> build.layout().children(address).stream())
                .toList();
        children.stream()
                .filter(child -> !written.contains(child) && !build.addresses().contains(child))
                .forEach(child -> Recall.load(store, child));
        waiting.add(build.copy());
        written.addAll(build.addresses());
        read.addAll(children);
        return 0;
    }

    private long mostSlices(NodeBuild build) {
        int batchSize = build.slices().batchSize();
        long sliceBytes = (long) SLICE_COPIES * Float.BYTES * build.layout().cells();
        return batchSize == 1 ? 1 : Math.min(batchSize, room.getAsLong() / sliceBytes);
    }

    private List<float[]> waitingSlices() {
        return waiting.stream()
                .flatMap(build -> Stream.ofNullable(build.values()))
                .toList();
    }

    /** If this throws, the builds that are not done go on waiting. */
    private void buildAll() {
        if (building || waiting.isEmpty()) {
            return;
        }
        building = true;
        try {
            Iterator<Node> slices =
                    waiting.element().slices().toNodes(waitingSlices()).iterator();
            while (!waiting.isEmpty()) {
                NodeBuild build = waiting.element();
                builtBytes += build.apply(build.values() == null ? null : slices.next());
                waiting.remove();
            }
            discardFrom(0);
        } finally {
            building = false;
        }
    }

    @Override
    public long finish() {
        buildAll();
        long bytes = builtBytes;
        builtBytes = 0;
        return bytes;
    }

    @Override
    public void discardFrom(long index) {
        waiting.removeIf(build -> build.addresses().stream().anyMatch(address -> address.end() > index));
        written.removeIf(address -> address.end() > index);
        if (waiting.isEmpty()) {
            written.clear();
            read.clear();
        }
    }

    @Override
    public long heapBytes() {
        return waiting.isEmpty()
                ? 0
                : waitingSlices().stream()
                        .mapToLong(slice -> (long) Float.BYTES * slice.length)
                        .sum();
    }

    @Override
    public @Nullable Node get(NodeAddress address) {
        if (!waiting.isEmpty() && written.contains(address)) {
            buildAll();
        }
        return store.get(address);
    }

    @Override
    public void expect(List<NodeAddress> addresses) {
        store.expect(addresses);
    }

    @Override
    public void put(NodeAddress address, Node node) {
        beforeChanging(address);
        store.put(address, node);
    }

    @Override
    public void remove(NodeAddress address) {
        beforeChanging(address);
        store.remove(address);
    }

    private void beforeChanging(NodeAddress address) {
        if (!waiting.isEmpty() && (written.contains(address) || read.contains(address))) {
            buildAll();
        }
    }
}
