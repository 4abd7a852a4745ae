package io.tucket.formats.dataset;

import java.util.BitSet;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Averages each cell's values within a step, and adds the means to the {@link CellStatistics}, step by step. */
final class StepMeans {
    private final double[] sums;
    private final int[] counts;
    private final BitSet touched = new BitSet();
    private final BitSet replaced = new BitSet();
    private final CellStatistics statistics;
    private @Nullable Long step;
    private long averaged;

    StepMeans(int cells, CellStatistics statistics) {
        sums = new double[cells];
        counts = new int[cells];
        this.statistics = statistics;
    }

    void moveTo(long next) {
        if (step == null || step != next) {
            close();
            step = next;
        }
    }

    /** @param observed receives each value of a reading that counts as observed */
    void add(CellRow row, DoubleConsumer observed) {
        for (int at = 0; at < row.values().length; at++) {
            int cell = row.cell(at);
            double value = row.values()[at];
            // The job takes a value for a cell that has been replaced only if it replaces too.
            if (!row.replace() && replaced.get(cell)) {
                continue;
            }
            if (row.isSlice() ? statistics.admitRounded(cell, (float) value) : statistics.admit(cell, value)) {
                add(cell, value);
                if (row.replace()) {
                    replaced.set(cell);
                }
                if (!row.isSlice()) {
                    observed.accept(value);
                }
            }
        }
    }

    private void add(int cell, double value) {
        sums[cell] += value;
        averaged += counts[cell]++ > 0 ? 1 : 0;
        touched.set(cell);
    }

    void close() {
        if (step != null) {
            for (int cell = touched.nextSetBit(0); cell >= 0; cell = touched.nextSetBit(cell + 1)) {
                statistics.add(cell, sums[cell] / counts[cell]);
                sums[cell] = 0;
                counts[cell] = 0;
            }
            touched.clear();
            replaced.clear();
            statistics.endSlice();
        }
    }

    long averaged() {
        return averaged;
    }
}
