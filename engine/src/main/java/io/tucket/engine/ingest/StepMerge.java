package io.tucket.engine.ingest;

import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Merges late records and withdrawals into one step's slice, whose values are as {@link NetworkSpec#kept} gives them. The
 * records of one round are averaged by cell, as in an open step, and it is their mean that is held against the slice.
 */
final class StepMerge {
    /** What became of a record: an outcome, or else a refusal. */
    record Verdict(
            TimedRecord record,
            RecordValues values,
            Outcome outcome,
            @Nullable Refusal refusal) {}

    private record Pending(TimedRecord record, RecordValues values) {}

    private final NetworkSpec spec;
    private final double @Nullable [] stored;
    private final List<Verdict> verdicts = new ArrayList<>();
    /** Null while the step has no slice. */
    private double @Nullable [] slice;

    StepMerge(NetworkSpec spec, double @Nullable [] stored) {
        this.spec = spec;
        this.stored = stored;
        slice = stored;
    }

    /** Makes these cells missing, or with null removes the step. Returns whether that changed anything. */
    boolean withdraw(int @Nullable [] cells) {
        double[] before = slice;
        slice = before == null || cells == null ? null : before.clone();
        for (int at = 0; slice != null && cells != null && at < cells.length; at++) {
            slice[cells[at]] = Double.NaN;
        }
        return !Arrays.equals(before, slice);
    }

    /** Merges one round's records, and returns whether that changed anything. */
    boolean merge(List<TimedRecord> records) {
        double[] before = slice;
        List<Pending> adding = new ArrayList<>();
        List<Pending> replacing = new ArrayList<>();
        BitSet replaced = new BitSet();
        for (TimedRecord record : records) {
            RecordValues values = RecordValues.of(record, spec);
            // A record is held against a replacement that came before it.
            if (!values.replaces()
                    && !replaced.isEmpty()
                    && IntStream.range(0, values.size()).anyMatch(at -> replaced.get(values.cell(at)))) {
                apply(adding, replacing, replaced);
            }
            (values.replaces() ? replacing : adding).add(new Pending(record, values));
            for (int at = 0; values.replaces() && at < values.size(); at++) {
                replaced.set(values.cell(at));
            }
        }
        apply(adding, replacing, replaced);
        return !Arrays.equals(before, slice);
    }

    private void apply(List<Pending> adding, List<Pending> replacing, BitSet replaced) {
        if (!adding.isEmpty()) {
            add(adding);
        }
        if (!replacing.isEmpty()) {
            replace(replacing, replaced);
        }
        adding.clear();
        replacing.clear();
        replaced.clear();
    }

    private void add(List<Pending> records) {
        double[] before = slice == null ? allMissing() : slice;
        List<Outcome> inRound = new ArrayList<>();
        double[] means = means(records, inRound);
        List<Pending> kept = new ArrayList<>();
        for (Pending each : records) {
            int at = conflict(each.values(), before, means);
            if (at < 0) {
                kept.add(each);
            } else {
                int cell = each.values().cell(at);
                Refusal refusal = Conflicts.of(spec, each.values(), at, spec.readingOf(before[cell], cell));
                verdicts.add(new Verdict(each.record(), each.values(), Outcome.REPEATED, refusal));
            }
        }
        if (kept.isEmpty()) {
            return;
        }
        if (kept.size() < records.size()) {
            inRound.clear();
            means = means(kept, inRound);
        }
        for (int position = 0; position < kept.size(); position++) {
            RecordValues values = kept.get(position).values();
            boolean fills = slice == null;
            for (int at = 0; !fills && at < values.size(); at++) {
                fills = Double.isFinite(values.value(at)) && Double.isNaN(before[values.cell(at)]);
            }
            verdicts.add(new Verdict(
                    kept.get(position).record(), values, fills ? inRound.get(position) : Outcome.REPEATED, null));
        }
        double[] after = before.clone();
        for (int cell = 0; cell < after.length; cell++) {
            after[cell] = Double.isNaN(before[cell]) ? spec.kept(means[cell], cell) : before[cell];
        }
        slice = after;
    }

    /** The position of a value that differs from its cell's, as the cell's mean in the round does too; else -1. */
    private int conflict(RecordValues values, double[] before, double[] means) {
        for (int at = 0; at < values.size(); at++) {
            int cell = values.cell(at);
            if (Double.isFinite(values.value(at))
                    && !Double.isNaN(before[cell])
                    && !Conflicts.isSame(spec, values.value(at), before[cell], cell)
                    && !Conflicts.isSame(spec, means[cell], before[cell], cell)) {
                return at;
            }
        }
        return -1;
    }

    private void replace(List<Pending> records, BitSet replaced) {
        double[] before = slice == null ? allMissing() : slice;
        List<Outcome> inRound = new ArrayList<>();
        double[] means = means(records, inRound);
        double[] after = before.clone();
        for (int cell = replaced.nextSetBit(0); cell >= 0; cell = replaced.nextSetBit(cell + 1)) {
            after[cell] = spec.kept(means[cell], cell);
        }
        for (int position = 0; position < records.size(); position++) {
            RecordValues values = records.get(position).values();
            Outcome outcome = slice == null ? Outcome.USED : Outcome.REPEATED;
            for (int at = 0; at < values.size(); at++) {
                int cell = values.cell(at);
                if (Double.compare(before[cell], after[cell]) != 0) {
                    outcome = outcome.and(Double.isNaN(before[cell]) ? Outcome.USED : Outcome.REPLACED);
                }
            }
            outcome = inRound.get(position) == Outcome.USED ? outcome : inRound.get(position);
            verdicts.add(new Verdict(records.get(position).record(), values, outcome, null));
        }
        slice = after;
    }

    /** Each cell's mean over these records. It also gives the outcome of each among them. */
    private double[] means(List<Pending> records, List<Outcome> outcomes) {
        OpenStep step = new OpenStep();
        records.forEach(each -> outcomes.add(step.add(each.values())));
        return step.means(spec.axes().cells());
    }

    private double[] allMissing() {
        double[] missing = new double[spec.axes().cells()];
        Arrays.fill(missing, Double.NaN);
        return missing;
    }

    double @Nullable [] slice() {
        return slice;
    }

    boolean isChanged() {
        return !Arrays.equals(stored, slice);
    }

    List<Verdict> verdicts() {
        return verdicts;
    }
}
