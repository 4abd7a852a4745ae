package io.tucket.engine.store;

import io.tucket.core.Alert;
import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.engine.store.Entries.TrackerHead;
import io.tucket.engine.store.Entries.TrackerPage;
import io.tucket.engine.store.Entries.ValuesSeen;
import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The part of the {@link StoredLayout} that holds what is known about gaps and alerts. Format 1 has none of it.
 *
 * <pre>
 * state "entries" of a network, under the key (kind, index)
 *  13  0              values seen: least, most, list of (cell, suspect value), unseen, gap totals, shape,
 *                     counts and sums of squares of the features
 *  14  0              tracker: added, waiting, pages, list of episode
 *  14  1 and up       a page of the tracker: list of measures, list of counters
 *  15  slice          events: ongoing list of episode?, unseen?, ended list of (key, toIndex), raised list of episode
 *  16  slice / 32     gap totals before that slice: one count for each row of each mode
 * parts of the above
 *     episode         type, cell, fromIndex, raisedIndex, value, expected, score, fromStep, raisedStep
 * </pre>
 */
public final class FillLayout {
    private static final int EPISODE_BYTES = 64;

    private FillLayout() {}

    public static byte[] encode(ValuesSeen value) {
        EntryWriter out = new EntryWriter(8L * value.gapTotals().length);
        out.floats(value.junk().least());
        out.floats(value.junk().most());
        out.list(value.junk().suspects().entrySet(), suspect -> {
            out.int32(suspect.getKey());
            out.float64(suspect.getValue());
        });
        out.bytes(value.unseen().toByteArray());
        out.longs(value.gapTotals());
        out.ints(value.shape());
        out.longs(value.counts());
        out.doubles(value.squares());
        return out.toBytes();
    }

    public static ValuesSeen valuesSeen(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        float[] least = in.floats();
        float[] most = in.floats();
        NavigableMap<Integer, Float> suspects = new TreeMap<>();
        for (int left = in.int32(); left > 0; left--) {
            suspects.put(in.int32(), (float) in.float64());
        }
        return new ValuesSeen(
                new JunkFilter.State(least, most, suspects),
                BitSet.valueOf(in.bytes()),
                in.longs(),
                in.ints(),
                in.longs(),
                in.doubles());
    }

    public static byte[] encode(TrackerHead value) {
        EntryWriter out = new EntryWriter((long) EPISODE_BYTES * value.ongoing().size());
        out.int64(value.added());
        out.int32(value.waiting());
        out.int32(value.pages());
        out.list(value.ongoing(), episode -> write(episode, out));
        return out.toBytes();
    }

    public static TrackerHead trackerHead(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new TrackerHead(in.int64(), in.int32(), in.int32(), in.list(() -> episode(in)));
    }

    public static byte[] encode(TrackerPage value) {
        EntryWriter out = new EntryWriter(value.measures().stream()
                        .mapToLong(each -> 4 + 4L * each.length)
                        .sum()
                + value.counters().stream()
                        .mapToLong(each -> 4 + 2L * each.length)
                        .sum());
        out.list(value.measures(), out::floats);
        out.list(value.counters(), out::shorts);
        return out.toBytes();
    }

    public static TrackerPage trackerPage(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new TrackerPage(in.list(in::floats), in.list(in::shorts));
    }

    public static byte[] encode(SliceEvents value) {
        EntryWriter out =
                new EntryWriter((long) EPISODE_BYTES * value.alerts().raised().size());
        out.optional(value.ongoing(), ongoing -> out.list(ongoing, episode -> write(episode, out)));
        out.optional(value.unseen(), unseen -> out.bytes(unseen.toByteArray()));
        out.list(value.alerts().ended(), end -> {
            out.int64(end.key());
            out.int64(end.toIndex());
        });
        out.list(value.alerts().raised(), episode -> write(episode, out));
        return out.toBytes();
    }

    public static SliceEvents sliceEvents(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new SliceEvents(
                in.optional(() -> in.list(() -> episode(in))),
                in.optional(() -> BitSet.valueOf(in.bytes())),
                new SliceTracker.Events(
                        in.list(() -> new Episode.End(in.int64(), in.int64())), in.list(() -> episode(in))));
    }

    public static byte[] encodeGapTotals(long[] totals) {
        EntryWriter out = new EntryWriter((long) Long.BYTES * totals.length);
        out.longs(totals);
        return out.toBytes();
    }

    public static long[] gapTotals(byte[] bytes) {
        return new EntryReader(bytes).longs();
    }

    private static void write(Episode value, EntryWriter out) {
        Alert alert = value.alert();
        out.int32(Episode.code(alert.type()));
        out.int32(alert.cell());
        out.int64(alert.fromIndex());
        out.int64(alert.raisedIndex());
        out.float64(alert.value());
        out.float64(alert.expected());
        out.float64(alert.score());
        out.int64(value.fromStep());
        out.int64(value.raisedStep());
    }

    private static Episode episode(EntryReader in) {
        return new Episode(
                new Alert(
                        Episode.type(in.int32()),
                        in.int32(),
                        in.int64(),
                        in.int64(),
                        in.float64(),
                        in.float64(),
                        in.float64()),
                in.int64(),
                in.int64());
    }
}
