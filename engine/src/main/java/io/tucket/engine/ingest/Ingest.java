package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.core.internal.api.Padding;
import io.tucket.engine.history.History;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.history.Revised;
import io.tucket.engine.isolation.Faults;
import io.tucket.engine.store.NetworkStore;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.SendPosition;
import io.tucket.protocol.codec.SliceParts;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Takes a network's readings and slices into open steps, and closes those that the network has moved past. What comes for a closed step goes to the {@link Revisions}. */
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
    private final Revisions revisions;
    private final NewLabels newLabels;
    /** The time of the call that is being served. */
    private long now;

    /** Is told which records are taken or refused, and when a slice is appended. */
    public interface Listener {
        Listener NONE = new Listener() {};

        default void taken(int records, boolean repeat) {}

        default void refused(DeadLetter letter) {}

        default void appended(int alerts) {}

        /** A step has closed during a replay, which now has one more slice to append. */
        default void queued() {}
    }

    public Ingest(NetworkHeader header, History history, NetworkStore store, IngestLimits limits, Listener listener) {
        this.header = header;
        this.history = history;
        this.limits = limits;
        this.listener = listener;
        counts = new RecordCounts(header, listener);
        revisions = new Revisions(header, history, store, limits.heap(), counts);
        newLabels = new NewLabels(header, limits, this::adopt);
        open = new OpenSteps(store);
        joiner = new SliceJoiner(store);
        fastClocks = new FastClockFilter(
                header,
                store,
                open.isEmpty() ? history.newestStep() : open.numbers().last(),
                Math.min(limits.openBytes(), limits.heap().waiting()),
                this::take,
                (timed, refusal) -> counts.refuse(timed.records(), refusal));
    }

    /** Takes any data record. Whatever that throws becomes the record's dead letter. */
    public void accept(Inbound.Data data, long time) {
        now = time;
        try {
            // The network was admitted, but the job may since have been restored into a smaller heap.
            if (!limits.fits(header.spec)) {
                throw new Refusal(DeadLetterReason.TOO_LARGE, header.spec.heapAdvice(limits.heap()));
            }
            data.passDataTo(new Inbound.DataHandler() {
                @Override
                public void reading(Inbound.OfReading reading) {
                    addReading(reading);
                }

                @Override
                public void slice(Inbound.OfSlice part) {
                    addPart(part);
                }

                @Override
                public void flush(Inbound.OfFlush flush) {
                    closeAll();
                }

                @Override
                public void withdrawal(Inbound.OfWithdrawal withdrawal) {
                    withdraw(withdrawal);
                }
            });
        } catch (Throwable fault) {
            counts.refuse(List.of(data), fault);
        }
    }

    /** This is where a reading's labels become cell numbers. */
    private void addReading(Inbound.OfReading given) {
        Inbound.OfReading inbound = given;
        if (newLabels.areIn(given.content())) {
            checkBeforeGrowing(given, given.content().getTime(), given.content().getReplace());
            inbound = newLabels.add(given);
        }
        Reading reading = inbound.content();
        int[] cells = header.spec.axes().cellsOf(reading);
        StepClock clock = RecordChecks.checkTime(
                header.spec, inbound, reading.getLabels(), reading.getTime(), now, limits.clockAhead());
        addTimed(new TimedRecord.OfReading(
                inbound, cells, RecordChecks.stationOf(header.spec, reading, cells), clock.stepOf(reading.getTime())));
    }

    /** A record that will be refused for its time must not add rows. */
    private void checkBeforeGrowing(Inbound record, long time, boolean replaces) {
        long step = RecordChecks.checkTime(header.spec, record, List.of(), time, now, limits.clockAhead())
                .stepOf(time);
        if (isClosed(step)) {
            revisions.check(step, time, replaces);
        }
    }

    /** Makes this the network's definition. It may have more rows. */
    public void adopt(NetworkSpec next) {
        Padding padding =
                new Padding(header.spec.layout().shape(), next.layout().shape());
        header.spec = next;
        if (!padding.addsNothing()) {
            history.grown();
            open.pad(padding);
            fastClocks.networkGrew();
        }
    }

    private void addPart(Inbound.OfSlice part) {
        Slice slice = part.content();
        RecordChecks.checkShape(header, slice);
        if (joiner.has(slice)) {
            counts.taken(1, Outcome.REPEATED);
            return;
        }
        List<Inbound.OfSlice> parts = slice.getParts() == 1
                ? List.of(part)
                : joiner.add(part, RecordChecks.sliceBytes(slice), limits.heap().waiting(), counts::abandon);
        if (parts.isEmpty()) {
            return;
        }
        try {
            addSlice(parts, parts.get(0).content());
        } catch (Throwable fault) {
            counts.refuse(parts, fault);
        }
    }

    private void closeAll() {
        joiner.abandonAll(counts::abandon);
        long keptOpen = fastClocks.takeBeforeClosing();
        fastClocks.refuseAll();
        closeBefore(keptOpen);
        revisions.closeRound();
    }

    private void addSlice(List<Inbound.OfSlice> parts, Slice slice) {
        RecordChecks.checkValueBytes(parts);
        Long time = slice.getTime();
        if (time == null && slice.getReplace()) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE, "a slice with no time follows the last one, so it cannot replace");
        }
        int[] shape = Numbers.ints(slice.getShape());
        if (newLabels.areIn(shape)) {
            if (time != null) {
                checkBeforeGrowing(parts.get(0), time, slice.getReplace());
            }
            newLabels.add(shape);
        }
        if (time == null) {
            appendUntimed(parts);
            return;
        }
        StepClock clock = RecordChecks.checkTime(header.spec, parts.get(0), List.of(), time, now, limits.clockAhead());
        addTimed(new TimedRecord.OfSlice(parts, time, clock.stepOf(time)));
    }

    private void appendUntimed(List<Inbound.OfSlice> parts) {
        joiner.abandonUntimed(counts::abandon);
        fastClocks.takeBeforeClosing();
        fastClocks.refuseAll();
        closeBefore(Long.MAX_VALUE);
        boolean first = revisions.lastClosedStep() == Long.MIN_VALUE;
        if (first && header.spec.clock() != null && header.spec.definition().getStart() == null) {
            throw new Refusal(DeadLetterReason.WRONG_SHAPE, "the first slice needs a time, or the definition a start");
        }
        RecordValues values = RecordValues.of(parts, 0, header.spec);
        long step = first ? 0 : revisions.lastClosedStep() + 1;
        OptionalInt alerts = history.append(step, Numbers.widen(values.whole()));
        fastClocks.appended(step);
        counts.taken(parts.size(), Outcome.USED, values);
        afterAppend(alerts);
    }

    private void addTimed(TimedRecord timed) {
        if (isClosed(timed.step())) {
            addLate(timed);
        } else {
            fastClocks.add(timed, SendPosition.timeOf(timed.first(), now));
        }
    }

    private boolean isClosed(long step) {
        return step <= revisions.lastClosedStep() || isPast(step, clock());
    }

    private void addLate(TimedRecord timed) {
        // A definition may have lowered the lateness. No open step may lie before one that has late data.
        closeBefore(timed.step() + 1);
        revisions.add(timed, now);
    }

    /** Puts a record into its step. The record may have waited, so its step may have closed since it was checked. */
    private void take(TimedRecord timed) {
        try {
            if (isClosed(timed.step())) {
                addLate(timed);
                return;
            }
            open.advanceTo(timed.time());
            while (!open.isEmpty() && isPast(open.first(), clock())) {
                close(open.first());
            }
            OpenStep step = open.get(timed.step());
            RecordValues values = RecordValues.of(timed, header.spec);
            int conflict = step.conflict(values);
            if (conflict >= 0) {
                throw Conflicts.of(header.spec, values, conflict, step.replacement(values.cell(conflict)));
            }
            limits.requireRoom(header.spec, open, step.growthBy(values));
            Outcome outcome = step.add(values);
            open.keep(timed.step(), step);
            counts.taken(timed.records().size(), outcome, values);
        } catch (Throwable fault) {
            counts.refuse(timed.records(), fault);
        }
    }

    private void withdraw(Inbound.OfWithdrawal record) {
        WithdrawnSteps asked = WithdrawnSteps.of(record.content().getWithdraw(), header.spec);
        WithdrawnSteps closed = revisions.closedPartOf(asked);
        boolean changed = open.withdraw(asked, header.spec.axes().cells());
        if (closed != null) {
            revisions.withdraw(record, closed, changed);
        } else {
            counts.taken(1, changed ? Outcome.USED : Outcome.REPEATED);
        }
        if (changed && asked.cells() == null) {
            rewindClock();
        }
    }

    /** A withdrawn step's time must not go on closing the steps before it. */
    private void rewindClock() {
        long newest =
                open.isEmpty() ? revisions.lastClosedStep() : open.numbers().last();
        open.rewindTo(newest == Long.MIN_VALUE ? Long.MIN_VALUE : clock().startOf(newest + 1) - 1);
        fastClocks.rewindTo(newest);
    }

    /** Does about so many cells' worth of a revision. If that finishes a replay, it returns what has changed. */
    public Optional<Revised> revise(long cells) {
        Optional<Revised> revised = revisions.advance(cells, listener::appended);
        if (revised.isPresent() && revised.get().shifted()) {
            rewindClock();
        }
        return revised;
    }

    public Revisions revisions() {
        return revisions;
    }

    private StepClock clock() {
        return requireNonNull(header.spec.clock());
    }

    private boolean isPast(long number, StepClock clock) {
        return open.latestTime() >= clock.startOf(number + 1) + header.spec.lateness();
    }

    /**
     * Closes the open steps because no data has come for a while. Records that are ahead and cannot be taken keep
     * waiting, since a pause does not show that their times are wrong.
     */
    public void closeIdle(long time) {
        now = time;
        if (limits.fits(header.spec)) {
            closeBefore(fastClocks.takeBeforeClosing());
            revisions.closeRound();
        }
    }

    private void closeBefore(long number) {
        while (!open.isEmpty() && open.first() < number) {
            close(open.first());
        }
    }

    /** Appends a step. If that throws, its values become dead letters, so that it cannot hold up the steps after it. */
    private void close(long number) {
        double[] means = open.get(number).means(header.spec.axes().cells());
        OptionalInt alerts;
        try {
            alerts = history.append(number, means);
        } catch (Throwable fault) {
            StepClock clock = clock();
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

    private void afterAppend(OptionalInt alerts) {
        history.applyRetentionAfterAppend();
        // Between two steps, a round can close without parting the late samples of one step of a sorted file.
        if (now >= revisions.deadline()) {
            revisions.closeRound();
        }
        alerts.ifPresentOrElse(listener::appended, listener::queued);
    }

    private String name() {
        return header.spec.definition().getNetwork();
    }

    /** Counts a record that the network has read before. A flush is never counted. */
    public void countRepeat(Inbound.Data data) {
        if (!(data instanceof Inbound.OfFlush)) {
            counts.taken(1, Outcome.REPEATED);
        }
    }

    public boolean hasOpenSteps() {
        return !open.isEmpty() || !fastClocks.isEmpty();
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
        return open.heapBytes() + joiner.heapBytes() + fastClocks.heapBytes() + revisions.heapBytes();
    }

    public long peakBytes() {
        return IngestLimits.peakBytes(header.spec, open.bytes());
    }

    public void save() {
        open.save();
        joiner.save();
        fastClocks.save();
        revisions.save();
    }

    /** Removes the open steps. Records that are still waiting become dead letters, so that each is accounted for. */
    public void erase() {
        joiner.abandonAll(counts::abandon);
        open.erase();
        joiner.erase();
        fastClocks.erase();
        revisions.erase();
    }
}
