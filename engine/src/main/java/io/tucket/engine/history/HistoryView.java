package io.tucket.engine.history;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.HistorySnapshot;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.TimeLabels;
import io.tucket.protocol.time.Times;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A read-only view of a network's history as of one {@link HistorySnapshot}. */
public record HistoryView(NetworkSpec spec, HistorySnapshot snapshot, long firstStep, SliceLog log, Counts counts) {
    /**
     * Counts over the network's whole life, which may go past the snapshot. They guide the planning of a query.
     *
     * @param gapsCountedFrom the first slice that the {@link GapTotals} count
     */
    public record Counts(long alerts, boolean hasGaps, long gapsCountedFrom) {}

    /** The same view for another thread, which reads the slice log's entries through the given function. */
    public HistoryView through(LongFunction<byte @Nullable []> entries) {
        return new HistoryView(
                spec,
                snapshot,
                firstStep,
                log.through(entries, log.shapes(), spec.axes().shape()),
                counts);
    }

    /** The stored nodes in this view's shape, which has all rows that had been added when it was made. */
    public NodeStore padded(NodeStore nodes) {
        return log.shapes().padded(nodes, spec.layout());
    }

    public Node padded(Node node, NodeAddress address) {
        return log.shapes().padded(node, address, spec.layout());
    }

    /** As if the slices from this index on had not arrived. */
    public HistoryView endingAt(long end) {
        return new HistoryView(spec, snapshot.endingAt(end), firstStep, log, counts);
    }

    public TreeSpan span() {
        return snapshot.span();
    }

    /** The step of the newest slice, or {@link Long#MIN_VALUE} if there is no slice yet. */
    public long newestStep() {
        return log.newestStep(span());
    }

    /** Whether retention has dropped slices from this range of steps. */
    public boolean hasExpired(long fromStep, long toStep) {
        return span().first() > 0 && fromStep <= snapshot.lastExpiredStep() && toStep > firstStep;
    }

    /** For each mode but time, the share of each row's cells that were observed in the slices {@code [from, to)}. */
    public double[][] observedShares(long from, long to) {
        return gapTotals(from, to)
                .observedShares(spec.axes().shape(), spec.axes().cells());
    }

    public GapTotals gapTotals(long from, long to) {
        return new GapTotals(log, from, to, counts.gapsCountedFrom());
    }

    /** When a slice starts; null with no clock. */
    public @Nullable String startText(long index) {
        return text(log.step(index));
    }

    /** When the slice before this index ends; null with no clock. */
    public @Nullable String endText(long index) {
        return text(log.step(index - 1) + 1);
    }

    /** When a step starts; null with no clock. */
    public @Nullable String text(long step) {
        StepClock clock = spec.clock();
        return clock == null ? null : Times.format(clock.startOf(step), clock.zone());
    }

    /** When each of these slices starts; none with no clock. */
    public List<String> labels(LongStream indices) {
        StepClock clock = spec.clock();
        return clock == null
                ? List.of()
                : TimeLabels.of(
                        indices.map(index -> clock.startOf(log.step(index))).toArray(), clock.zone());
    }

    /** A slice's scaled values with their fills. */
    public float[] slice(SegmentTree tree, long index) {
        return log.values(tree, span(), index);
    }
}
