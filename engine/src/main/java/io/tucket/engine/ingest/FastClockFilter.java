package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Mode;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Durations;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Keeps one station's fast clock from closing steps that the other stations still report for. A record that is ahead of
 * the {@link StationProgress} waits here.
 *
 * <p>A record is <em>seconded</em> when another record with a near time confirms that the network has come that far.
 * The other record must be from another station, unless there is none. A waiting record is taken once it is seconded or
 * the network reaches its step. It is refused once the network opens a step that is well behind it.
 */
final class FastClockFilter {
    private final NetworkHeader header;
    private final NetworkStore store;
    private final StationProgress progress;
    private final RecordsAhead waiting;
    private final long mostBytes;
    private final Consumer<TimedRecord> take;
    private final BiConsumer<TimedRecord, Refusal> refuse;

    FastClockFilter(
            NetworkHeader header,
            NetworkStore store,
            long knownStep,
            long mostBytes,
            Consumer<TimedRecord> take,
            BiConsumer<TimedRecord, Refusal> refuse) {
        this.header = header;
        this.store = store;
        this.mostBytes = mostBytes;
        this.take = take;
        this.refuse = refuse;
        progress = new StationProgress(header, store.entry(Keys.PROGRESS), knownStep);
        waiting = new RecordsAhead(store, header.spec.axes());
    }

    /** Takes a record, or makes it wait. {@code sent} is the time at which it was sent. */
    void add(TimedRecord timed, long sent) {
        if (progress.isAhead(timed) && !isHarmless(timed, sent)) {
            OptionalLong secondedStep = waiting.neighbours(timed).stream()
                    .filter(other -> progress.secondEachOther(timed, other))
                    .mapToLong(other -> Math.min(other.step(), timed.step()))
                    .max();
            if (secondedStep.orElse(Long.MIN_VALUE) < timed.step()) {
                secondedStep.ifPresent(this::takeThrough);
                if (progress.isAhead(timed)) {
                    hold(timed);
                    return;
                }
            }
        }
        long before = progress.newest();
        takeThrough(timed.step());
        advanceAndTake(timed);
        if (progress.newest() > before && !isEmpty()) {
            waiting.takeLatest(this::isTooFarAhead).forEach(this::refuseAhead);
        }
    }

    /**
     * Whether a record may move the network on alone, because the steps that it closes still take the other stations'
     * data. A time that had not yet come when it was sent is wrong all the same.
     */
    private boolean isHarmless(TimedRecord timed, long sent) {
        double reach = Math.min((double) header.spec.reviseSteps(), header.spec.wholeSlicesKept());
        return reach > 0
                && !header.spec.layout().compressed()
                && timed.time() <= sent
                && (double) progress.stepsAhead(timed) <= reach / 2;
    }

    private void hold(TimedRecord timed) {
        if (progress.noteUnsecondedAndCheckSilence(timed)) {
            takeThrough(timed.step());
            advanceAndTake(timed);
            progress.markOthersSilent();
            return;
        }
        waiting.add(timed);
        // The records furthest ahead are refused, to leave room for those that others will second. One always stays.
        waiting.takeLatest(_latest ->
                        waiting.heapBytes() > mostBytes && waiting.all().size() > 1)
                .forEach(furthest -> refuse.accept(
                        furthest,
                        new Refusal(
                                DeadLetterReason.BUFFER_FULL,
                                "over " + mostBytes + " bytes of records wait to be seconded, and "
                                        + describe(furthest))));
    }

    private void takeThrough(long step) {
        if (!isEmpty()) {
            waiting.takeEarliest(earliest -> earliest.step() <= step, this::advanceAndTake);
        }
    }

    private void advanceAndTake(TimedRecord timed) {
        // Progress is noted even if the open steps have no room for the record. The record still closes the steps that
        // it has passed, and without that no later record would find room either.
        progress.reached(timed.station(), timed.step());
        take.accept(timed);
    }

    /**
     * Whether a waiting record is so far ahead of the newest step that it must be refused. One that is within the
     * lateness may just have come early.
     */
    private boolean isTooFarAhead(TimedRecord held) {
        return held.step() > progress.newest() + header.spec.stepsAhead()
                && held.time() - header.spec.lateness() >= clock().startOf(progress.newest() + 1);
    }

    /**
     * Takes the waiting records that need no seconding, before the open steps close.
     *
     * <p>Returns the first step that must stay open, or {@link Long#MAX_VALUE}. The newest step stays open if one
     * station alone opened it and that station's waiting records continue from it, since the others have yet to report
     * for it.
     */
    long takeBeforeClosing() {
        waiting.takeEarliest(progress::canBeTakenUnseconded, this::advanceAndTake);
        return waiting.all().stream().anyMatch(progress::continuesLoneLead) ? progress.newest() : Long.MAX_VALUE;
    }

    void refuseAll() {
        waiting.takeEarliest(_any -> true, this::refuseAhead);
    }

    /** Notes that a slice with no time was appended at this step. */
    void appended(long step) {
        progress.reached(TimedRecord.WHOLE, step);
    }

    void rewindTo(long step) {
        progress.rewindTo(step);
    }

    void networkGrew() {
        waiting.renumber(header.spec.axes());
    }

    private void refuseAhead(TimedRecord ahead) {
        refuse.accept(ahead, new Refusal(DeadLetterReason.FUTURE, describe(ahead)));
    }

    private String describe(TimedRecord ahead) {
        String distance = Durations.format(Duration.ofMillis(
                Math.max(1, progress.stepsAhead(ahead)) * clock().step().meanMillis()));
        Mode stations = header.spec.definition().getModes().get(0);
        String who = ahead.station() == TimedRecord.WHOLE
                ? "the record"
                : Text.quote(
                        stations.getLabels().isEmpty()
                                ? String.valueOf(ahead.station())
                                : stations.getLabels().get(ahead.station()));
        return ("%s has the time %s, which is %s ahead of the network, and nothing seconds it. "
                        + "If the time is right, set maxAhead to %s in the definition, or give --max-ahead %s, and send it again")
                .formatted(who, Times.format(ahead.time(), clock().zone()), distance, distance, distance);
    }

    private StepClock clock() {
        return requireNonNull(header.spec.clock());
    }

    boolean isEmpty() {
        return waiting.all().isEmpty();
    }

    LongStream steps() {
        return waiting.all().stream().mapToLong(TimedRecord::step).distinct();
    }

    long heapBytes() {
        return waiting.heapBytes();
    }

    void save() {
        if (header.spec.clock() != null) {
            store.putEntry(Keys.PROGRESS, progress.toBytes());
        }
        waiting.save();
    }

    void erase() {
        Refusal deleted = new Refusal(
                DeadLetterReason.UNKNOWN_NETWORK, "the network was deleted before anything seconded this record");
        waiting.takeEarliest(_any -> true, held -> refuse.accept(held, deleted));
        store.removeEntry(Keys.PROGRESS);
        waiting.erase();
    }
}
