package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.engine.history.History;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.history.StoredSlices;
import io.tucket.engine.store.Entries.LateRun;
import io.tucket.engine.store.Entries.PendingWithdrawal;
import io.tucket.protocol.Refusal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Merges the closed rounds of {@link Revisions} into the steps that they are for, and counts what became of each record. */
final class RoundsMerge {
    private final NetworkSpec spec;
    private final History history;
    private final RevisionReach reach;
    private final RecordCounts counts;
    private final List<PendingWithdrawal> withdrawals;
    private final Set<Long> changedRounds;
    private final StoredSlices slices;
    /** The withdrawals that have been looked at, by round. */
    private final Map<Long, WithdrawnSteps> withdrawn = new HashMap<>();

    /** @param changedRounds receives each round that changes something */
    RoundsMerge(
            NetworkSpec spec,
            History history,
            RevisionReach reach,
            RecordCounts counts,
            List<PendingWithdrawal> withdrawals,
            Set<Long> changedRounds) {
        this.spec = spec;
        this.history = history;
        this.reach = reach;
        this.counts = counts;
        this.withdrawals = withdrawals;
        this.changedRounds = changedRounds;
        slices = history.slices();
    }

    /** The first stored step from this one on that a withdrawal may cover; {@link Long#MAX_VALUE} if there is none. */
    long firstWithdrawnStepFrom(long step) {
        OptionalLong first = withdrawals.stream()
                .filter(each -> each.toStep() > step)
                .mapToLong(each -> Math.max(step, each.fromStep()))
                .min();
        return first.isEmpty()
                ? Long.MAX_VALUE
                : slices.step(slices.firstAtOrAfter(Math.max(first.getAsLong(), history.lastAgedStep() + 1)));
    }

    /** If merging throws, the step stays as it is and its records become dead letters. */
    void merge(long step, List<LateRun> runs) {
        NavigableMap<Long, List<TimedRecord>> rounds = new TreeMap<>();
        withdrawals.stream()
                .filter(each -> each.fromStep() <= step && step < each.toStep())
                .forEach(each -> {
                    rounds.put(each.round(), List.of());
                    withdrawn.computeIfAbsent(
                            each.round(),
                            _round -> WithdrawnSteps.of(each.record().content().getWithdraw(), spec));
                });
        List<StepMerge.Verdict> verdicts;
        try {
            for (LateRun run : runs) {
                List<TimedRecord> records = TimedRecord.of(run, step, spec);
                reach.checkRetention(step, records.get(0).time());
                rounds.computeIfAbsent(run.round(), _round -> new ArrayList<>()).addAll(records);
            }
            verdicts = rounds.isEmpty() ? List.of() : mergeRounds(step, rounds);
        } catch (Throwable fault) {
            runs.forEach(run -> counts.refuse(run.decoded(), fault));
            if (fault instanceof Refusal || rounds.keySet().stream().noneMatch(withdrawn::containsKey)) {
                return;
            }
            // A withdrawal must not pass a step over, so the step is tried again.
            throw fault;
        }
        for (StepMerge.Verdict verdict : verdicts) {
            if (verdict.refusal() != null) {
                counts.refuse(verdict.record().records(), verdict.refusal());
            } else {
                counts.taken(verdict.record().records().size(), verdict.outcome(), verdict.values());
            }
        }
    }

    private List<StepMerge.Verdict> mergeRounds(long step, NavigableMap<Long, List<TimedRecord>> rounds) {
        long index = slices.indexOf(step);
        if (spec.layout().compressed()) {
            return replaceWhole(step, index, rounds);
        }
        StepMerge merge = new StepMerge(spec, index < 0 ? null : slices.kept(index));
        List<Long> changing = new ArrayList<>();
        rounds.forEach((round, records) -> {
            if (records.isEmpty()
                    ? merge.withdraw(requireNonNull(withdrawn.get(round)).cells())
                    : merge.merge(records)) {
                changing.add(round);
            }
        });
        if (merge.isChanged()) {
            history.revised().put(step, merge.slice());
        }
        changedRounds.addAll(changing);
        return merge.verdicts();
    }

    /** A slice that is kept as a decomposition is not known, so only a round that gives all its cells can replace it. */
    private List<StepMerge.Verdict> replaceWhole(long step, long index, NavigableMap<Long, List<TimedRecord>> rounds) {
        List<StepMerge.Verdict> verdicts = new ArrayList<>();
        rounds.forEach((round, records) -> {
            StepMerge merge = new StepMerge(spec, null);
            merge.merge(records);
            double[] slice = merge.slice();
            BitSet added = index < 0 ? new BitSet() : slices.addedSince(index);
            boolean whole = index >= 0
                    && slice != null
                    && IntStream.range(0, slice.length).allMatch(cell -> Double.isNaN(slice[cell]) == added.get(cell));
            if (whole) {
                history.revised().put(step, slice);
                changedRounds.add(round);
            }
            merge.verdicts()
                    .forEach(each -> verdicts.add(new StepMerge.Verdict(
                            each.record(),
                            each.values(),
                            Outcome.REPLACED,
                            whole ? null : reach.compressed(each.record().time()))));
        });
        return verdicts;
    }
}
