package io.tucket.engine.history;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeQueue;
import io.tucket.core.internal.api.Padding;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.engine.store.NetworkStore;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fills slices and writes them into the tree and the log: at the end, or over those that a {@link Replay} replaces.
 * Slices are given in the network's present shape. If the arithmetic of a write throws, nothing has changed.
 */
final class SliceWriter {
    private final NetworkHeader header;
    private final NetworkStore store;
    private final Deletion deletion;
    private final Backend backend;
    private final NodeQueue nodes;
    private final SliceLog log;
    private final FillSnapshots snapshots;
    private final ReadingLog readings;

    /** Loaded by the first append, so that a query does not read it. */
    private @Nullable GapFilling filling;

    private @Nullable SegmentTree tree;
    private boolean changed;

    SliceWriter(
            NetworkHeader header,
            NetworkStore store,
            Deletion deletion,
            Backend backend,
            NodeQueue nodes,
            SliceLog log) {
        this.header = header;
        this.store = store;
        this.deletion = deletion;
        this.backend = backend;
        this.nodes = nodes;
        this.log = log;
        snapshots = new FillSnapshots(header, store);
        readings = new ReadingLog(header, store);
    }

    /**
     * Appends a slice whose values are as {@link NetworkSpec#kept} gives them, and returns how many alerts it raised.
     *
     * @param overwrites whether the store still holds an older slice of this index
     * @param resumes whether the tracker has learnt the slices before this one anew
     */
    int appendKept(long step, double[] kept, boolean overwrites, boolean resumes) {
        if (!header.spec.isTransformed()) {
            return append(step, Numbers.narrow(kept), null, overwrites, resumes);
        }
        TransformedSlice slice = new TransformedSlice(header.spec, kept, readings.before(header.span.end()));
        return append(step, slice.scaled(), slice, overwrites, resumes);
    }

    /** Appends a new slice of a network with no transform, and returns how many alerts it raised. */
    int appendScaled(long step, float[] values) {
        return append(step, values, null, false, false);
    }

    private int append(
            long step, float[] values, @Nullable TransformedSlice source, boolean overwrites, boolean resumes) {
        try {
            return write(step, values, source, overwrites, resumes);
        } catch (Throwable fault) {
            // The next slice gets the same index, and the nodes of both would be counted.
            nodes.discardFrom(header.span.end());
            throw fault;
        }
    }

    private int write(
            long step, float[] values, @Nullable TransformedSlice source, boolean overwrites, boolean resumes) {
        NetworkSpec spec = header.spec;
        long index = header.span.end();
        GapFilling gaps = filling();
        changed = true;
        snapshots.beforeSlice(index, gaps);
        int[] whole = spec.layout().shape();
        if (!Arrays.equals(gaps.shape(), whole)) {
            gaps.growTo(Padding.covering(gaps.shape(), whole, source == null ? values : source.presence()), index);
        }
        Padding padding = new Padding(gaps.shape(), whole);
        float[] slice = padding.crop(values);
        List<Episode.End> abandoned = resumes ? abandonedEpisodes(index, gaps) : List.of();
        JunkFilter.Scan scan = gaps.fill(spec, slice, step);
        deletion.removeThrough(index);
        long oldBytes = overwrites ? bytesOf(spec.layout().nodesEndingWith(index)) : 0;
        TreeSpan longer = tree(gaps.shape()).append(header.span, slice);
        SliceEvents events = gaps.learn(spec, slice, scan, index, each -> each == index ? step : stepOf(each));
        if (overwrites) {
            removeLogEntries(index);
            removeExpiredNodes(index);
        }
        if (source != null) {
            events = source.inReadings(
                    events, events.ongoing() == null ? Map.of() : loggedEpisodes(index, gaps), padding);
            readings.put(index, source.withFills(slice, padding), padding);
        }
        setShapes(header.shapes.with(index, gaps.shape()));
        events = abandoned.isEmpty() ? events : with(abandoned, events);
        header.logBytes += SliceLog.noteTotals(store, index, gaps.gapTotals());
        header.logBytes += log.put(store, index, step, slice, scan.missing(), overwrites);
        header.logBytes += log.putEvents(store, index, events);
        header.span = longer.plusBytes(-oldBytes);
        GapTotals.add(scan.missing(), gaps.shape(), gaps.gapTotals());
        header.alerts += events.alerts().raised().size();
        header.observedCells += slice.length - scan.missing().cardinality();
        header.firstStep = index == 0 ? step : header.firstStep;
        return events.alerts().raised().size();
    }

    /**
     * A tracker that has learnt under other settings, or from fewer slices, may not follow the episodes that the log
     * leaves open. Those end here, since nothing else would ever end them.
     */
    private List<Episode.End> abandonedEpisodes(long index, GapFilling gaps) {
        Set<Long> keys = new TreeSet<>(loggedEpisodes(index, gaps).keySet());
        gaps.ongoing().forEach(episode -> keys.remove(episode.key()));
        return keys.stream().map(key -> new Episode.End(key, index)).toList();
    }

    /** The episodes that the log leaves open before this slice, by key. */
    private Map<Long, Episode> loggedEpisodes(long index, GapFilling gaps) {
        boolean pageIsKept = index > header.storedFirst || index % SliceLog.PAGE_SLICES != 0;
        return pageIsKept
                ? log.through(store::entry, header.shapes, gaps.shape()).ongoingAfter(index - 1)
                : Map.of();
    }

    private static SliceEvents with(List<Episode.End> abandoned, SliceEvents events) {
        List<Episode.End> ended = Stream.concat(abandoned.stream(), events.alerts().ended().stream())
                .toList();
        return new SliceEvents(
                events.ongoing(),
                events.unseen(),
                new SliceTracker.Events(ended, events.alerts().raised()));
    }

    /** The step of a slice. If retention has dropped the slice, this assumes that no step was skipped since. */
    private long stepOf(long index) {
        TreeSpan span = header.span;
        long known = Math.min(Math.max(index, span.first()), span.end() - 1);
        return (known < span.first() ? header.lastExpiredStep : log.step(known)) - (known - index);
    }

    /**
     * Gives up the slices from this one on, which stay in the store until they are overwritten or removed. Returns the
     * slice from which the fill has to {@link #relearn}.
     */
    long rewindTo(long index) {
        snapshots.removeFrom(index + 1);
        Long snapshot = snapshots.latestUpTo(index);
        long learnFrom = snapshot != null ? snapshot : Math.min(index, header.storedFirstWhole);
        GapFilling.erase(header.spec.axes().cells(), store);
        TreeSpan span = header.span;
        header.span = new TreeSpan(span.first(), span.firstWhole(), index, span.bytes());
        setShapes(header.shapes.before(index));
        if (snapshot != null) {
            snapshots.restore(snapshot);
        }
        filling = snapshot != null ? null : new GapFilling(header, store, backend, header.shapes.at(learnFrom - 1));
        changed = true;
        return learnFrom;
    }

    /** Lets the fill learn from a slice that stays as it is. */
    void relearn(long index, long step, float[] values) {
        GapFilling gaps = filling();
        changed = true;
        snapshots.beforeSlice(index, gaps);
        gaps.growTo(header.shapes.at(index), index);
        float[] slice = new Padding(gaps.shape(), header.spec.layout().shape()).crop(values);
        gaps.learn(header.spec, slice, gaps.fill(header.spec, slice, step), index, this::stepOf);
    }

    /** The {@link GapTotals} before a stored slice, in the shape of the slice before it. */
    long[] gapTotalsBefore(long index) {
        int[] shape = header.shapes.at(index - 1);
        if (index <= header.gapsCountedFrom) {
            header.gapsCountedFrom = index;
            return new long[GapTotals.length(shape)];
        }
        // This counts backwards, because retention may have dropped what lies before the slice.
        int[] whole = header.spec.layout().shape();
        long end = header.span.end();
        long noted = Math.min(end, (index + GapTotals.SPACING - 1) / GapTotals.SPACING * GapTotals.SPACING);
        long[] after = noted < end
                ? log.totals(noted)
                : GapTotals.reshaped(filling().gapTotals(), end, filling().shape(), whole);
        long[] totals = new long[after.length];
        LongStream.range(index, noted).forEach(each -> GapTotals.add(log.missing(each), whole, totals));
        Arrays.setAll(totals, row -> after[row] - totals[row]);
        return GapTotals.reshaped(totals, index, whole, shape);
    }

    void setGapTotals(long[] totals) {
        filling().setGapTotals(totals);
        changed = true;
    }

    /**
     * Changes a slice that is kept as a decomposition, and leaves the fills and alerts of all slices as they are. Call
     * it for each slice from the first changed one on, and pass it the totals that it last returned.
     *
     * @param values the slice's new values, with none missing; null if it stays
     * @param changedAt the latest changed slice up to this one
     */
    long[] replaceInPlace(long index, float @Nullable [] values, long changedAt, long[] gapTotals) {
        int[] shape = header.shapes.at(index);
        float[] slice =
                values == null ? null : new Padding(shape, header.spec.layout().shape()).crop(values);
        List<NodeAddress> stale = header.spec.layout().nodesToBuild(header.span, index, slice != null, changedAt);
        if (!stale.isEmpty()) {
            long oldBytes = bytesOf(stale);
            header.span = header.span.plusBytes(tree(shape).rebuild(header.span, index, slice, changedAt) - oldBytes);
        }
        if (slice != null) {
            header.observedCells += slice.length - log.observed(index);
            header.logBytes -= log.removeCells(store, index);
            header.logBytes += log.put(store, index, log.step(index), slice, new BitSet(), true);
        }
        long[] totals = GapTotals.reshaped(gapTotals, index, header.shapes.at(index - 1), shape);
        header.logBytes -= SliceLog.removeTotals(store, index);
        header.logBytes += SliceLog.noteTotals(store, index, totals);
        GapTotals.add(log.storedMask(index), shape, totals);
        changed = true;
        return totals;
    }

    /** Removes a slice that lies beyond the end. Call it for the latest one first. */
    void remove(long index) {
        removeNodes(index);
        removeLogEntries(index);
        header.logBytes -= index % SliceLog.PAGE_SLICES == 0 ? log.removePage(store, index) : 0;
    }

    void removeNodes(long index) {
        List<NodeAddress> addresses = header.spec.layout().nodesEndingWith(index);
        header.span = header.span.plusBytes(-bytesOf(addresses));
        addresses.forEach(nodes::remove);
    }

    /** An append does not overwrite the nodes that start before the span. */
    private void removeExpiredNodes(long index) {
        header.spec.layout().nodesEndingWith(index).stream()
                .filter(address -> address.start() < header.span.first())
                .forEach(nodes::remove);
    }

    private void removeLogEntries(long index) {
        readings.remove(index, index + 1);
        header.observedCells -= log.observed(index);
        header.alerts -= log.alerts(index);
        header.logBytes -=
                log.removeCells(store, index) + SliceLog.removeTotals(store, index) + log.removeEvents(store, index);
    }

    private long bytesOf(List<NodeAddress> addresses) {
        return addresses.stream()
                .flatMap(address -> Stream.ofNullable(nodes.get(address)))
                .mapToLong(Node::bytes)
                .sum();
    }

    private void setShapes(SliceShapes shapes) {
        if (!shapes.equals(header.shapes)) {
            header.shapes = shapes;
            definitionChanged();
        }
    }

    /** Call it when the network's shape or layout may have changed. */
    void definitionChanged() {
        log.reshape(header.shapes, header.spec.axes().shape());
        tree = null;
    }

    private SegmentTree tree(int[] shape) {
        if (tree == null || !Arrays.equals(tree.layout().shape(), shape)) {
            TreeLayout layout = header.spec.layout().within(shape);
            tree = nodes.tree(layout, header.shapes.padded(nodes, layout));
        }
        return tree;
    }

    private GapFilling filling() {
        if (filling == null) {
            filling = GapFilling.load(header, store, backend);
        }
        return filling;
    }

    double energy(long index) {
        return log.energy(index);
    }

    ReadingLog readings() {
        return readings;
    }

    FillSnapshots snapshots() {
        return snapshots;
    }

    ScalingFit scalingFit() {
        return filling == null ? GapFilling.storedFit(store) : filling.fit();
    }

    long heapBytes() {
        return filling == null ? 0 : header.spec.fillHeapBytes();
    }

    void save() {
        if (changed) {
            Optional.ofNullable(filling).ifPresent(GapFilling::save);
            log.save(store);
        }
        changed = false;
    }

    void erase() {
        snapshots.removeFrom(0);
        GapFilling.erase(header.spec.axes().cells(), store);
    }
}
