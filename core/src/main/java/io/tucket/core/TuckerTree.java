package io.tucket.core;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.NodeQueue;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.tree.MapNodeStore;
import java.util.Objects;

/**
 * A growing tensor that gives the Tucker decomposition of any time range. Not thread-safe.
 *
 * <pre>{@code
 * try (TuckerTree tree = new TuckerTree(new int[] {376, 6}, TreeOptions.defaults().withRanks(10, 10, 5))) {
 *     slices.forEach(tree::append);
 *     Tucker march = tree.query(1416, 2160);
 * }
 * }</pre>
 */
public final class TuckerTree implements AutoCloseable {
    private final Backend backend;
    private final NodeQueue nodes;
    private final SegmentTree tree;
    private final int[] ranks;
    private TreeSpan span = TreeSpan.EMPTY;

    /** @param shape the shape of a slice, which has 1 to 6 modes and leaves out time */
    public TuckerTree(int[] shape, TreeOptions options) {
        TreeLayout layout = options.layout(shape);
        ranks = layout.answerRanks(options.ranks(shape), Long.MAX_VALUE);
        backend = Backend.open(options.backend());
        nodes = backend.queue(new MapNodeStore());
        tree = nodes.tree(layout, nodes);
    }

    /** Adds a row-major slice of finite values. The array can be used again afterwards. */
    public void append(float[] slice) {
        span = tree.append(span, slice);
    }

    /** The decomposition of slices {@code [from, to)} at the default ranks. */
    public Tucker query(long from, long to) {
        return query(from, to, ranks);
    }

    /** The decomposition at other ranks. Each is capped at its mode's size and at the product of the others. */
    public Tucker query(long from, long to, int... otherRanks) {
        return tree.fit(span, from, to).at(otherRanks);
    }

    /** Decomposes a range at small ranks that reach this relative error. If none do, it uses the stored ranks. */
    public Tucker queryWithin(long from, long to, double tolerance) {
        return tree.fit(span, from, to).within(tolerance);
    }

    /** Decomposes a union of ranges, some of their slices or some rows, perhaps centred or exactly. */
    public TreeAnswer answer(TreeQuery query) {
        Choice choice = query.choice(tree.layout().shape(), span.end());
        RangeFit fit = tree.fit(span, choice, true);
        Double tolerance = query.tolerance();
        Tucker tucker =
                tolerance != null ? fit.within(tolerance) : fit.at(Objects.requireNonNullElse(query.ranks(), ranks));
        return new TreeAnswer(tucker, choice, fit.source());
    }

    /** A slice as it is stored: a wide one is rebuilt from its own decomposition. */
    public float[] slice(long index) {
        return tree.slice(span, Objects.checkIndex(index, span.end()));
    }

    /** How many slices were appended. */
    public long size() {
        return span.end();
    }

    /** The size of the numbers that the tree holds. */
    public long bytes() {
        finishNodes();
        return span.bytes();
    }

    public int[] storedRanks() {
        return tree.layout().storedRanks().clone();
    }

    /** The back end that did the latest stitch: {@code simd}, {@code scalar} or {@code cuda}. */
    public String backend() {
        finishNodes();
        return backend.lastUsed();
    }

    private void finishNodes() {
        span = span.plusBytes(nodes.finish());
    }

    /** Releases the GPU, if one was in use. */
    @Override
    public void close() {
        backend.close();
    }
}
