package io.tucket.engine.network;

import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.tree.SegmentTree;
import io.tucket.core.internal.tree.TreeSpan;
import io.tucket.engine.store.Keys;
import io.tucket.engine.store.NetworkStore;
import io.tucket.wire.StepClock;
import io.tucket.wire.TimeLabels;
import io.tucket.wire.Times;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A network's closed steps: it scales, fills and appends them, and drops them as they age. */
public final class History {
    private final Head head;
    private final NetworkStore store;
    private final SegmentTree tree;
    private final SliceLog log;
    /** Loaded by the first append, so that a query does not read it. */
    private @Nullable Filler filler;

    private boolean appendedSinceSave;

    History(Head head, NetworkStore store, SegmentTree tree) {
        this.head = head;
        this.store = store;
        this.tree = tree;
        log = new SliceLog(store, head.spec.axes().cells());
    }

    void append(long step, double[] readings) {
        NetworkSpec spec = head.spec;
        if (filler == null) {
            filler = new Filler(readings.length, store.entry(Keys.FILL));
        }
        float[] slice = spec.scaling().apply(readings);
        BitSet missing = filler.fill(
                slice, step, spec.axes().features(), spec.definition().getFillSteps());
        for (int cell = missing.nextSetBit(0); cell >= 0; cell = missing.nextSetBit(cell + 1)) {
            // Too large for float32 once scaled.
            head.infinite += Double.isFinite(readings[cell]) ? 1 : 0;
        }
        long index = head.span.end();
        head.span = tree.append(head.span, slice);
        head.logBytes += log.append(index, step, ScalarKernels.exactSumOfSquares(slice, 0, slice.length), missing);
        head.observedCells += slice.length - missing.cardinality();
        head.firstStep = index == 0 ? step : head.firstStep;
        appendedSinceSave = true;
        if (head.span.end() % spec.layout().block() == 0) {
            applyRetention();
        }
    }

    void applyRetention() {
        head.span = tree.dropSlicesBefore(head.span, firstYoungerThan(head.spec.sliceAge()));
        long before = head.span.first();
        head.span = tree.dropAllBefore(head.span, firstYoungerThan(head.spec.fullAge()));
        if (head.span.first() > before) {
            head.lastExpiredStep = log.step(head.span.first() - 1);
            head.logBytes -= log.drop(before, head.span.first());
        }
    }

    private long firstYoungerThan(@Nullable Age age) {
        StepClock clock = head.spec.clock();
        if (age == null || head.span.end() == 0) {
            return 0;
        }
        if (age.inSlices() || clock == null) {
            return Math.max(0, head.span.end() - age.amount());
        }
        return log.firstAtOrAfter(clock.stepOf(clock.startOf(newestStep() + 1) - age.amount()), head.span);
    }

    public NetworkSpec spec() {
        return head.spec;
    }

    public SegmentTree tree() {
        return tree;
    }

    public TreeSpan span() {
        return head.span;
    }

    public SliceLog log() {
        return log;
    }

    /** Below every step when there is no slice yet. */
    public long newestStep() {
        return head.span.end() == 0 ? Long.MIN_VALUE : log.step(head.span.end() - 1);
    }

    /** Whether retention has taken slices from among these steps. */
    public boolean hasExpired(long fromStep, long toStep) {
        return head.span.first() > 0 && fromStep <= head.lastExpiredStep && toStep > head.firstStep;
    }

    /** When a slice starts; null with no clock. */
    public @Nullable String startText(long index) {
        return text(log.step(index));
    }

    /** When the slice before this index ends; null with no clock. */
    public @Nullable String endText(long index) {
        return text(log.step(index - 1) + 1);
    }

    private @Nullable String text(long step) {
        StepClock clock = head.spec.clock();
        return clock == null ? null : Times.format(clock.startOf(step), clock.zone());
    }

    /** When each of these slices starts; none with no clock. */
    public List<String> labels(LongStream indices) {
        StepClock clock = head.spec.clock();
        return clock == null
                ? List.of()
                : TimeLabels.of(
                        indices.map(index -> clock.startOf(log.step(index))).toArray(), clock.zone());
    }

    long heapBytes() {
        return 2L * SliceLog.PAGE_BYTES
                + (filler == null
                        ? 0
                        : (long) Filler.BYTES_PER_CELL * head.spec.axes().cells());
    }

    void save() {
        if (appendedSinceSave && filler != null) {
            store.putEntry(Keys.FILL, filler.toBytes());
            log.save();
        }
        appendedSinceSave = false;
    }
}
