package io.tucket.formats.dataset;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Averages each cell's values within a step, and adds the means to the {@link CellStatistics}, step by step. */
final class StepMeans {
    private final double[] sums;
    private final int[] counts;
    private final BitSet touched = new BitSet();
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

    /** Returns whether the value counts as observed. */
    boolean addReading(int cell, double value) {
        boolean observed = statistics.admit(cell, value);
        if (observed) {
            add(cell, value);
        }
        return observed;
    }

    void addSlice(double[] values) {
        for (int cell = 0; cell < values.length; cell++) {
            if (statistics.admitRounded(cell, (float) values[cell])) {
                add(cell, values[cell]);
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
            statistics.endSlice();
        }
    }

    long averaged() {
        return averaged;
    }
}
