package io.tucket.engine.query;

import io.tucket.core.internal.api.SegmentTree;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.SliceReadings;
import io.tucket.protocol.CellTransform;
import java.util.Arrays;

/** Gives the readings of a network whose slices are differences, from the readings and fills that it keeps beside them. */
final class DifferencedReadings {
    private final HistoryView history;
    private final SegmentTree tree;
    private final SliceRange range;
    private final int[] cells;
    private final CellTransform transform;

    DifferencedReadings(HistoryView history, SegmentTree tree, SliceRange range, int[] cells) {
        this.history = history;
        this.tree = tree;
        this.range = range;
        this.cells = cells;
        transform = history.spec().transform();
    }

    /** The chosen cells' values, slice by slice. It sets a 1 in {@code observed} for each that was read. */
    double[] values(float[] observed, boolean bothSides) {
        double[] values = new double[observed.length];
        Arrays.fill(values, Double.NaN);
        for (long index = Math.max(range.from(), history.span().firstWhole()); index < range.to(); index++) {
            SliceReadings slice = history.log().readings(index);
            for (int each = 0; each < cells.length; each++) {
                values[position(index, each)] = slice.filled()[cells[each]];
                observed[position(index, each)] = transform.isUsable(slice.readings()[cells[each]]) ? 1 : 0;
            }
        }
        if (bothSides) {
            bridgeGaps(values);
        }
        return values;
    }

    private int position(long index, int each) {
        return (int) (index - range.from()) * cells.length + each;
    }

    /** A gap's fills miss the next reading by some amount. This spreads that amount evenly over the gap. */
    private void bridgeGaps(double[] values) {
        long end = BackwardFill.end(history, range);
        long first = Math.max(history.span().firstWhole(), BackwardFill.start(history, range));
        long[] lastRead = new long[cells.length];
        Arrays.fill(lastRead, first - 1);
        double[] lastFilled = new double[cells.length];
        for (long index = first; index < end; index++) {
            SliceReadings slice = history.log().readings(index);
            float[] differences = null;
            for (int each = 0; each < cells.length; each++) {
                int cell = cells[each];
                if (transform.isUsable(slice.readings()[cell])) {
                    if (lastRead[each] + 1 < index) {
                        differences = differences != null ? differences : history.slice(tree, index);
                        double miss = transform.apply(slice.readings()[cell], lastFilled[each])
                                - history.spec().scaling().undo(differences[cell], cell);
                        spread(miss, values, each, lastRead[each], index);
                    }
                    lastRead[each] = index;
                }
                lastFilled[each] = slice.filled()[cell];
            }
        }
    }

    private void spread(double miss, double[] values, int each, long readBefore, long readAfter) {
        for (long index = Math.max(readBefore + 1, range.from()); index < Math.min(readAfter, range.to()); index++) {
            double share = (double) (index - readBefore) / (double) (readAfter - readBefore);
            values[position(index, each)] = transform.undo(share * miss, values[position(index, each)]);
        }
    }
}
