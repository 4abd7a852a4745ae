package io.tucket.formats.dataset;

import io.tucket.formats.sort.Row;
import io.tucket.protocol.time.StepClock;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Averages each cell's values within a step, and adds the means to the {@link CellStatistics}, step by step. */
final class StepMeans implements Consumer<CellRow> {
    private final double[] sums;
    private final int[] counts;
    /** A bit for each cell that has a value in this step. */
    private final long[] touched;

    private final BitSet replaced = new BitSet();
    private final @Nullable StepClock clock;
    private final CellStatistics statistics;
    private final ReadingDoubts doubts;
    private long rows;
    private long time;
    private boolean timed;
    private long step;
    private long averaged;

    /** @param doubts receives each value of a reading that counts as observed */
    StepMeans(int cells, @Nullable StepClock clock, CellStatistics statistics, ReadingDoubts doubts) {
        sums = new double[cells];
        counts = new int[cells];
        touched = new long[(cells + Long.SIZE - 1) / Long.SIZE];
        this.clock = clock;
        this.statistics = statistics;
        this.doubts = doubts;
    }

    @Override
    public void accept(CellRow row) {
        if (rows == 0 || row.row().time() != time || row.row().series().timed() != timed) {
            moveTo(row.row());
        }
        rows++;
        doubts.addRow(row.row());
        boolean isSlice = row.isSlice();
        double[] values = row.values();
        for (int at = 0; at < values.length; at++) {
            add(row.cell(at), values[at], isSlice, row.replace());
        }
    }

    private void moveTo(Row row) {
        time = row.time();
        timed = row.series().timed();
        long next = timed && clock != null ? clock.stepOf(time) : time;
        if (next != step) {
            close();
            step = next;
        }
    }

    private void add(int cell, double value, boolean isSlice, boolean replace) {
        // The job takes a value for a cell that has been replaced only if it replaces too.
        if (!replace && !replaced.isEmpty() && replaced.get(cell)) {
            return;
        }
        if (isSlice ? statistics.admitRounded(cell, (float) value) : statistics.admit(cell, value)) {
            if (counts[cell] > 0) {
                doubts.addAveraged(cell, value, sums[cell] / counts[cell]);
            }
            sums[cell] += value;
            averaged += counts[cell]++ > 0 ? 1 : 0;
            touched[cell / Long.SIZE] |= 1L << cell;
            if (replace) {
                replaced.set(cell);
            }
            if (!isSlice) {
                doubts.addValue(cell, value);
            }
        }
    }

    void close() {
        if (rows == 0) {
            return;
        }
        for (int word = 0; word < touched.length; word++) {
            for (long bits = touched[word]; bits != 0; bits &= bits - 1) {
                int cell = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                statistics.add(cell, sums[cell] / counts[cell]);
                sums[cell] = 0;
                counts[cell] = 0;
            }
            touched[word] = 0;
        }
        replaced.clear();
        statistics.endSlice();
    }

    long rows() {
        return rows;
    }

    long averaged() {
        return averaged;
    }
}
