package io.tucket.engine.ingest;

import io.tucket.avro.DeadLetterReason;
import io.tucket.engine.history.History;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.history.Revised;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.engine.store.Entries.LateRun;
import io.tucket.engine.store.Entries.PendingWithdrawal;
import io.tucket.engine.store.Entries.Rounds;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.RevisionLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects changes to closed steps, and applies them in batches. Late records gather in a <em>round</em>, which a flush
 * or a deadline closes. A withdrawal is a round of its own. All closed rounds are then merged into their steps' slices,
 * one step at a time, and one replay of the history follows.
 */
public final class Revisions {
    public static final long NEVER = Long.MAX_VALUE;

    /** The least time for which a round stays open with no flush, in milliseconds. */
    private static final long LEAST_WAIT = 10_000;

    private static final long MOST_WAIT = 300_000;
    /** A round stays open for about this many times as long as its replay will take. */
    private static final int WAIT_PER_REPLAY = 10;

    private static final int NANOS_PER_CELL = 40;
    /** Handling a slice costs about as much as this many cells, and handling a record a tenth of that. */
    private static final int SLICE_CELLS = 1_000;

    /** The {@link #nextStep} once all steps are merged. */
    private static final long MERGED = Long.MAX_VALUE;

    private final NetworkHeader header;
    private final History history;
    private final NetworkStore store;
    private final RecordCounts counts;
    private final RevisionReach reach;
    private final LateRecords late;
    private final List<PendingWithdrawal> withdrawals = new ArrayList<>();
    /** Those of the rounds being merged that have changed something. */
    private final Set<Long> changedRounds = new TreeSet<>();

    /** How many rounds have been closed, which is also the number of the open one. */
    private long closed;
    /** The rounds from {@link #applied} up to this one are being merged and replayed. */
    private long merging;

    private long applied;
    private long nextStep;
    /** When the open round got its first record. */
    private long openSince = NEVER;

    private long earliestOpenStep;
    private boolean changed;

    Revisions(NetworkHeader header, History history, NetworkStore store, HeapBudget heap, RecordCounts counts) {
        this.header = header;
        this.history = history;
        this.store = store;
        this.counts = counts;
        reach = new RevisionReach(header, history);
        late = new LateRecords(store, heap);
        byte[] stored = store.entry(Keys.ROUNDS);
        if (stored != null) {
            Rounds rounds = RevisionLayout.rounds(stored);
            closed = rounds.closed();
            merging = rounds.merging();
            applied = rounds.applied();
            nextStep = rounds.nextStep();
            openSince = rounds.openSince();
            earliestOpenStep = rounds.earliestOpenStep();
            Arrays.stream(rounds.changed()).forEach(changedRounds::add);
            withdrawals.addAll(rounds.withdrawals());
            history.setRetentionWaits(isRevising());
        }
    }

    /** The latest step that is closed and has data; {@link Long#MIN_VALUE} if there is none. */
    long lastClosedStep() {
        return Math.max(history.newestStep(), late.lastStep());
    }

    /** @throws Refusal with the cause, if this closed step does not take such a record */
    void check(long step, long time, boolean replaces) {
        reach.check(step, time, replaces, lastClosedStep());
    }

    /** Keeps a record for a closed step, or refuses it. */
    void add(TimedRecord timed, long now) {
        try {
            check(timed.step(), timed.time(), timed.replaces());
        } catch (Refusal refusal) {
            if (!reach.isRepeat(timed)) {
                throw refusal;
            }
            counts.refuseRepeat(
                    timed.records(),
                    "the step of " + reach.text(timed.time()) + " is closed, and has these values already");
            return;
        }
        late.add(timed, closed);
        earliestOpenStep = openSince == NEVER ? timed.step() : Math.min(earliestOpenStep, timed.step());
        openSince = Math.min(openSince, now);
        changed = true;
    }

    /**
     * The closed steps that a withdrawal reaches; null if there are none.
     *
     * @throws Refusal with the cause, if they cannot be withdrawn
     */
    @Nullable
    WithdrawnSteps closedPartOf(WithdrawnSteps asked) {
        History.Extent extent = history.extent();
        long first = Math.min(
                extent.end() > extent.first() ? extent.firstStep() : Long.MAX_VALUE,
                late.firstStepFrom(Long.MIN_VALUE));
        // Steps that are being inserted are in neither place.
        long from = isRevising() ? asked.from() : Math.max(asked.from(), first);
        long to = Math.min(asked.to(), lastClosedStep() + 1);
        if (from >= to) {
            return null;
        }
        reach.checkWithdrawal(Math.min(Math.max(from, first), to - 1), to, lastClosedStep());
        return new WithdrawnSteps(from, to, asked.cells());
    }

    /** @param changedOpenSteps whether the withdrawal has taken anything out of the open steps */
    void withdraw(Inbound.OfWithdrawal record, WithdrawnSteps steps, boolean changedOpenSteps) {
        closeRound();
        withdrawals.add(new PendingWithdrawal(closed, steps.from(), steps.to(), record, changedOpenSteps));
        startNextRound();
    }

    /** Closes the open round, if it has any records. */
    public void closeRound() {
        if (openSince != NEVER) {
            startNextRound();
        }
    }

    private void startNextRound() {
        closed++;
        openSince = NEVER;
        changed = true;
        history.setRetentionWaits(true);
    }

    /** When the open round is due to close. It waits longer if its replay is long, so that a trickle costs little. */
    public long deadline() {
        if (openSince == NEVER) {
            return NEVER;
        }
        double slices = Math.min((double) lastClosedStep() - (double) earliestOpenStep, (double) header.span.end());
        double replayMillis = slices * sliceCost() * NANOS_PER_CELL / 1e6;
        return openSince + (long) Math.max(LEAST_WAIT, Math.min(MOST_WAIT, WAIT_PER_REPLAY * replayMillis));
    }

    /** The work that a slice takes, in cells. */
    public long sliceCost() {
        return SLICE_CELLS + (long) header.spec.axes().cells();
    }

    /** Whether a closed round has yet to be applied. */
    public boolean isRevising() {
        return applied < closed;
    }

    /** Whether the next work would start a replay, which no query may see. */
    public boolean isAboutToReplay() {
        return merging > applied
                && nextStep == MERGED
                && !history.isReplaying()
                && !history.revised().isEmpty();
    }

    public long closedRounds() {
        return closed;
    }

    public long appliedRounds() {
        return applied;
    }

    /** How many records have yet to be merged. */
    public long pending() {
        return late.count() + withdrawals.size();
    }

    /**
     * Does about so many cells' worth of the work. If that finishes a replay, it returns what has changed.
     *
     * @param appended is told the number of alerts of each slice that lies after all earlier ones
     */
    Optional<Revised> advance(long cells, IntConsumer appended) {
        changed = true;
        if (merging == applied) {
            merging = closed;
            nextStep = -NetworkSpec.ALL_STEPS;
        }
        if (nextStep != MERGED) {
            mergeSome(cells);
            return Optional.empty();
        }
        Optional<Revised> revised = Optional.empty();
        if (history.isReplaying() || !history.revised().isEmpty()) {
            revised = history.replay(Math.max(1, cells / sliceCost()), appended);
        }
        if (!history.isReplaying()) {
            finish();
        }
        return revised;
    }

    private void mergeSome(long cells) {
        RoundsMerge merge = new RoundsMerge(
                header.spec,
                history,
                reach,
                counts,
                withdrawals.stream().filter(each -> each.round() < merging).toList(),
                changedRounds);
        for (long left = cells; left > 0 && nextStep != MERGED; ) {
            long step = Math.min(late.firstStepFrom(nextStep), merge.firstWithdrawnStepFrom(nextStep));
            if (step != MERGED) {
                List<LateRun> runs = late.take(step, merging);
                merge.merge(step, runs);
                left -= sliceCost() + runs.stream().mapToLong(LateRun::records).sum() * SLICE_CELLS / 10;
            }
            nextStep = step == MERGED ? MERGED : step + 1;
        }
    }

    private void finish() {
        List<PendingWithdrawal> done =
                withdrawals.stream().filter(each -> each.round() < merging).toList();
        withdrawals.subList(0, done.size()).clear();
        done.forEach(each -> counts.taken(
                1, each.changed() || changedRounds.contains(each.round()) ? Outcome.USED : Outcome.REPEATED));
        header.revision += changedRounds.size();
        changedRounds.clear();
        applied = merging;
        history.setRetentionWaits(isRevising());
        history.applyRetentionAfterRevision();
    }

    long heapBytes() {
        return late.heapBytes();
    }

    void save() {
        late.save();
        if (changed) {
            long[] rounds = changedRounds.stream().mapToLong(Long::longValue).toArray();
            store.putEntry(
                    Keys.ROUNDS,
                    RevisionLayout.encode(new Rounds(
                            closed, merging, applied, nextStep, openSince, earliestOpenStep, rounds, withdrawals)));
        }
        changed = false;
    }

    /** Records that are still waiting become dead letters, so that each is accounted for. */
    void erase() {
        Refusal deleted =
                new Refusal(DeadLetterReason.UNKNOWN_NETWORK, "the network was deleted before this change was applied");
        late.erase(records -> counts.refuse(records, deleted));
        withdrawals.forEach(each -> counts.refuse(List.of(each.record()), deleted));
        store.removeEntry(Keys.ROUNDS);
    }
}
