package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.api.Padding;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A network's open steps, by number, and the latest time that it has taken. A stored step is read when it is needed. */
final class OpenSteps {
    private static final int PLACE_BYTES = 128;
    private static final int MOST_SPARE_BYTES = 1 << 18;

    /** What is known of an open step without loading it. The serial number is part of the keys of its chunks. */
    private static final class StepInfo {
        final long number;
        final long serial;
        int storedChunks;
        long bytes;
        boolean changed;

        @Nullable
        OpenStep loaded;

        StepInfo(long number, long serial) {
            this.number = number;
            this.serial = serial;
        }
    }

    private final NetworkStore store;
    private final TreeMap<Long, StepInfo> places = new TreeMap<>();
    private long latestTime = Long.MIN_VALUE;
    private long nextSerial;
    private long bytes;
    private long loadedBytes;
    /** The step that closed last. A step that then opens alone takes over its arrays, instead of growing its own. */
    private @Nullable OpenStep closed;

    /** The room in the arrays that are handed on. It still counts while the next step has them. */
    private long spareBytes;

    /** The step that was kept last. Most readings are for that one, so they need no search. */
    private @Nullable StepInfo recent;

    private boolean changed;

    OpenSteps(NetworkStore store) {
        this.store = store;
        byte[] stored = store.entry(Keys.OPEN_STEPS);
        if (stored == null) {
            return;
        }
        Entries.StepList list = StoredLayout.stepList(stored);
        latestTime = list.latestTime();
        for (Map.Entry<Long, Entries.StepChunk> whole : list.format1Steps()) {
            OpenStep step = new OpenStep();
            step.addChunk(whole.getValue());
            keep(whole.getKey(), step);
        }
        for (Entries.ListedStep listed : list.steps()) {
            StepInfo place = new StepInfo(listed.number(), listed.serial());
            place.storedChunks = listed.chunks();
            place.bytes = listed.bytes();
            places.put(listed.number(), place);
            nextSerial = Math.max(nextSerial, place.serial + 1);
            bytes += place.bytes;
        }
    }

    /** The step of this number, or a new one. After changing it, call {@link #keep}. */
    OpenStep get(long number) {
        StepInfo place = find(number);
        if (place == null) {
            OpenStep step = closed != null ? closed.emptied() : new OpenStep();
            closed = null;
            return step;
        }
        if (place.loaded == null) {
            place.loaded = OpenStep.load(store, place.serial, place.storedChunks);
            loadedBytes += place.bytes;
        }
        return place.loaded;
    }

    private @Nullable StepInfo find(long number) {
        return recent != null && recent.number == number ? recent : places.get(number);
    }

    void keep(long number, OpenStep step) {
        StepInfo place = find(number);
        if (place == null) {
            place = new StepInfo(number, nextSerial++);
            places.put(number, place);
        }
        recent = place;
        long growth = step.heapBytes() - place.bytes;
        bytes += growth;
        loadedBytes += growth;
        place.bytes += growth;
        place.loaded = step;
        place.changed = true;
        changed = true;
    }

    void remove(long number) {
        StepInfo place = requireNonNull(places.remove(number));
        recent = null;
        bytes -= place.bytes;
        loadedBytes -= place.loaded == null ? 0 : place.bytes;
        spareBytes = place.loaded == null || !places.isEmpty() ? 0 : place.loaded.roomBytes();
        spareBytes = spareBytes > MOST_SPARE_BYTES ? 0 : spareBytes;
        closed = spareBytes == 0 ? null : place.loaded;
        changed = true;
        removeChunks(place, 0);
    }

    void advanceTo(long time) {
        changed |= time > latestTime;
        latestTime = Math.max(latestTime, time);
    }

    /** Takes the latest time back, after the steps that it came from have been withdrawn. */
    void rewindTo(long time) {
        changed |= time < latestTime;
        latestTime = Math.min(latestTime, time);
    }

    /** Takes out what is withdrawn, and returns whether there was anything. */
    boolean withdraw(WithdrawnSteps withdrawn, int cellCount) {
        int[] chosen = withdrawn.cells();
        BitSet cells = new BitSet();
        Arrays.stream(chosen == null ? new int[0] : chosen).forEach(cells::set);
        boolean any = false;
        for (long number : List.copyOf(numbers().subSet(withdrawn.from(), withdrawn.to()))) {
            if (chosen == null) {
                remove(number);
                any = true;
            } else {
                OpenStep step = get(number);
                any |= step.withdraw(cells, cellCount);
                keep(number, step);
            }
        }
        return any;
    }

    /** Numbers the cells as a network that has grown does. */
    void pad(Padding padding) {
        for (long number : numbers()) {
            OpenStep step = get(number);
            step.pad(padding);
            keep(number, step);
        }
    }

    long latestTime() {
        return latestTime;
    }

    boolean isEmpty() {
        return places.isEmpty();
    }

    long first() {
        return places.firstKey();
    }

    NavigableSet<Long> numbers() {
        return places.navigableKeySet();
    }

    /** The heap that all steps take when they are loaded. */
    long bytes() {
        return bytes;
    }

    long heapBytes() {
        return Math.max(loadedBytes, spareBytes) + (long) PLACE_BYTES * places.size();
    }

    void save() {
        if (!changed) {
            return;
        }
        List<Entries.ListedStep> listed = new ArrayList<>();
        places.forEach((number, place) -> {
            if (place.changed) {
                int chunks = requireNonNull(place.loaded).save(store, place.serial);
                removeChunks(place, chunks);
                place.storedChunks = chunks;
                place.changed = false;
            }
            listed.add(new Entries.ListedStep(number, place.serial, place.storedChunks, place.bytes));
        });
        store.putEntry(Keys.OPEN_STEPS, StoredLayout.encode(new Entries.StepList(latestTime, listed, List.of())));
        changed = false;
    }

    void erase() {
        places.values().forEach(place -> removeChunks(place, 0));
        store.removeEntry(Keys.OPEN_STEPS);
    }

    private void removeChunks(StepInfo place, int first) {
        for (int chunk = first; chunk < place.storedChunks; chunk++) {
            store.removeEntry(Keys.openStep(place.serial, chunk));
        }
    }
}
