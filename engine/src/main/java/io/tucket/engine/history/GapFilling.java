package io.tucket.engine.history;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.engine.store.Entries.TrackerHead;
import io.tucket.engine.store.Entries.ValuesSeen;
import io.tucket.engine.store.FillLayout;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Fills a network's slices by its rule, which is the tracker or the {@link LastValueFiller}, and keeps junk from both.
 * When a definition changes the rule, the next slice starts the new one afresh and erases the old one's state.
 */
final class GapFilling {
    private final NetworkStore store;
    private final Backend backend;
    private final JunkFilter junk;
    /** The cells that have never had a reading. */
    private final BitSet unseen;

    private final long[] gapTotals;
    private @Nullable SliceTracker tracker;
    private @Nullable LastValueFiller lastValues;
    /** Whether the rule that is not in use may have left state behind. */
    private boolean mayHaveSwitched;

    GapFilling(NetworkHeader header, NetworkStore store, Backend backend) {
        this.store = store;
        this.backend = backend;
        byte[] stored = store.entry(Keys.VALUES_SEEN);
        if (stored != null) {
            ValuesSeen seen = FillLayout.valuesSeen(stored);
            junk = new JunkFilter(seen.junk(), header.spec.scaling()::reading);
            unseen = seen.unseen();
            gapTotals = seen.gapTotals();
            return;
        }
        int cells = header.spec.axes().cells();
        junk = new JunkFilter(header.spec.axes().features(), header.spec.scaling()::reading);
        gapTotals = new long[GapTotals.length(header.spec.axes().shape())];
        if (header.span.end() == 0) {
            unseen = new BitSet();
            unseen.set(0, cells);
        } else {
            // Only format 1 has slices and no such entry.
            lastValues = new LastValueFiller(cells, store);
            unseen = lastValues.unseen();
            lastValues.forgetJunk(junk);
        }
    }

    /** Replaces each value that is not finite. Nothing is learnt yet, so the slice may still be given up. */
    JunkFilter.Scan fill(NetworkSpec spec, float[] slice, long step) {
        JunkFilter.Scan scan = junk.scan(slice);
        if (spec.isTracked()) {
            if (tracker == null) {
                tracker = StoredTracker.load(backend.tracker(spec.axes().shape()), store);
                mayHaveSwitched = true;
            }
            tracker.fill(slice, scan);
        } else {
            if (lastValues == null) {
                lastValues = new LastValueFiller(slice.length, store);
                mayHaveSwitched = true;
            }
            lastValues.fill(slice, scan, step, spec.definition().getFillSteps());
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
        int unseenBefore = unseen.cardinality();
        unseen.and(scan.missing());
        boolean showsUnseen = startsPage ? !unseen.isEmpty() : unseen.cardinality() != unseenBefore;
        return new SliceEvents(
                ongoing.isEmpty() ? null : ongoing, showsUnseen ? (BitSet) unseen.clone() : null, alerts);
    }

    /** Erases the tracker, and ends the episodes that it was following. */
    private List<Episode.End> stopTracker(long index) {
        TrackerHead stored = StoredTracker.head(store);
        List<Episode> ongoing = tracker != null ? tracker.ongoing() : stored != null ? stored.ongoing() : List.of();
        if (stored != null) {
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

    void save() {
        store.putEntry(Keys.VALUES_SEEN, FillLayout.encode(new ValuesSeen(junk.state(), unseen, gapTotals)));
        if (tracker != null) {
            StoredTracker.save(tracker, store);
        }
        if (lastValues != null) {
            lastValues.save(store);
        }
    }

    static void erase(int cells, NetworkStore store) {
        store.removeEntry(Keys.VALUES_SEEN);
        StoredTracker.erase(store);
        LastValueFiller.erase(cells, store);
    }
}
