package io.tucket.engine.history;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.engine.store.HistorySnapshot;
import io.tucket.engine.store.NetworkStore;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.time.StepClock;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A network's closed steps: it scales, fills and appends them, and drops them as they age. The <em>span</em> is the
 * range of slices that queries can see, and retention shortens it at once. The values before the span are removed from
 * the store later, in turns, once no due answer needs them.
 */
public final class History {
    private static final int TURN_SLICES = 256;
    private static final int TURN_CELLS = 1 << 20;

    private final NetworkHeader header;
    private final NetworkStore store;
    private final Deletion deletion;
    private final SegmentTree tree;
    private final Backend backend;
    private final SliceLog log;
    /** Loaded by the first append, so that a query does not read it. */
    private @Nullable GapFilling filling;

    private boolean appendedSinceSave;

    public History(NetworkHeader header, NetworkStore store, Deletion deletion, Backend backend, NodeStore nodes) {
        this.header = header;
        this.store = store;
        this.deletion = deletion;
        this.backend = backend;
        tree = backend.tree(header.spec.layout(), nodes);
        log = new SliceLog(store::entry, header.spec.axes().cells());
    }

    /** Appends a closed step as the next slice, and returns how many alerts it raised. If this throws, the history is unchanged. */
    public int append(long step, double[] readings) {
        NetworkSpec spec = header.spec;
        if (filling == null) {
            filling = new GapFilling(header, store, backend);
        }
        float[] slice = spec.scaling().apply(readings);
        JunkFilter.Scan scan = filling.fill(spec, slice, step);
        BitSet missing = scan.missing();
        long index = header.span.end();
        deletion.removeThrough(index);
        TreeSpan longer = tree.append(header.span, slice);
        SliceEvents events = filling.learn(spec, slice, scan, index, each -> each == index ? step : stepOf(each));
        header.logBytes += SliceLog.noteTotals(store, index, filling.gapTotals());
        header.logBytes += log.append(store, index, step, sumOfSquares(slice), missing, events);
        header.span = longer;
        GapTotals.add(missing, spec.axes().shape(), filling.gapTotals());
        header.alerts += events.alerts().raised().size();
        for (int cell = missing.nextSetBit(0); cell >= 0; cell = missing.nextSetBit(cell + 1)) {
            // A finite reading is missing only if its scaled value overflows float32. It counts as infinite.
            header.infinite += Double.isFinite(readings[cell]) ? 1 : 0;
        }
        header.observedCells += slice.length - missing.cardinality();
        header.firstStep = index == 0 ? step : header.firstStep;
        appendedSinceSave = true;
        return events.alerts().raised().size();
    }

    /** The step of a slice. If retention has dropped the slice, this assumes that no step was skipped since. */
    private long stepOf(long index) {
        long known = Math.min(Math.max(index, header.span.first()), header.span.end() - 1);
        return log.step(known) - (known - index);
    }

    private static double sumOfSquares(float[] slice) {
        double sum = 0;
        for (float value : slice) {
            sum += (double) value * value;
        }
        return sum;
    }

    /** Applies the retention if the last append completed a block, since retention drops only whole blocks. */
    public void applyRetentionAfterAppend() {
        if (header.span.end() % header.spec.layout().block() == 0) {
            applyRetention();
        }
    }

    public void applyRetention() {
        TreeSpan span = header.span;
        long first = Math.max(span.first(), firstBlockYoungerThan(header.spec.fullAge()));
        long firstWhole = Math.max(Math.max(span.firstWhole(), first), firstBlockYoungerThan(header.spec.sliceAge()));
        if (first > span.first()) {
            header.lastExpiredStep = log.step(first - 1);
        }
        header.span = new TreeSpan(first, firstWhole, span.end(), span.bytes());
    }

    private long firstBlockYoungerThan(@Nullable RetentionAge age) {
        StepClock clock = header.spec.clock();
        if (age == null || header.span.end() == 0) {
            return 0;
        }
        long index = age.inSlices() || clock == null
                ? Math.max(0, header.span.end() - age.amount())
                : log.firstAtOrAfter(clock.stepOf(clock.startOf(newestStep() + 1) - age.amount()), header.span);
        return index & -header.spec.layout().block();
    }

    /** Whether the store holds anything before this span, which is the oldest that an answer needs. */
    public boolean storesMoreThan(TreeSpan needed) {
        return header.storedFirst < needed.first() || header.storedFirstWhole < needed.firstWhole();
    }

    /** Removes a few blocks of what lies before this span. */
    public void removeSomeBefore(TreeSpan needed) {
        TreeLayout layout = header.spec.layout();
        long slicesPerTurn = Math.max(layout.block(), Math.min(TURN_SLICES, TURN_CELLS / layout.cells()));
        TreeSpan span = header.span;
        TreeSpan stored = new TreeSpan(header.storedFirst, header.storedFirstWhole, span.end(), span.bytes());
        stored = tree.dropSlicesBefore(stored, Math.min(needed.firstWhole(), stored.firstWhole() + slicesPerTurn));
        stored = tree.dropAllBefore(
                stored, Math.min(Math.min(needed.first(), stored.firstWhole()), stored.first() + slicesPerTurn));
        header.logBytes -= log.drop(store, header.storedFirst, stored.first());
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

    public long newestStep() {
        return log.newestStep(header.span);
    }

    public long heapBytes() {
        return 2L * SliceLog.PAGE_BYTES + (filling == null ? 0 : header.spec.fillHeapBytes());
    }

    public void save() {
        if (appendedSinceSave && filling != null) {
            filling.save();
            log.save(store);
        }
        appendedSinceSave = false;
    }

    public void erase() {
        GapFilling.erase(header.spec.axes().cells(), store);
        // An append that failed may have written one slice more.
        deletion.add(header.storedFirst, header.span.end() + 1);
    }
}
