package io.tucket.formats.dataset;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Averages the values of one step after another, and hands the means to a census. */
final class StepTotals {
    private final double[] sums;
    private final int[] counts;
    private final BitSet touched = new BitSet();
    private final Census census;
    private @Nullable Long step;
    private long averaged;

    StepTotals(int cells, Census census) {
        sums = new double[cells];
        counts = new int[cells];
        this.census = census;
    }

    void moveTo(long next) {
        if (step == null || step != next) {
            close();
            step = next;
        }
    }

    void add(int cell, double value) {
        if (census.isObserved(value)) {
            sums[cell] += value;
            averaged += counts[cell]++ > 0 ? 1 : 0;
            touched.set(cell);
        }
    }

    void close() {
        if (step != null) {
            for (int cell = touched.nextSetBit(0); cell >= 0; cell = touched.nextSetBit(cell + 1)) {
                census.add(cell, sums[cell] / counts[cell]);
                sums[cell] = 0;
                counts[cell] = 0;
            }
            touched.clear();
            census.endSlice();
        }
    }

    long averaged() {
        return averaged;
    }
}
