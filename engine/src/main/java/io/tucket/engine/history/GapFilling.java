package io.tucket.engine.history;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.Padding;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.engine.store.Entries.TrackerHead;
import io.tucket.engine.store.Entries.ValuesSeen;
import io.tucket.engine.store.FillLayout;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fills a network's slices by its rule, which is the tracker or the {@link LastValueFiller}, and keeps junk from both.
 * When a definition changes the rule, the next slice starts the new one afresh and erases the old one's state.
 */
final class GapFilling {
    private final NetworkStore store;
    private final Backend backend;
    /** The shape of the slices that it takes, which lacks the rows that have had no reading since they were added. */
    private int[] shape;

    private JunkFilter junk;
    /** The cells that have never had a reading. */
    private BitSet unseen = new BitSet();

    private long[] gapTotals;
    private ScalingFit fit;
    private @Nullable SliceTracker tracker;
    private @Nullable LastValueFiller lastValues;
    /** Whether the rule that is not in use may have left state behind. */
    private boolean mayHaveSwitched;

    /** One that has learnt nothing. */
    GapFilling(NetworkHeader header, NetworkStore store, Backend backend, int[] shape) {
        this.store = store;
        this.backend = backend;
        this.shape = shape;
        junk = new JunkFilter(shape[shape.length - 1], readings(header));
        gapTotals = new long[GapTotals.length(shape)];
        fit = ScalingFit.of(shape[shape.length - 1]);
        unseen.set(0, Limits.cells(shape));
    }

    /** The scaling is looked up at each call, because it gains a feature when the network does. */
    private static JunkFilter.Readings readings(NetworkHeader header) {
        return (value, feature) -> header.spec.scaling().featureReading(value, feature);
    }

    static GapFilling load(NetworkHeader header, NetworkStore store, Backend backend) {
        byte[] stored = store.entry(Keys.VALUES_SEEN);
        ValuesSeen seen = stored == null ? null : FillLayout.valuesSeen(stored);
        GapFilling filling = new GapFilling(header, store, backend, seen == null ? header.firstShape() : seen.shape());
        if (seen != null) {
            filling.junk = new JunkFilter(seen.junk(), readings(header));
            filling.unseen = seen.unseen();
            filling.gapTotals = seen.gapTotals();
            filling.fit = new ScalingFit(seen.counts(), seen.squares());
        } else if (header.span.end() > 0) {
            // Only format 1 has slices and no such entry.
            LastValueFiller lastValues = new LastValueFiller(Limits.cells(filling.shape), store);
            filling.lastValues = lastValues;
            filling.unseen = lastValues.unseen();
            lastValues.forgetJunk(filling.junk);
        }
        return filling;
    }

    /** The stored measure of the scaling, which is read without all else. */
    static ScalingFit storedFit(NetworkStore store) {
        byte[] stored = store.entry(Keys.VALUES_SEEN);
        ValuesSeen seen = stored == null ? null : FillLayout.valuesSeen(stored);
        return seen == null ? ScalingFit.of(0) : new ScalingFit(seen.counts(), seen.squares());
    }

    int[] shape() {
        return shape;
    }

    ScalingFit fit() {
        return fit;
    }

    /** Takes larger slices from this index on. */
    void growTo(int[] larger, long index) {
        Padding padding = new Padding(shape, larger);
        if (padding.addsNothing()) {
            return;
        }
        if (tracker == null && StoredTracker.head(store) != null) {
            loadTracker();
        }
        if (lastValues == null && store.entry(Keys.fill(0)) != null) {
            loadLastValues();
        }
        LastValueFiller largerLastValues = lastValues == null ? null : lastValues.padded(padding);
        tracker = tracker == null ? null : tracker.padded(padding);
        lastValues = largerLastValues;
        junk = junk.padded(padding);
        unseen = padding.withAdded(unseen);
        gapTotals = GapTotals.reshaped(gapTotals, index, shape, larger);
        fit = fit.padded(larger[larger.length - 1]);
        shape = larger;
    }

    private SliceTracker loadTracker() {
        if (tracker == null) {
            tracker = StoredTracker.load(backend.tracker(shape), store);
            mayHaveSwitched = true;
        }
        return tracker;
    }

    private LastValueFiller loadLastValues() {
        if (lastValues == null) {
            lastValues = new LastValueFiller(Limits.cells(shape), store);
            mayHaveSwitched = true;
        }
        return lastValues;
    }

    /** The episodes that the tracker follows; none if there is no tracker. */
    List<Episode> ongoing() {
        TrackerHead stored = tracker == null ? StoredTracker.head(store) : null;
        return tracker != null ? tracker.ongoing() : stored != null ? stored.ongoing() : List.of();
    }

    /** Replaces each value that is not finite. Nothing is learnt yet, so the slice may still be given up. */
    JunkFilter.Scan fill(NetworkSpec spec, float[] slice, long step) {
        JunkFilter.Scan scan = junk.scan(slice);
        if (spec.isTracked()) {
            loadTracker().fill(slice, scan);
        } else {
            loadLastValues().fill(slice, scan, step, spec.definition().getFillSteps());
        }
        return scan;
    }

    /** Learns from the slice that was last filled, and returns what the {@link SliceLog} is to keep of that. */
    SliceEvents learn(NetworkSpec spec, float[] slice, JunkFilter.Scan scan, long index, LongUnaryOperator steps) {
        boolean startsPage = index % SliceLog.PAGE_SLICES == 0;
        List<Episode> ongoing = List.of();
        SliceTracker.Events alerts;
        if (spec.isTracked()) {
            ongoing = startsPage ? requireNonNull(tracker).ongoing() : ongoing;
            alerts = requireNonNull(tracker).learn(slice, scan, index, spec.sensitivity(), steps);
            if (mayHaveSwitched || lastValues != null) {
                LastValueFiller.erase(slice.length, store);
                lastValues = null;
            }
        } else {
            requireNonNull(lastValues).update(slice, scan.unusable(), steps.applyAsLong(index));
            alerts = new SliceTracker.Events(
                    mayHaveSwitched || tracker != null ? stopTracker(index) : List.of(), List.of());
        }
        mayHaveSwitched = false;
        junk.accept(scan);
        fit.add(slice, scan, index);
        int unseenBefore = unseen.cardinality();
        unseen.and(scan.missing());
        boolean showsUnseen = startsPage ? !unseen.isEmpty() : unseen.cardinality() != unseenBefore;
        return new SliceEvents(
                ongoing.isEmpty() ? null : ongoing, showsUnseen ? (BitSet) unseen.clone() : null, alerts);
    }

    /** Erases the tracker, and ends the episodes that it was following. */
    private List<Episode.End> stopTracker(long index) {
        List<Episode> ongoing = ongoing();
        if (StoredTracker.head(store) != null) {
            StoredTracker.erase(store);
        }
        tracker = null;
        return ongoing.stream()
                .map(episode -> new Episode.End(episode.key(), index))
                .toList();
    }

    /** The running {@link GapTotals}, which the caller adds to. */
    long[] gapTotals() {
        return gapTotals;
    }

    void setGapTotals(long[] totals) {
        gapTotals = totals;
    }

    void save() {
        store.putEntry(
                Keys.VALUES_SEEN,
                FillLayout.encode(new ValuesSeen(junk.state(), unseen, gapTotals, shape, fit.counts(), fit.squares())));
        if (tracker != null) {
            StoredTracker.save(tracker, store);
        }
        if (lastValues != null) {
            lastValues.save(store);
        }
    }

    /** The keys under which it may have saved anything. */
    static long[] keys(int cells, LongFunction<byte @Nullable []> entries) {
        return Stream.of(
                        LongStream.of(Keys.VALUES_SEEN),
                        StoredTracker.keys(entries.apply(Keys.TRACKER)),
                        LastValueFiller.keys(cells))
                .flatMapToLong(keys -> keys)
                .toArray();
    }

    static void erase(int cells, NetworkStore store) {
        Arrays.stream(keys(cells, store::entry)).forEach(store::removeEntry);
    }
}
