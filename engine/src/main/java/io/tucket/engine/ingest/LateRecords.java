package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.DeadLetterReason;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.engine.store.Entries.LateChunk;
import io.tucket.engine.store.Entries.LateRun;
import io.tucket.engine.store.Entries.LateStep;
import io.tucket.engine.store.Entries.LateSteps;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.RevisionLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The records for closed steps that have yet to be merged, by step. They may be a whole archive, so only the list of
 * steps is on the heap. Each step's records are a chain of chunks in the store, the latest first.
 */
final class LateRecords {
    private static final int STEP_BYTES = 128;
    /** What a record takes beside its encoded bytes, once it is decoded. */
    private static final int RECORD_BYTES = 192;

    private static final long MOST_UNSAVED_BYTES = 4 << 20;

    private static final class Step {
        long lastChunk;
        long bytes;
        long firstRound;
    }

    private final NetworkStore store;
    private final HeapBudget heap;
    private final NavigableMap<Long, Step> steps = new TreeMap<>();
    private final Map<Long, UnsavedRuns> unsaved = new LinkedHashMap<>();
    private long unsavedBytes;
    private long lastChunk;
    private long count;
    private boolean changed;

    LateRecords(NetworkStore store, HeapBudget heap) {
        this.store = store;
        this.heap = heap;
        byte[] stored = store.entry(Keys.LATE_STEPS);
        if (stored == null) {
            return;
        }
        LateSteps list = RevisionLayout.lateSteps(stored);
        count = list.records();
        for (LateStep listed : list.steps()) {
            Step step = new Step();
            step.lastChunk = listed.lastChunk();
            step.bytes = listed.bytes();
            step.firstRound = listed.firstRound();
            steps.put(listed.step(), step);
            lastChunk = Math.max(lastChunk, step.lastChunk);
        }
    }

    /** @throws Refusal if the heap could not hold the list of steps, or one step's records while they are merged */
    void add(TimedRecord timed, long round) {
        Step step = steps.get(timed.step());
        if (step == null ? (long) STEP_BYTES * steps.size() > heap.network() / 4 : step.bytes > heap.network() / 8) {
            throw new Refusal(
                    DeadLetterReason.BUFFER_FULL,
                    "too much late data waits to be merged for this slot's heap; send a flush, and then send this again");
        }
        add(timed.step(), round, timed.records().size(), runs -> runs.add(timed, round));
        if (unsavedBytes > Math.min(MOST_UNSAVED_BYTES, heap.waiting())) {
            saveChunks();
        }
    }

    /** Runs an addition to a step's unsaved runs, and counts what it has added. */
    private void add(long number, long round, int records, Consumer<UnsavedRuns> addition) {
        UnsavedRuns known = unsaved.get(number);
        UnsavedRuns runs = known != null ? known : new UnsavedRuns();
        long bytes = runs.bytes();
        long heapBytes = known != null ? runs.heapBytes() : 0;
        addition.accept(runs);
        if (known == null) {
            unsaved.put(number, runs);
        }
        unsavedBytes += runs.heapBytes() - heapBytes;
        Step step = steps.computeIfAbsent(number, _number -> new Step());
        step.firstRound = step.bytes == 0 ? round : step.firstRound;
        step.bytes += runs.bytes() - bytes + (long) RECORD_BYTES * records;
        count += records;
        changed = true;
    }

    /** Removes and returns a step's records of the rounds before this one, in order of arrival. */
    List<LateRun> take(long number, long beforeRound) {
        Step step = steps.get(number);
        if (step == null || step.firstRound >= beforeRound) {
            return List.of();
        }
        List<Long> keys = new ArrayList<>();
        Deque<List<LateRun>> chunks = new ArrayDeque<>();
        for (long chunk = step.lastChunk; chunk != 0; ) {
            keys.add(Keys.lateChunk(chunk));
            LateChunk stored = RevisionLayout.lateChunk(store.requiredEntry(Keys.lateChunk(chunk)));
            chunks.addFirst(stored.runs());
            chunk = stored.previous();
        }
        keys.forEach(store::removeEntry);
        steps.remove(number);
        UnsavedRuns newest = unsaved.remove(number);
        if (newest != null) {
            unsavedBytes -= newest.heapBytes();
            chunks.addLast(newest.runs());
        }
        changed = true;
        List<LateRun> taken = new ArrayList<>();
        chunks.forEach(chunk -> chunk.forEach(run -> {
            count -= run.records();
            if (run.round() < beforeRound) {
                taken.add(run);
            } else {
                add(number, run.round(), run.records(), runs -> runs.add(run));
            }
        }));
        return taken;
    }

    /** The first step with records from this one on; {@link Long#MAX_VALUE} if there is none. */
    long firstStepFrom(long step) {
        return requireNonNullElse(steps.ceilingKey(step), Long.MAX_VALUE);
    }

    /** The latest step with records; {@link Long#MIN_VALUE} if there is none. */
    long lastStep() {
        return steps.isEmpty() ? Long.MIN_VALUE : steps.lastKey();
    }

    long count() {
        return count;
    }

    long heapBytes() {
        return (long) STEP_BYTES * steps.size() + unsavedBytes;
    }

    private void saveChunks() {
        for (Iterator<Map.Entry<Long, UnsavedRuns>> each = unsaved.entrySet().iterator();
                each.hasNext();
                each.remove()) {
            Map.Entry<Long, UnsavedRuns> records = each.next();
            Step step = requireNonNull(steps.get(records.getKey()));
            store.putEntry(
                    Keys.lateChunk(++lastChunk),
                    RevisionLayout.encode(
                            new LateChunk(step.lastChunk, records.getValue().runs())));
            step.lastChunk = lastChunk;
        }
        unsavedBytes = 0;
    }

    void save() {
        if (changed && steps.isEmpty()) {
            store.removeEntry(Keys.LATE_STEPS);
        } else if (changed) {
            saveChunks();
            List<LateStep> listed = new ArrayList<>();
            steps.forEach(
                    (number, step) -> listed.add(new LateStep(number, step.lastChunk, step.bytes, step.firstRound)));
            store.putEntry(Keys.LATE_STEPS, RevisionLayout.encode(new LateSteps(count, listed)));
        }
        changed = false;
    }

    /** Removes all records, and passes each on. */
    void erase(Consumer<List<Inbound>> to) {
        while (!steps.isEmpty()) {
            take(steps.firstKey(), Long.MAX_VALUE).forEach(run -> to.accept(run.decoded()));
        }
        store.removeEntry(Keys.LATE_STEPS);
    }
}
