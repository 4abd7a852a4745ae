package io.tucket.engine.query;

import io.tucket.engine.history.HistoryView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** How much of each row was observed in a range. Modes are numbered as in a slice, without time. */
final class ObservedRows {
    private final double share;
    /** By mode and row. It is NaN for a row that was not chosen, and there are no rows if every cell was observed. */
    private final double[][] shares;

    private final long blankSlices;
    private final boolean chosen;

    private ObservedRows(double share, double[][] shares, long blankSlices, boolean chosen) {
        this.share = share;
        this.shares = shares;
        this.blankSlices = blankSlices;
        this.chosen = chosen;
    }

    /** Counts all cells of the range. */
    static ObservedRows of(HistoryView history, SliceRange range) {
        double share = history.log().observedShare(range.from(), range.to());
        if (share >= 1) {
            return new ObservedRows(share, new double[history.spec().axes().shape().length][0], 0, false);
        }
        long blankSlices = LongStream.range(range.from(), range.to())
                .filter(index -> history.log().observed(index) == 0)
                .count();
        return new ObservedRows(share, history.observedShares(range.from(), range.to()), blankSlices, false);
    }

    /** Counts only the cells at these rows of each mode. It visits each such cell of each slice that has a gap. */
    static ObservedRows of(HistoryView history, SliceRange range, int[][] rows) {
        int[] shape = history.spec().axes().shape();
        int[] cells = Selection.cellsAt(shape, rows);
        if (cells.length == history.spec().axes().cells()) {
            return of(history, range);
        }
        long[] gaps = new long[cells.length];
        long blankSlices = 0;
        for (long index = range.from(); index < range.to(); index++) {
            BitSet missing = history.log().missing(index);
            int inSlice = 0;
            for (int at = 0; !missing.isEmpty() && at < cells.length; at++) {
                int gap = missing.get(cells[at]) ? 1 : 0;
                gaps[at] += gap;
                inSlice += gap;
            }
            blankSlices += inSlice == cells.length ? 1 : 0;
        }
        double[][] shares = new double[shape.length][];
        int stride = 1;
        for (int mode = shape.length - 1; mode >= 0; stride *= shape[mode--]) {
            double[] observed = new double[shape[mode]];
            double[] all = new double[shape[mode]];
            for (int at = 0; at < cells.length; at++) {
                observed[cells[at] / stride % shape[mode]] += (double) (range.length() - gaps[at]);
                all[cells[at] / stride % shape[mode]] += (double) range.length();
            }
            Arrays.setAll(observed, row -> all[row] > 0 ? observed[row] / all[row] : Double.NaN);
            shares[mode] = observed;
        }
        double share = 1 - (double) Arrays.stream(gaps).sum() / cells.length / range.length();
        return new ObservedRows(share, shares, blankSlices, true);
    }

    /** The share of the counted cells that were observed. */
    double share() {
        return share;
    }

    /** The same for one row, which must be among {@link #rowsBelow}. */
    double share(int mode, int row) {
        return shares[mode][row];
    }

    /** The number of slices in which no counted cell was observed. */
    long blankSlices() {
        return blankSlices;
    }

    /** Whether only some of a slice's cells were counted. */
    boolean isChosen() {
        return chosen;
    }

    /** The rows that have data, but in less than this share of their cells. */
    IntStream rowsBelow(int mode, double limit) {
        return IntStream.range(0, shares[mode].length)
                .filter(row -> shares[mode][row] > 0 && shares[mode][row] < limit);
    }

    /** A new set of the rows with no observed cell. */
    BitSet withoutData(int mode) {
        BitSet rows = new BitSet();
        IntStream.range(0, shares[mode].length)
                .filter(row -> shares[mode][row] <= 0)
                .forEach(rows::set);
        return rows;
    }
}
