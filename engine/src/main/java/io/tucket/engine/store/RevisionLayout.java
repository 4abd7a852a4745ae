package io.tucket.engine.store;

import io.tucket.engine.store.Entries.Amended;
import io.tucket.engine.store.Entries.KeptReadings;
import io.tucket.engine.store.Entries.LateChunk;
import io.tucket.engine.store.Entries.LateRun;
import io.tucket.engine.store.Entries.LateStep;
import io.tucket.engine.store.Entries.LateSteps;
import io.tucket.engine.store.Entries.PendingWithdrawal;
import io.tucket.engine.store.Entries.ReplayProgress;
import io.tucket.engine.store.Entries.ReplayStart;
import io.tucket.engine.store.Entries.Rounds;
import io.tucket.engine.store.Entries.ShapeFrom;
import io.tucket.engine.store.Entries.WaitingSlice;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.List;

/**
 * The part of the {@link StoredLayout} that holds changes to the past and a network's growth. Format 1 has none of it.
 *
 * <pre>
 * state "entries" of a network, under the key (kind, index)
 *  17  0              late steps: records, list of (step, lastChunk, bytes, firstRound)
 *  17  1 and up       late records: previous, list of (round, records, list of parcel)
 *  18  0              rounds: closed, merging, applied, nextStep, openSince, earliestOpenStep, changed,
 *                     list of (round, fromStep, toStep, inbound, changed)
 *  18  1              the revised steps
 *  18  2              replay: from, oldEnd, shapes, firstStep, newestStep, lastRevisedStep, learnAt, readAt, staleEnd,
 *                     revisedEnd, lastChanged, shifted, gap totals
 *  19  step + 2^55    a revised slice: step, shape, numbers. A revised step that has none is removed
 *  20  slice          a slice that is set aside: step, shape, numbers
 *  21  slice, key     a snapshot: a copy of an entry of kind 1, 13 or 14, as it was before that slice
 *  22  slice          a slice's values, if its node cannot hold them exactly
 *  23  slice          a slice's readings, under a transform: shape, numbers, filled cells, their fills as numbers
 * parts of the above and of the header
 *     numbers         a flag, then float32s if it is set, else float64s
 *     amended         revision, replaced, shapes, the slices of the snapshots, the features with a guessed scaling
 *     shapes          list of (first slice, shape)
 * </pre>
 */
public final class RevisionLayout {
    private RevisionLayout() {}

    static void write(Amended value, EntryWriter out) {
        out.int64(value.revision());
        out.int64(value.replaced());
        write(value.shapes(), out);
        out.longs(value.snapshots());
        out.ints(value.guessedScalings());
    }

    static Amended amended(EntryReader in) {
        return new Amended(in.int64(), in.int64(), shapes(in), in.longs(), in.ints());
    }

    private static void write(List<ShapeFrom> shapes, EntryWriter out) {
        out.list(shapes, each -> {
            out.int64(each.index());
            out.ints(each.shape());
        });
    }

    private static List<ShapeFrom> shapes(EntryReader in) {
        return in.list(() -> new ShapeFrom(in.int64(), in.ints()));
    }

    public static byte[] encode(LateSteps value) {
        EntryWriter out = new EntryWriter(32L * value.steps().size());
        out.int64(value.records());
        out.list(value.steps(), step -> {
            out.int64(step.step());
            out.int64(step.lastChunk());
            out.int64(step.bytes());
            out.int64(step.firstRound());
        });
        return out.toBytes();
    }

    public static LateSteps lateSteps(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new LateSteps(in.int64(), in.list(() -> new LateStep(in.int64(), in.int64(), in.int64(), in.int64())));
    }

    public static byte[] encode(LateChunk value) {
        EntryWriter out = new EntryWriter(
                value.runs().stream().mapToLong(run -> 32 + run.bytes()).sum());
        out.int64(value.previous());
        out.list(value.runs(), run -> {
            out.int64(run.round());
            out.int32(run.records());
            out.list(run.parcels(), out::bytes);
        });
        return out.toBytes();
    }

    public static LateChunk lateChunk(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new LateChunk(in.int64(), in.list(() -> new LateRun(in.int64(), in.int32(), in.list(in::bytes))));
    }

    public static byte[] encode(Rounds value) {
        EntryWriter out = new EntryWriter(256);
        out.int64(value.closed());
        out.int64(value.merging());
        out.int64(value.applied());
        out.int64(value.nextStep());
        out.int64(value.openSince());
        out.int64(value.earliestOpenStep());
        out.longs(value.changed());
        out.list(value.withdrawals(), withdrawal -> {
            out.int64(withdrawal.round());
            out.int64(withdrawal.fromStep());
            out.int64(withdrawal.toStep());
            out.bytes(StoredLayout.encode(withdrawal.record()));
            out.flag(withdrawal.changed());
        });
        return out.toBytes();
    }

    public static Rounds rounds(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new Rounds(
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.longs(),
                in.list(() -> new PendingWithdrawal(
                        in.int64(),
                        in.int64(),
                        in.int64(),
                        (Inbound.OfWithdrawal) StoredLayout.inbound(in.bytes()),
                        in.flag())));
    }

    public static byte[] encodeSteps(long[] steps) {
        return StoredLayout.encodeKeys(steps);
    }

    public static long[] steps(byte[] bytes) {
        return StoredLayout.keys(bytes);
    }

    public static byte[] encode(ReplayProgress value) {
        EntryWriter out = new EntryWriter(256 + 8L * value.gapTotals().length);
        ReplayStart start = value.start();
        out.int64(start.from());
        out.int64(start.oldEnd());
        write(start.oldShapes(), out);
        out.int64(start.firstStep());
        out.int64(start.newestStep());
        out.int64(start.lastRevisedStep());
        out.int64(value.learnAt());
        out.int64(value.readAt());
        out.int64(value.staleEnd());
        out.int64(value.revisedEnd());
        out.int64(value.lastChanged());
        out.flag(value.shifted());
        out.longs(value.gapTotals());
        return out.toBytes();
    }

    public static ReplayProgress replay(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new ReplayProgress(
                new ReplayStart(in.int64(), in.int64(), shapes(in), in.int64(), in.int64(), in.int64()),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.flag(),
                in.longs());
    }

    public static byte[] encode(WaitingSlice value) {
        EntryWriter out = new EntryWriter(4L * value.values().length);
        out.int64(value.step());
        out.ints(value.shape());
        write(value.values(), out);
        return out.toBytes();
    }

    public static WaitingSlice waitingSlice(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new WaitingSlice(in.int64(), in.ints(), numbers(in));
    }

    public static byte[] encode(KeptReadings value) {
        EntryWriter out = new EntryWriter(8L * value.readings().length + 12L * value.fills().length);
        out.ints(value.shape());
        write(value.readings(), out);
        out.ints(value.filledCells());
        write(value.fills(), out);
        return out.toBytes();
    }

    public static KeptReadings keptReadings(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new KeptReadings(in.ints(), numbers(in), in.ints(), numbers(in));
    }

    /** Numbers take half the room if float32 holds them all exactly. */
    private static void write(double[] numbers, EntryWriter out) {
        boolean narrow = Arrays.stream(numbers).allMatch(number -> Double.compare((float) number, number) == 0);
        out.flag(narrow);
        if (narrow) {
            out.floats(Numbers.narrow(numbers));
        } else {
            out.doubles(numbers);
        }
    }

    private static double[] numbers(EntryReader in) {
        return in.flag() ? Numbers.widen(in.floats()) : in.doubles();
    }

    public static byte[] encodeValues(float[] values) {
        EntryWriter out = new EntryWriter(4L * values.length);
        out.floats(values);
        return out.toBytes();
    }

    public static float[] values(byte[] bytes) {
        return new EntryReader(bytes).floats();
    }
}
