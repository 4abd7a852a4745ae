package io.tucket.core.internal.tree;

import io.tucket.core.Tucker;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.core.internal.api.ResidualSums;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.backend.Dispatcher;
import java.util.BitSet;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The tree over a node store. Each change computes all that it needs before it writes, so that a failure leaves the
 * store as it was.
 */
public final class StreamSegmentTree implements SegmentTree {
    private final TreeLayout layout;
    private final NodeStore store;
    private final Dispatcher backend;
    private final Slices slices;

    /** Does a build, now or later, and returns the size of the nodes that it has stored now. */
    private final ToLongFunction<NodeBuild> builder;

    public StreamSegmentTree(TreeLayout layout, NodeStore store, Dispatcher backend) {
        this(layout, store, backend, NodeBuild::apply);
    }

    StreamSegmentTree(TreeLayout layout, NodeStore store, Dispatcher backend, ToLongFunction<NodeBuild> builder) {
        this.layout = layout;
        this.store = store;
        this.backend = backend;
        this.builder = builder;
        slices = new Slices(layout, backend);
    }

    @Override
    public TreeLayout layout() {
        return layout;
    }

    @Override
    public TreeSpan append(TreeSpan span, float[] values) {
        long bytes = span.bytes() + rebuild(span, span.end(), values, span.end());
        return new TreeSpan(span.first(), span.firstWhole(), span.end() + 1, bytes);
    }

    @Override
    public long rebuild(TreeSpan span, long index, float @Nullable [] values, long changed) {
        return builder.applyAsLong(new NodeBuild(
                layout, slices, store, layout.nodesToBuild(span, index, values != null, changed), values));
    }

    @Override
    public RangeFit fit(TreeSpan span, Choice choice, boolean mayFallBack) {
        SliceRuns runs = choice.slices();
        if (runs.isEmpty() || runs.from() < span.first() || runs.to() > span.end()) {
            throw new IllegalArgumentException(
                    "choose at least one slice, and only within [%d, %d)".formatted(span.first(), span.end()));
        }
        return new ChoiceFit(layout, store, backend, span, choice, mayFallBack);
    }

    @Override
    public float[] slice(TreeSpan span, long index) {
        NodeAddress address = slices.lowestNode(span, index);
        return slices.fromNode(Recall.load(store, address), (int) (index - address.start()));
    }

    @Override
    public ResidualSums residuals(
            TreeSpan span, Choice choice, Tucker answer, double[] means, LongFunction<BitSet> missing) {
        return new ResidualPass(layout, backend, slices, choice, answer, means).run(store, span, missing);
    }

    @Override
    public boolean keepsExactly(TreeSpan span, long index) {
        return !layout.compressed() && index >= span.firstWhole();
    }

    @Override
    public TreeSpan dropSlicesBefore(TreeSpan span, long index) {
        long limit = Math.max(span.firstWhole(), blockStart(span, index));
        long bytes = span.bytes();
        for (long slice = span.firstWhole(); slice < limit; slice++) {
            bytes -= remove(new NodeAddress(0, slice));
        }
        return new TreeSpan(span.first(), limit, span.end(), bytes);
    }

    @Override
    public TreeSpan dropAllBefore(TreeSpan span, long index) {
        TreeSpan withoutSlices = dropSlicesBefore(span, index);
        long limit = Math.max(span.first(), blockStart(span, index));
        long bytes = withoutSlices.bytes();
        for (long start = span.first(); start < limit; start += layout.block()) {
            int highest = Math.min(layout.topLevel(), Long.numberOfTrailingZeros(start));
            for (int level = layout.blockLevel(); level <= highest && start + (1L << level) <= span.end(); level++) {
                bytes -= remove(new NodeAddress(level, start >> level));
            }
        }
        return new TreeSpan(limit, withoutSlices.firstWhole(), span.end(), bytes);
    }

    private long blockStart(TreeSpan span, long index) {
        return Math.min(index, span.end()) & -layout.block();
    }

    private long remove(NodeAddress address) {
        // A node whose start had aged out before its end arrived was never built.
        Node node = store.get(address);
        store.remove(address);
        return node == null ? 0 : node.bytes();
    }
}
