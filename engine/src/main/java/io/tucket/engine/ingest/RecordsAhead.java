package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.engine.store.EntryList;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Axes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The records that lie ahead of the {@link StationProgress} and wait to be seconded, in order of time. */
final class RecordsAhead {
    private record SortKey(long time, long key) {}

    private static final Comparator<SortKey> BY_TIME =
            Comparator.comparingLong(SortKey::time).thenComparingLong(SortKey::key);

    private final EntryList entries;
    private final NavigableMap<SortKey, TimedRecord> all = new TreeMap<>(BY_TIME);
    private final Map<Integer, NavigableMap<SortKey, TimedRecord>> byStation = new TreeMap<>();
    private long heapBytes;

    RecordsAhead(NetworkStore store, Axes axes) {
        entries = new EntryList(store, Keys.RECORDS_AHEAD);
        byte[] stored = store.entry(Keys.RECORDS_AHEAD);
        if (stored != null) {
            entries.load(stored, (key, entry) -> insert(key, TimedRecord.of(StoredLayout.recordAhead(entry), axes)));
        }
    }

    void add(TimedRecord timed) {
        insert(entries.add(() -> StoredLayout.encode(timed.toEntry())), timed);
    }

    private void insert(long key, TimedRecord timed) {
        SortKey place = new SortKey(timed.time(), key);
        all.put(place, timed);
        byStation
                .computeIfAbsent(timed.station(), _station -> new TreeMap<>(BY_TIME))
                .put(place, timed);
        heapBytes += timed.heapBytes();
    }

    /**
     * Finds the records that could second this one: each station's nearest record before it and its nearest after it. A
     * record of the same time counts only if it is from another station.
     */
    List<TimedRecord> neighbours(TimedRecord timed) {
        SortKey first = new SortKey(timed.time(), Long.MIN_VALUE);
        SortKey last = new SortKey(timed.time(), Long.MAX_VALUE);
        List<TimedRecord> found = new ArrayList<>();
        byStation.forEach((station, records) -> Stream.of(
                        records.lowerEntry(first), records.higherEntry(station == timed.station() ? last : first))
                .filter(Objects::nonNull)
                .forEach(entry -> found.add(entry.getValue())));
        return found;
    }

    /** Removes the earliest records while they match. Each is passed on before the next is tested. */
    void takeEarliest(Predicate<TimedRecord> chosen, Consumer<TimedRecord> to) {
        while (!all.isEmpty() && chosen.test(all.firstEntry().getValue())) {
            to.accept(remove(all.firstKey()));
        }
    }

    /** Removes the latest records while they match, and returns them in order of time. */
    Collection<TimedRecord> takeLatest(Predicate<TimedRecord> chosen) {
        Deque<TimedRecord> taken = new ArrayDeque<>();
        while (!all.isEmpty() && chosen.test(all.lastEntry().getValue())) {
            taken.addFirst(remove(all.lastKey()));
        }
        return taken;
    }

    private TimedRecord remove(SortKey place) {
        TimedRecord timed = requireNonNull(all.remove(place));
        NavigableMap<SortKey, TimedRecord> ofStation = requireNonNull(byStation.get(timed.station()));
        ofStation.remove(place);
        if (ofStation.isEmpty()) {
            byStation.remove(timed.station());
        }
        entries.remove(place.key());
        heapBytes -= timed.heapBytes();
        return timed;
    }

    /** Looks the cells up again, after the network has grown. */
    void renumber(Axes axes) {
        all.replaceAll((_place, timed) -> TimedRecord.of(timed.toEntry(), axes));
        byStation.values().forEach(records -> records.replaceAll((place, _timed) -> all.get(place)));
    }

    Collection<TimedRecord> all() {
        return all.values();
    }

    long heapBytes() {
        return heapBytes;
    }

    void save() {
        entries.save();
    }

    void erase() {
        entries.erase();
    }
}
