package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.engine.history.History;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.isolation.Faults;
import io.tucket.engine.store.NetworkStore;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.codec.SliceParts;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a network's readings and slices into open steps, and closes those that the network has moved past. */
public final class Ingest {
    /** A slice part of this size fits into a dead letter without being cut. */
    private static final int LETTER_PART_BYTES = 60_000;

    private final NetworkHeader header;
    private final History history;
    private final OpenSteps open;
    private final SliceJoiner joiner;
    private final FastClockFilter fastClocks;
    private final IngestLimits limits;
    private final Listener listener;
    private final RecordCounts counts;

    /** Is told which records are taken or refused, and when a slice is appended. */
    public interface Listener {
        Listener NONE = new Listener() {};

        default void taken(int records, boolean repeat) {}

        default void refused(DeadLetter letter) {}

        default void appended(int alerts) {}
    }

    public Ingest(NetworkHeader header, History history, NetworkStore store, IngestLimits limits, Listener listener) {
        this.header = header;
        this.history = history;
        this.limits = limits;
        this.listener = listener;
        counts = new RecordCounts(header, listener);
        open = new OpenSteps(store);
        joiner = new SliceJoiner(store);
        fastClocks = new FastClockFilter(
                header,
                store,
                open.numbers().isEmpty() ? history.newestStep() : open.numbers().last(),
                Math.min(limits.openBytes(), limits.heap().waiting()),
                this::take,
                (timed, refusal) -> counts.refuse(timed.records(), refusal));
    }

    /** Takes a reading, a slice or a flush. Whatever that throws becomes the record's dead letter. */
    public void accept(Inbound.Data data, long now) {
        try {
            // The network was admitted, but the job may since have been restored into a smaller heap.
            if (!limits.fits(header.spec)) {
                throw new Refusal(DeadLetterReason.TOO_LARGE, header.spec.heapAdvice(limits.heap()));
            }
            data.passDataTo(new Inbound.DataHandler() {
                @Override
                public void reading(Inbound.OfReading reading) {
                    addReading(reading, now);
                }

                @Override
                public void slice(Inbound.OfSlice part) {
                    addPart(part, now);
                }

                @Override
                public void flush(Inbound.OfFlush flush) {
                    closeAll();
                }

                @Override
                public void withdrawal(Inbound.OfWithdrawal withdrawal) {
                    throw new Refusal(DeadLetterReason.LATE, "closed steps cannot be withdrawn");
                }
            });
        } catch (Throwable fault) {
            counts.refuse(List.of(data), fault);
        }
    }

    /** This is where a reading's labels become cell numbers. */
    private void addReading(Inbound.OfReading inbound, long now) {
        Reading reading = inbound.content();
        int[] cells = header.spec.axes().cellsOf(reading);
        StepClock clock = RecordChecks.checkTime(
                header.spec, inbound, reading.getLabels(), reading.getTime(), now, limits.clockAhead());
        addTimed(
                new TimedRecord.OfReading(
                        inbound,
                        cells,
                        RecordChecks.stationOf(header.spec, reading, cells),
                        clock.stepOf(reading.getTime())),
                clock);
    }

    private void addPart(Inbound.OfSlice part, long now) {
        Slice slice = part.content();
        RecordChecks.checkShape(header.spec, slice);
        if (joiner.has(slice)) {
            counts.taken(1, false);
            return;
        }
        List<Inbound.OfSlice> parts = slice.getParts() == 1
                ? List.of(part)
                : joiner.add(
                        part, header.spec.axes().sliceBytes(), limits.heap().waiting(), counts::abandon);
        if (parts.isEmpty()) {
            return;
        }
        try {
            addSlice(parts, slice.getTime(), now);
        } catch (Throwable fault) {
            counts.refuse(parts, fault);
        }
    }

    private void closeAll() {
        joiner.abandonAll(counts::abandon);
        long keptOpen = fastClocks.takeBeforeClosing();
        fastClocks.refuseAll();
        closeBefore(keptOpen);
    }

    private void addSlice(List<Inbound.OfSlice> parts, @Nullable Long time, long now) {
        RecordChecks.checkValueBytes(header.spec, parts);
        if (time != null) {
            StepClock clock =
                    RecordChecks.checkTime(header.spec, parts.get(0), List.of(), time, now, limits.clockAhead());
            addTimed(new TimedRecord.OfSlice(parts, time, clock.stepOf(time)), clock);
            return;
        }
        joiner.abandonUntimed(counts::abandon);
        fastClocks.takeBeforeClosing();
        fastClocks.refuseAll();
        closeBefore(Long.MAX_VALUE);
        boolean first = header.span.end() == 0;
        if (first && header.spec.clock() != null && header.spec.definition().getStart() == null) {
            throw new Refusal(DeadLetterReason.WRONG_SHAPE, "the first slice needs a time, or the definition a start");
        }
        float[] values = Numbers.floats(SliceJoiner.join(parts));
        long step = first ? 0 : history.newestStep() + 1;
        int invalid = header.spec.valid().blank(values);
        int alerts = history.append(step, Numbers.widen(values));
        fastClocks.appended(step);
        counts.countUnusable(values, invalid);
        counts.taken(parts.size(), true);
        afterAppend(alerts);
    }

    private void addTimed(TimedRecord timed, StepClock clock) {
        requireOpen(timed, clock);
        fastClocks.add(timed);
    }

    private void requireOpen(TimedRecord timed, StepClock clock) {
        if (timed.step() <= history.newestStep() || isPast(timed.step(), clock)) {
            throw new Refusal(
                    DeadLetterReason.LATE,
                    "the step of " + Times.format(timed.time(), clock.zone())
                            + " is closed; a lateness in the definition keeps steps open longer");
        }
    }

    /** Puts a record into its step. The record may have waited, so its step may have closed since it was checked. */
    private void take(TimedRecord timed) {
        try {
            StepClock clock = requireNonNull(header.spec.clock());
            requireOpen(timed, clock);
            open.advanceTo(timed.time());
            while (!open.numbers().isEmpty() && isPast(open.numbers().first(), clock)) {
                close(open.numbers().first());
            }
            OpenStep step = open.get(timed.step());
            boolean changed = timed instanceof TimedRecord.OfReading reading
                    ? add(step, reading)
                    : add(step, (TimedRecord.OfSlice) timed);
            open.keep(timed.step(), step);
            counts.taken(timed.records().size(), changed);
        } catch (Throwable fault) {
            counts.refuse(timed.records(), fault);
        }
    }

    private boolean add(OpenStep step, TimedRecord.OfReading reading) {
        Collection<Double> values = reading.reading().content().getValues().values();
        limits.requireRoom(header.spec, open, step.growthBy(values.size()));
        Collection<Double> valid = header.spec.valid().blanked(reading.cells(), values);
        boolean changed = step.add(reading.time(), reading.cells(), valid);
        if (changed) {
            counts.countUnusable(values, valid);
        }
        return changed;
    }

    private boolean add(OpenStep step, TimedRecord.OfSlice slice) {
        float[] values = Numbers.floats(SliceJoiner.join(slice.records()));
        int invalid = header.spec.valid().blank(values);
        limits.requireRoom(header.spec, open, step.growthBy(slice.time(), values));
        boolean changed = step.add(slice.time(), values);
        if (changed) {
            counts.countUnusable(values, invalid);
        }
        return changed;
    }

    private boolean isPast(long number, StepClock clock) {
        return open.latestTime() >= clock.startOf(number + 1) + header.spec.lateness();
    }

    /**
     * Closes the open steps because no data has come for a while. Records that are ahead and cannot be taken keep
     * waiting, since a pause does not show that their times are wrong.
     */
    public void closeIdle() {
        if (limits.fits(header.spec)) {
            closeBefore(fastClocks.takeBeforeClosing());
        }
    }

    private void closeBefore(long number) {
        while (!open.numbers().isEmpty() && open.numbers().first() < number) {
            close(open.numbers().first());
        }
    }

    /** Appends a step. If that throws, its values become dead letters, so that it cannot hold up the steps after it. */
    private void close(long number) {
        double[] means = open.get(number).means(header.spec.axes().cells());
        int alerts;
        try {
            alerts = history.append(number, means);
        } catch (Throwable fault) {
            StepClock clock = requireNonNull(header.spec.clock());
            long time = clock.startOf(number);
            Refusal refusal = new Refusal(
                    DeadLetterReason.FAILED,
                    "the step of %s could not be appended, and this is what it held: %s"
                            .formatted(Times.format(time, clock.zone()), Faults.contain(name(), fault)));
            Slice slice = Records.slice(name(), time, header.spec.axes().shape(), Numbers.narrow(means));
            counts.refuse(
                    SliceParts.split(slice, LETTER_PART_BYTES).stream()
                            .map(Inbound::of)
                            .toList(),
                    refusal);
            open.remove(number);
            return;
        }
        open.remove(number);
        afterAppend(alerts);
    }

    private void afterAppend(int alerts) {
        history.applyRetentionAfterAppend();
        listener.appended(alerts);
    }

    private String name() {
        return header.spec.definition().getNetwork();
    }

    /** Counts a record that the network has read before. A flush is never counted. */
    public void countRepeat(Inbound.Data data) {
        if (!(data instanceof Inbound.OfFlush)) {
            counts.taken(1, false);
        }
    }

    public boolean hasOpenSteps() {
        return !open.numbers().isEmpty() || !fastClocks.isEmpty();
    }

    /** Counts the open steps, including steps whose only records are still waiting to be seconded. */
    public int openSteps() {
        return open.numbers().size()
                + (int) fastClocks
                        .steps()
                        .filter(step -> !open.numbers().contains(step))
                        .count();
    }

    public long heapBytes() {
        return open.heapBytes() + joiner.heapBytes() + fastClocks.heapBytes();
    }

    public long peakBytes() {
        return IngestLimits.peakBytes(header.spec, open.bytes());
    }

    public void save() {
        open.save();
        joiner.save();
        fastClocks.save();
    }

    /** Removes the open steps. Records that are still waiting become dead letters, so that each is accounted for. */
    public void erase() {
        joiner.abandonAll(counts::abandon);
        open.erase();
        joiner.erase();
        fastClocks.erase();
    }
}
