package io.tucket.engine.history;

import io.tucket.core.internal.api.SliceTracker;
import io.tucket.engine.store.Entries.TrackerHead;
import io.tucket.engine.store.Entries.TrackerPage;
import io.tucket.engine.store.FillLayout;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Moves a tracker's state to and from the store. It goes in pages, so that little is copied at a time. */
final class StoredTracker {
    /** A page holds up to this many numbers of each of the tracker's arrays. */
    private static final int PAGE_LENGTH = 1 << 16;

    private StoredTracker() {}

    static @Nullable TrackerHead head(NetworkStore store) {
        byte[] stored = store.entry(Keys.TRACKER);
        return stored == null ? null : FillLayout.trackerHead(stored);
    }

    /** Gives a new tracker the stored state, if there is one. */
    static SliceTracker load(SliceTracker tracker, NetworkStore store) {
        TrackerHead head = head(store);
        if (head == null) {
            return tracker;
        }
        // A new tracker's state has arrays of the right lengths to read into.
        SliceTracker.State state = tracker.state(head.added(), head.waiting());
        for (int number = 0; number < head.pages(); number++) {
            TrackerPage page = FillLayout.trackerPage(store.requiredEntry(Keys.trackerPage(number)));
            for (int array = 0; array < page.measures().size(); array++) {
                float[] part = page.measures().get(array);
                float[] whole = state.measures().get(array);
                System.arraycopy(part, 0, whole, start(number, whole.length), part.length);
            }
            for (int array = 0; array < page.counters().size(); array++) {
                short[] part = page.counters().get(array);
                short[] whole = state.counters().get(array);
                System.arraycopy(part, 0, whole, start(number, whole.length), part.length);
            }
        }
        tracker.restore(new SliceTracker.State(
                head.added(), head.waiting(), state.measures(), state.counters(), head.ongoing()));
        return tracker;
    }

    static void save(SliceTracker tracker, NetworkStore store) {
        SliceTracker.State state = tracker.state();
        int longest =
                state.measures().stream().mapToInt(array -> array.length).max().orElseThrow();
        int pages = (longest - 1) / PAGE_LENGTH + 1;
        removePagesFrom(pages, store);
        IntStream.range(0, pages)
                .forEach(number -> store.putEntry(Keys.trackerPage(number), FillLayout.encode(page(state, number))));
        store.putEntry(
                Keys.TRACKER,
                FillLayout.encode(new TrackerHead(state.added(), state.waiting(), pages, state.ongoing())));
    }

    private static TrackerPage page(SliceTracker.State state, int number) {
        List<float[]> measures = state.measures().stream()
                .map(array -> Arrays.copyOfRange(array, start(number, array.length), start(number + 1, array.length)))
                .toList();
        List<short[]> counters = state.counters().stream()
                .map(array -> Arrays.copyOfRange(array, start(number, array.length), start(number + 1, array.length)))
                .toList();
        return new TrackerPage(measures, counters);
    }

    private static int start(int page, int length) {
        return (int) Math.min(length, (long) page * PAGE_LENGTH);
    }

    /** The keys of the tracker whose first entry this is. */
    static LongStream keys(byte @Nullable [] head) {
        return head == null
                ? LongStream.empty()
                : LongStream.concat(
                        LongStream.of(Keys.TRACKER),
                        IntStream.range(0, FillLayout.trackerHead(head).pages()).mapToLong(Keys::trackerPage));
    }

    static void erase(NetworkStore store) {
        removePagesFrom(0, store);
        store.removeEntry(Keys.TRACKER);
    }

    private static void removePagesFrom(int first, NetworkStore store) {
        TrackerHead head = head(store);
        for (int number = first; head != null && number < head.pages(); number++) {
            store.removeEntry(Keys.trackerPage(number));
        }
    }
}
