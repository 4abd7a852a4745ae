package io.tucket.formats.dataset;

import io.tucket.formats.sort.Row;
import io.tucket.protocol.time.StepClock;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes out of sorted rows the values that a later record of the input replaces or withdraws, and then drops repeats.
 * What is left gives the outcome of the input's order, if the withdrawals are sent first.
 */
final class Amendments {
    private final Withdrawals withdrawals;
    private final int[] shape;
    private final @Nullable StepClock clock;
    private final boolean holdsSteps;
    private final Consumer<CellRow> out;
    private final List<CellRow> held = new ArrayList<>();
    private long heldKey;
    private long repeats;
    private long overtaken;

    /** @param holdsSteps whether a row can replace one of another time, so that a whole step is needed to tell */
    Amendments(
            Withdrawals withdrawals,
            int[] shape,
            @Nullable StepClock clock,
            boolean holdsSteps,
            Consumer<CellRow> out) {
        this.withdrawals = withdrawals;
        this.shape = shape;
        this.clock = clock;
        this.holdsSteps = holdsSteps;
        this.out = out;
    }

    void add(CellRow row) {
        long key = holdsSteps ? stepStart(row.row()) : row.row().time();
        if (key != heldKey) {
            flush();
            heldKey = key;
        }
        held.add(row);
    }

    private long stepStart(Row row) {
        return clock != null && row.series().timed() ? clock.floor(row.time()) : row.time();
    }

    /** Passes on the rows that are held. Those that replace go first, since the others that are left came later. */
    void flush() {
        if (held.isEmpty()) {
            return;
        }
        Row first = held.get(0).row();
        List<Withdrawals.Checked> active = first.series().timed() ? withdrawals.at(stepStart(first)) : List.of();
        BitSet[] gone = replacedValues();
        List<CellRow> left = new ArrayList<>();
        for (int at = 0; at < held.size(); at++) {
            CellRow row = held.get(at);
            boolean replaced = !gone[at].isEmpty() && gone[at].cardinality() == row.values().length;
            boolean removed = withdraw(row, active, gone[at]);
            if (row.replace() ? isRepeat(at, at + 1) : isRepeat(at, at - 1) && gone[at].equals(gone[at - 1])) {
                repeats++;
            } else if (replaced || removed) {
                overtaken++;
            } else {
                left.add(row.without(gone[at]));
            }
        }
        left.sort(Comparator.comparing(row -> !row.replace()));
        left.forEach(out);
        held.clear();
    }

    /** The sorter puts equal rows side by side, in the input's order. */
    private boolean isRepeat(int at, int other) {
        return other >= 0
                && other < held.size()
                && held.get(at).row().hasContentOf(held.get(other).row());
    }

    /**
     * For each held row, the values that a later row replaces. Rows that replace are averaged with each other if
     * their times differ, as the samples of one corrected step must be.
     */
    private BitSet[] replacedValues() {
        BitSet[] gone = new BitSet[held.size()];
        BitSet inStep = new BitSet();
        Map<Long, BitSet> atTime = new HashMap<>();
        List<Integer> lastFirst = IntStream.range(0, held.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(
                                at -> held.get(at).row().position())
                        .thenComparing(Comparator.naturalOrder())
                        .reversed())
                .toList();
        for (int at : lastFirst) {
            CellRow row = held.get(at);
            BitSet later = row.replace() ? atTime.computeIfAbsent(row.row().time(), _time -> new BitSet()) : inStep;
            gone[at] = new BitSet();
            for (int value = 0; value < row.values().length; value++) {
                gone[at].set(value, later.get(row.cell(value)));
                if (row.replace()) {
                    later.set(row.cell(value));
                    inStep.set(row.cell(value));
                }
            }
        }
        return gone;
    }

    /** Marks the values that a later withdrawal takes, and returns whether one removes the row's step. */
    private boolean withdraw(CellRow row, List<Withdrawals.Checked> active, BitSet gone) {
        boolean removed = false;
        for (Withdrawals.Checked each : active) {
            if (each.given().position() > row.row().position()) {
                removed |= each.removesSteps();
                IntStream.range(0, row.values().length)
                        .filter(value -> each.selects(row.cell(value), shape))
                        .forEach(gone::set);
            }
        }
        return removed;
    }

    long repeats() {
        return repeats;
    }

    /** The number of rows of which nothing is left. */
    long overtaken() {
        return overtaken;
    }
}
