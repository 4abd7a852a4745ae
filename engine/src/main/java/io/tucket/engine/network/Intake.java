package io.tucket.engine.network;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.engine.store.Keys;
import io.tucket.engine.store.NetworkStore;
import io.tucket.wire.Inbound;
import io.tucket.wire.Limits;
import io.tucket.wire.Numbers;
import io.tucket.wire.StepClock;
import io.tucket.wire.Times;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes a network's readings and slices into open steps, and closes those that the network has moved past. */
public final class Intake {
    private final Head head;
    private final History history;
    private final NetworkStore store;
    private final OpenSteps open;
    private final SliceJoiner joiner;
    private final Bounds bounds;
    private final Listener listener;

    /**
     * What a network may hold and believe.
     *
     * @param clockAhead how many milliseconds a record's time may lie ahead of the wall clock
     * @param openBytes the most heap for one network's open steps
     */
    public record Bounds(long clockAhead, long openBytes) {}

    /** Hears what becomes of the records. */
    public interface Listener {
        Listener DEAF = new Listener() {};

        default void taken(int records, boolean repeat) {}

        default void refused(DeadLetter letter) {}

        default void appended() {}
    }

    Intake(Head head, History history, NetworkStore store, Bounds bounds, Listener listener) {
        this.head = head;
        this.history = history;
        this.store = store;
        this.bounds = bounds;
        this.listener = listener;
        open = OpenSteps.read(store.entry(Keys.OPEN_STEPS));
        joiner = SliceJoiner.read(store.entry(Keys.SLICE_PARTS));
    }

    /** Takes a reading, a slice or a flush. */
    public void accept(Inbound inbound, long now) {
        List<Inbound> records = List.of(inbound);
        try {
            if (inbound.content() instanceof Reading reading) {
                count(1, add(reading, now));
            } else if (inbound.content() instanceof Slice slice) {
                checkShape(slice);
                if (joiner.has(slice)) {
                    count(1, false);
                    return;
                }
                records = slice.getParts() == 1 ? records : joiner.add(inbound, wholeBytes(), this::abandon);
                if (!records.isEmpty()) {
                    count(records.size(), add(slice.getTime(), SliceJoiner.join(records), now));
                }
            } else {
                joiner.abandonAll(this::abandon);
                closeAll();
            }
        } catch (Refusal refusal) {
            records.forEach(refused -> refuse(refusal.letterFor(refused)));
        }
    }

    private boolean add(Reading reading, long now) {
        int[] cells = head.spec.axes().cellsOf(reading);
        Collection<Double> values = reading.getValues().values();
        boolean changed = addAt(reading.getTime(), now, step -> step.add(reading.getTime(), cells, values));
        for (double value : values) {
            head.infinite += changed && Double.isInfinite(value) ? 1 : 0;
        }
        return changed;
    }

    private boolean add(@Nullable Long time, ByteBuffer bytes, long now) {
        if (bytes.remaining() != wholeBytes()) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE,
                    "a slice of this network has " + wholeBytes() + " bytes of values, not " + bytes.remaining());
        }
        float[] values = Numbers.floats(bytes);
        if (time == null) {
            appendNext(values);
        } else if (!addAt(time, now, step -> step.add(time, values))) {
            return false;
        }
        for (float value : values) {
            if (Float.isInfinite(value)) {
                head.infinite++;
            }
        }
        return true;
    }

    private void appendNext(float[] values) {
        closeAll();
        boolean first = head.span.end() == 0;
        StepClock clock = head.spec.clock();
        if (first && clock != null && head.spec.definition().getStart() == null) {
            throw new Refusal(DeadLetterReason.WRONG_SHAPE, "the first slice needs a time, or the definition a start");
        }
        append(first ? 0 : history.newestStep() + 1, Precision.widen(values));
    }

    private boolean addAt(long time, long now, Predicate<OpenStep> change) {
        StepClock clock = head.spec.clock();
        if (clock == null) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE, "the network has no step, so it takes only slices with no time");
        }
        if (!Times.inRange(time)) {
            throw new Refusal(
                    time > now ? DeadLetterReason.FUTURE : DeadLetterReason.UNREADABLE,
                    time + " ms since 1970 is outside the years 1 to 9999");
        }
        if (time - now > bounds.clockAhead()) {
            throw new Refusal(
                    DeadLetterReason.FUTURE, Times.format(time, clock.zone()) + " is too far ahead of the clock");
        }
        long number = clock.stepOf(time);
        if (number <= history.newestStep() || isPast(number, clock)) {
            throw new Refusal(
                    DeadLetterReason.LATE,
                    "the step of " + Times.format(time, clock.zone())
                            + " is closed; a lateness in the definition keeps steps open longer");
        }
        open.advanceTo(time);
        while (open.size() > 0 && isPast(open.firstNumber(), clock)) {
            closeFirst();
        }
        if (open.heapBytes() > bounds.openBytes()) {
            throw new Refusal(
                    DeadLetterReason.BUFFER_FULL,
                    "the open steps hold over " + bounds.openBytes()
                            + " bytes; lower the lateness or the step, or send a flush");
        }
        return open.change(number, change);
    }

    private boolean isPast(long number, StepClock clock) {
        return open.latestTime() >= clock.startOf(number + 1) + head.spec.lateness();
    }

    public void closeAll() {
        while (open.size() > 0) {
            closeFirst();
        }
    }

    private void closeFirst() {
        append(open.firstNumber(), open.removeFirst().means(head.spec.axes().cells()));
    }

    private void append(long step, double[] readings) {
        history.append(step, readings);
        listener.appended();
    }

    private void checkShape(Slice slice) {
        int[] shape = Numbers.ints(slice.getShape());
        if (!Arrays.equals(shape, head.spec.layout().shape())) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE,
                    "this network's slices are "
                            + Limits.text(head.spec.layout().shape()) + ", not " + Limits.text(shape));
        }
    }

    private long wholeBytes() {
        return (long) head.spec.axes().cells() * Float.BYTES;
    }

    private void count(int records, boolean changed) {
        head.accepted += changed ? records : 0;
        head.repeated += changed ? 0 : records;
        listener.taken(records, !changed);
    }

    private void abandon(Inbound part) {
        refuse(part.refuse(DeadLetterReason.INCOMPLETE, "the slice's other parts did not arrive"));
    }

    private void refuse(DeadLetter letter) {
        head.rejected++;
        listener.refused(letter);
    }

    public int openSteps() {
        return open.size();
    }

    long heapBytes() {
        return open.heapBytes() + joiner.heapBytes();
    }

    void save() {
        store.putEntry(Keys.OPEN_STEPS, open.toBytes());
        store.putEntry(Keys.SLICE_PARTS, joiner.toBytes());
    }
}
