package io.tucket.engine.history;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeQueue;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.engine.store.Entries.ReplayStart;
import io.tucket.engine.store.HistorySnapshot;
import io.tucket.engine.store.NetworkStore;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.time.StepClock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network's closed steps: it appends them, replays them after a change, and drops them as they age. The <em>span</em> is the
 * range of slices that queries can see, and retention shortens it at once. The values before the span are removed from
 * the store later, in turns, once no due answer needs them.
 */
public final class History {
    private static final int TURN_SLICES = 256;
    private static final int TURN_CELLS = 1 << 20;

    private final NetworkHeader header;
    private final NetworkStore store;
    private final Deletion deletion;
    private final Backend backend;
    private final BatchedNodes batches;
    private final NodeQueue nodes;
    private final SliceLog log;
    private final SliceWriter writer;
    private final RevisedSlices revised;
    private @Nullable Replay replay;
    private boolean retentionWaits;
    /** The first whole slice when {@link #lastAgedStep} was looked up. */
    private long agedSlices;

    private long lastAgedStep;

    /** The slices that queries see, or last saw if a replay runs, with the steps of the first and the newest. */
    public record Extent(long first, long end, long firstStep, long newestStep) {}

    public History(
            NetworkHeader header,
            NetworkStore store,
            Deletion deletion,
            Backend backend,
            NodeStore stored,
            HeapBudget heap) {
        this.header = header;
        this.store = store;
        this.deletion = deletion;
        this.backend = backend;
        batches = new BatchedNodes(header, backend, stored, heap);
        nodes = batches.queue();
        log = new SliceLog(store::entry, header.shapes, header.spec.axes().shape());
        writer = new SliceWriter(header, store, deletion, backend, nodes, log);
        revised = new RevisedSlices(header, store);
        replay = Replay.load(header, store, writer, revised);
    }

    /**
     * Appends a closed step as the next slice, and returns how many alerts it raised. If a replay runs, the step waits
     * for its end instead, and the result is empty. If this throws, the history is unchanged.
     */
    public OptionalInt append(long step, double[] readings) {
        if (header.spec.isTransformed()) {
            return appendKept(step, header.spec.kept(readings));
        }
        float[] slice = header.spec.scaling().apply(readings);
        int overflows = 0;
        for (int cell = 0; cell < slice.length; cell++) {
            // A finite reading is missing if its scaled value overflows float32. It counts as infinite.
            overflows += Float.isInfinite(slice[cell]) && Double.isFinite(readings[cell]) ? 1 : 0;
        }
        OptionalInt alerts = replay == null
                ? OptionalInt.of(writer.appendScaled(step, slice))
                : appendKept(step, Numbers.widen(slice));
        header.infinite += overflows;
        return alerts;
    }

    private OptionalInt appendKept(long step, double[] kept) {
        if (replay == null) {
            return OptionalInt.of(writer.appendKept(step, kept, false, false));
        }
        revised.put(step, kept);
        return OptionalInt.empty();
    }

    /** Builds the nodes of slices that wait for a GPU's batch. Call it before the store or the span's bytes are read. */
    public void finishNodes() {
        batches.finish();
    }

    /** The changes for the next replay. */
    public RevisedSlices revised() {
        return revised;
    }

    /** Reads the slices as they are. No replay may run. */
    public StoredSlices slices() {
        return reader(header.shapes, header.span);
    }

    private StoredSlices reader(SliceShapes shapes, TreeSpan span) {
        TreeLayout layout = header.spec.layout();
        return new StoredSlices(
                header.spec,
                log.through(store::entry, shapes, layout.shape()),
                backend.tree(layout, shapes.padded(nodes, layout)),
                span);
    }

    public boolean isReplaying() {
        return replay != null;
    }

    /**
     * Works on up to so many slices of the replay of the {@link #revised} slices, and starts it if need be. From then on
     * no query may read the history, until this returns what has changed.
     */
    public Optional<Revised> replay(long slices, IntConsumer appended) {
        if (replay == null) {
            replay = Replay.start(header, store, writer, revised, log);
        }
        ReplayStart start = replay.start();
        StoredSlices old = reader(
                new SliceShapes(start.oldShapes()),
                new TreeSpan(header.storedFirst, header.storedFirstWhole, start.oldEnd(), 0));
        for (long count = 0; count < slices; count++) {
            if (!replay.advance(old, appended)) {
                Revised outcome = replay.outcome();
                replay.erase();
                replay = null;
                return Optional.of(outcome);
            }
        }
        return Optional.empty();
    }

    /** Gives the consumer the readings of each slice, with NaN for a missing one. */
    public void forEachSlice(Consumer<double[]> readings) {
        StoredSlices slices = slices();
        LongStream.range(header.span.first(), header.span.end())
                .forEach(index -> readings.accept(slices.readings(index)));
    }

    /** Appends all slices anew, under another transform, scaling, fill or layout. It does so at once, so a job must not call it. */
    public void rebuild(NetworkSpec next) {
        finishNodes();
        while (storesMoreThan(header.span)) {
            removeSomeBefore(header.span);
        }
        FullRebuild.run(header, store, writer, slices(), next);
    }

    /** Call it when the network has gained rows. */
    public void grown() {
        writer.definitionChanged();
    }

    /** Retention waits while changes are applied, or it could drop the slices that they are for. */
    public void setRetentionWaits(boolean waits) {
        retentionWaits = waits;
    }

    /** Applies the retention if the last append completed a block, since retention drops only whole blocks. */
    public void applyRetentionAfterAppend() {
        if (header.span.end() % header.spec.layout().block() == 0) {
            applyRetention();
        }
    }

    /** Applies the retention as the append that completed the last block would have. */
    public void applyRetentionAfterRevision() {
        applyRetention(header.span.end() & -header.spec.layout().block());
    }

    public void applyRetention() {
        applyRetention(header.span.end());
    }

    private void applyRetention(long end) {
        TreeSpan span = header.span;
        if (retentionWaits || end <= span.first()) {
            return;
        }
        long first = Math.max(span.first(), firstBlockYoungerThan(header.spec.fullAge(), end));
        long firstWhole =
                Math.max(Math.max(span.firstWhole(), first), firstBlockYoungerThan(header.spec.sliceAge(), end));
        if (first > span.first()) {
            header.lastExpiredStep = log.step(first - 1);
        }
        header.span = new TreeSpan(first, firstWhole, span.end(), span.bytes());
    }

    private long firstBlockYoungerThan(@Nullable RetentionAge age, long end) {
        StepClock clock = header.spec.clock();
        if (age == null) {
            return 0;
        }
        long index = age.inSlices() || clock == null
                ? Math.max(0, end - age.amount())
                : log.firstAtOrAfter(clock.stepOf(clock.startOf(log.step(end - 1) + 1) - age.amount()), header.span);
        return index & -header.spec.layout().block();
    }

    /**
     * The span that a replay may need. It reaches back to the snapshot before the first whole slice, so that each whole
     * slice can be revised exactly.
     */
    public TreeSpan revisableSpan() {
        TreeSpan span = header.span;
        if (header.spec.reviseSteps() == 0 || header.spec.layout().compressed() || span.firstWhole() == 0) {
            return span;
        }
        long from = writer.snapshots().neededFrom(span.firstWhole());
        return new TreeSpan(Math.min(span.first(), from), from, span.end(), span.bytes());
    }

    /** Whether the store holds anything before this span, which is the oldest that an answer needs. */
    public boolean storesMoreThan(TreeSpan needed) {
        return header.storedFirst < needed.first() || header.storedFirstWhole < needed.firstWhole();
    }

    /** Removes a few blocks of what lies before this span. */
    public void removeSomeBefore(TreeSpan needed) {
        TreeLayout layout = header.spec.layout();
        SegmentTree tree = backend.tree(layout, nodes);
        long slicesPerTurn = Math.max(layout.block(), Math.min(TURN_SLICES, TURN_CELLS / layout.cells()));
        TreeSpan span = header.span;
        TreeSpan stored = new TreeSpan(header.storedFirst, header.storedFirstWhole, span.end(), span.bytes());
        stored = tree.dropSlicesBefore(stored, Math.min(needed.firstWhole(), stored.firstWhole() + slicesPerTurn));
        stored = tree.dropAllBefore(
                stored, Math.min(Math.min(needed.first(), stored.firstWhole()), stored.first() + slicesPerTurn));
        header.logBytes -= log.drop(store, header.storedFirst, stored.first());
        writer.readings().dropBefore(stored.firstWhole());
        header.storedFirst = stored.first();
        header.storedFirstWhole = stored.firstWhole();
        header.span = new TreeSpan(span.first(), span.firstWhole(), span.end(), stored.bytes());
    }

    public NetworkSpec spec() {
        return header.spec;
    }

    public TreeSpan span() {
        return header.span;
    }

    public HistorySnapshot snapshot() {
        return new HistorySnapshot(
                header.span,
                header.lastExpiredStep,
                Numbers.ints(header.spec.definition().getRanks()));
    }

    public HistoryView view(HistorySnapshot snapshot) {
        return new HistoryView(
                header.spec,
                snapshot,
                header.firstStep,
                log,
                new HistoryView.Counts(
                        header.alerts,
                        header.observedCells
                                < header.span.end() * header.spec.axes().cells(),
                        header.gapsCountedFrom));
    }

    /** The latest step that has or had a slice, or is about to get one; {@link Long#MIN_VALUE} if there is none. */
    public long newestStep() {
        long newest = replay == null
                ? log.newestStep(header.span)
                : Math.max(replay.start().newestStep(), log.newestStep(header.span));
        return Math.max(
                Math.max(newest, revised.last()), header.span.first() > 0 ? header.lastExpiredStep : Long.MIN_VALUE);
    }

    /** The latest step whose slice retention has dropped; {@link Long#MIN_VALUE} if there is none. */
    public long lastAgedStep() {
        TreeSpan span = header.span;
        // Each late record asks for this, and must not read a page of the log.
        if (agedSlices != span.firstWhole()) {
            lastAgedStep = span.firstWhole() > span.first() ? log.step(span.firstWhole() - 1) : header.lastExpiredStep;
            agedSlices = span.firstWhole();
        }
        return agedSlices == 0 ? Long.MIN_VALUE : lastAgedStep;
    }

    /** Whether there are slices in these steps of which retention has left only nodes. */
    public boolean hasAgedSlices(long fromStep, long toStep) {
        TreeSpan aged = new TreeSpan(header.span.first(), header.span.first(), header.span.firstWhole(), 0);
        return log.firstAtOrAfter(fromStep, aged) < log.firstAtOrAfter(toStep, aged);
    }

    public Extent extent() {
        TreeSpan span = header.span;
        if (replay != null) {
            return new Extent(
                    span.first(),
                    replay.start().oldEnd(),
                    replay.start().firstStep(),
                    replay.start().newestStep());
        }
        return new Extent(
                span.first(),
                span.end(),
                span.end() > span.first() ? log.step(span.first()) : Long.MIN_VALUE,
                log.newestStep(span));
    }

    /** About the stored size of what the fill has learnt, with its snapshots. */
    public long fillBytes() {
        return header.spec.fillStateBytes() * (1 + header.snapshots.size());
    }

    /** What is wrong with the scaling or the transform, in words. */
    public List<String> warnings() {
        return Stream.concat(writer.scalingFit().warnings(header).stream(), writer.readings().warning().stream())
                .toList();
    }

    public long heapBytes() {
        return 2L * SliceLog.PAGE_BYTES + writer.heapBytes() + revised.heapBytes() + nodes.heapBytes();
    }

    public void save() {
        writer.save();
        revised.save();
        Optional.ofNullable(replay).ifPresent(Replay::save);
    }

    public void erase() {
        nodes.discardFrom(0);
        writer.erase();
        // The deletion starts at the first slice, and the readings of the one before it are kept too.
        writer.readings().remove(header.storedFirst - 1, header.storedFirst);
        revised.erase();
        Optional.ofNullable(replay).ifPresent(Replay::erase);
        // An append that failed may have written one slice more.
        deletion.add(header.storedFirst, Math.max(header.span.end(), extent().end()) + 1);
    }
}
