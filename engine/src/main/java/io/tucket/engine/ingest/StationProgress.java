package io.tucket.engine.ingest;

import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.Entries.Run;
import io.tucket.engine.store.StoredLayout;
import io.tucket.protocol.time.StepClock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Tracks which steps a network's stations have reached, for the {@link FastClockFilter}. A station is measured against
 * the others and not against itself, so one with a fast clock cannot move the network on step by step. Only the records
 * and their order are used, so a replay decides as the live job did.
 */
final class StationProgress {
    private static final long NONE = Long.MIN_VALUE;

    /** No mistake of time zone is larger than this. */
    private static final long ZONE_ERROR_MILLIS = Duration.ofHours(26).toMillis();

    private static final int LEAST_NEAR_STEPS = 16;
    private static final int LEAST_RUN_STEPS = 4;
    private static final int MOST_RUNS = 64;

    private final NetworkHeader header;
    private final long stepMillis;
    /**
     * For each station, the rising steps that it has reported without being seconded since the network last moved on.
     */
    private final Map<Integer, Run> runs = new TreeMap<>();
    /** The station that came to the newest step first. */
    private int leader = TimedRecord.WHOLE;

    private long newest = NONE;
    /** The newest step of any other station. */
    private long newestOfOthers = NONE;
    /** How many steps the network last moved on by; 0 until it has moved. */
    private long lastMove;

    /** Whether the leader has gone on alone for so long that its records need no other station to second them. */
    private boolean othersAreSilent;

    /**
     * Loads the stored progress, if there is any.
     *
     * @param knownStep the newest step of a network from format 1, which stored no progress
     */
    StationProgress(NetworkHeader header, byte @Nullable [] stored, long knownStep) {
        this.header = header;
        StepClock clock = header.spec.clock();
        stepMillis = clock == null ? 1 : clock.step().meanMillis();
        if (stored == null) {
            newest = knownStep;
            newestOfOthers = knownStep;
            lastMove = knownStep == NONE ? 0 : 1;
            return;
        }
        Entries.Progress progress = StoredLayout.progress(stored);
        leader = progress.leader();
        newest = progress.newest();
        newestOfOthers = progress.second();
        lastMove = progress.lastMove();
        othersAreSilent = progress.othersAreSilent();
        progress.runs().forEach(run -> runs.put(run.station(), run));
    }

    long newest() {
        return newest;
    }

    /** Whether the record must be seconded before it is taken. A network's first one must. */
    boolean isAhead(TimedRecord timed) {
        return newest == NONE || stepsAhead(timed) > header.spec.stepsAhead();
    }

    long stepsAhead(TimedRecord timed) {
        return newest == NONE
                ? 0
                : timed.step() - (timed.station() != leader || isAlone(leader) ? newest : newestOfOthers);
    }

    /** Whether no other station could second this one. */
    private boolean isAlone(int station) {
        return station == TimedRecord.WHOLE
                || newest == NONE
                || (station == leader && (newestOfOthers == NONE || othersAreSilent));
    }

    /** Whether two records second each other, which shows that the network has reached the earlier one's step. */
    boolean secondEachOther(TimedRecord one, TimedRecord other) {
        return (one.station() != other.station() || isAlone(one.station())) && areNear(one.step(), other.step());
    }

    /**
     * Whether a record that nothing has seconded is taken when the steps close. That lets a single site's record in
     * after a short gap, although no later record has come to second it.
     */
    boolean canBeTakenUnseconded(TimedRecord timed) {
        return !isAhead(timed) || (isAlone(timed.station()) && areNear(timed.step(), newest));
    }

    /** Whether two steps are near. Until the network has moved once, its pace is unknown and any distance is near. */
    private boolean areNear(long step, long other) {
        return lastMove == 0
                || Math.abs(step - other)
                        <= Math.max(ZONE_ERROR_MILLIS / stepMillis, Math.max(LEAST_NEAR_STEPS, 2 * lastMove));
    }

    /** Whether only this record's station has reached the newest step, and the record is for the step after that. */
    boolean continuesLoneLead(TimedRecord timed) {
        return timed.station() == leader && newestOfOthers < newest && timed.step() == newest + 1;
    }

    /**
     * Notes a record that nobody seconds. Returns whether its station has now gone on alone for longer than a wrong zone
     * or its first jump would explain, so that the others must have fallen silent.
     */
    boolean noteUnsecondedAndCheckSilence(TimedRecord timed) {
        long step = timed.step();
        Run run = runs.get(timed.station());
        if (run == null || !areNear(step, run.last())) {
            run = new Run(timed.station(), step, step, 1);
        } else if (step > run.last()) {
            run = new Run(run.station(), run.first(), step, run.steps() + 1);
        }
        if (runs.size() >= MOST_RUNS) {
            runs.clear();
        }
        runs.put(timed.station(), run);
        long length = run.last() - run.first();
        return newest != NONE
                && run.steps() >= LEAST_RUN_STEPS
                && length * stepMillis >= ZONE_ERROR_MILLIS
                && length >= run.first() - newest;
    }

    /** Lets the leader go on without the others until another station reports. */
    void markOthersSilent() {
        othersAreSilent = true;
    }

    void reached(int station, long step) {
        if (station == TimedRecord.WHOLE) {
            newestOfOthers = Math.max(newestOfOthers, step);
        } else if (station != leader) {
            newestOfOthers = Math.max(newestOfOthers, Math.min(step, newest));
        }
        othersAreSilent &= station == leader;
        if (step > newest) {
            lastMove = newest == NONE ? 0 : step - newest;
            leader = station;
            newest = step;
            runs.clear();
        }
    }

    /** Goes back to this step, after the later ones have been withdrawn. */
    void rewindTo(long step) {
        if (step < newest) {
            newest = step;
            newestOfOthers = Math.min(newestOfOthers, step);
            lastMove = step == NONE ? 0 : 1;
            runs.clear();
        }
    }

    byte[] toBytes() {
        return StoredLayout.encode(new Entries.Progress(
                leader, newest, newestOfOthers, lastMove, othersAreSilent, List.copyOf(runs.values())));
    }
}
