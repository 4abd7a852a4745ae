package io.tucket.engine.query;

import io.tucket.core.internal.api.ChosenRows;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.engine.history.HistoryView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How much of each row was observed in a range. Modes are numbered as in a slice, without time. */
final class ObservedRows {
    /** A row with a smaller observed share is more filled than read. */
    private static final double THIN_SHARE = 0.5;

    private final double share;
    /** By mode and row. It is NaN for a row that was not chosen. A mode with no thin row may have no rows. */
    private final double[][] shares;

    private final BitSet blankSlices;
    private final boolean chosen;

    private ObservedRows(double share, double[][] shares, BitSet blankSlices, boolean chosen) {
        this.share = share;
        this.shares = shares;
        this.blankSlices = blankSlices;
        this.chosen = chosen;
    }

    /** Counts the cells at these rows in these slices. */
    static ObservedRows of(HistoryView history, SliceRuns slices, ChosenRows rows) {
        double observed = 0;
        for (SliceRuns.Run run : slices.runs()) {
            observed += history.log().observedShare(run.from(), run.to()) * (double) run.length();
        }
        double share = observed / (double) slices.count();
        if (share >= 1) {
            return new ObservedRows(1, new double[rows.shape().length][0], new BitSet(), !rows.isWhole());
        }
        if (rows.isWhole()) {
            return new ObservedRows(share, rowShares(history, slices), blankSlices(history, slices, rows), false);
        }
        ObservedRows quick = rows.cutModes().length == 1 ? fromTotals(history, slices, rows) : null;
        return quick != null ? quick : cellByCell(history, slices, rows);
    }

    /** The observed share of each row, over all of its cells. */
    private static double[][] rowShares(HistoryView history, SliceRuns slices) {
        double[][] sums = Arrays.stream(history.spec().axes().shape())
                .mapToObj(double[]::new)
                .toArray(double[][]::new);
        for (SliceRuns.Run run : slices.runs()) {
            double[][] inRun = history.observedShares(run.from(), run.to());
            for (int mode = 0; mode < sums.length; mode++) {
                for (int row = 0; row < sums[mode].length; row++) {
                    sums[mode][row] += inRun[mode][row] * (double) run.length();
                }
            }
        }
        double length = (double) slices.count();
        for (double[] ofMode : sums) {
            Arrays.setAll(ofMode, row -> ofMode[row] / length);
        }
        return sums;
    }

    /** Reads a slice's mask only if the cells that are left out could be all that was observed. */
    private static BitSet blankSlices(HistoryView history, SliceRuns slices, ChosenRows rows) {
        int leftOut = history.spec().axes().cells() - rows.count();
        BitSet blank = new BitSet();
        int position = 0;
        for (SliceRuns.Run run : slices.runs()) {
            for (long index = run.from(); index < run.to(); index++, position++) {
                int observed = history.log().observed(index);
                if (observed == 0
                        || (observed <= leftOut && noneChosen(history.log().missing(index), observed, rows))) {
                    blank.set(position);
                }
            }
        }
        return blank;
    }

    /** Whether none of the cells that are not missing, of which there are so many, is chosen. */
    private static boolean noneChosen(BitSet missing, int observed, ChosenRows rows) {
        return IntStream.iterate(missing.nextClearBit(0), cell -> missing.nextClearBit(cell + 1))
                .limit(observed)
                .noneMatch(rows::contains);
    }

    /**
     * The stored totals give the shares of the one mode that is cut. For the other modes they only give bounds, so this
     * returns null if one of their rows may be thin.
     */
    private static @Nullable ObservedRows fromTotals(HistoryView history, SliceRuns slices, ChosenRows rows) {
        if (rows.share() < THIN_SHARE) {
            return null;
        }
        int cut = rows.cutModes()[0];
        double[][] all = rowShares(history, slices);
        int[] kept = rows.rows(cut);
        double[][] shares = new double[all.length][0];
        shares[cut] = new double[all[cut].length];
        Arrays.fill(shares[cut], Double.NaN);
        Arrays.stream(kept).forEach(row -> shares[cut][row] = all[cut][row]);
        for (int mode = 0; mode < all.length; mode++) {
            // At worst, all of a row's gaps are among the chosen cells.
            if (mode != cut
                    && Arrays.stream(all[mode]).anyMatch(share -> 1 - (1 - share) / rows.share() < THIN_SHARE)) {
                return null;
            }
        }
        double share = Arrays.stream(kept).mapToDouble(row -> all[cut][row]).sum() / kept.length;
        return new ObservedRows(share, shares, blankSlices(history, slices, rows), true);
    }

    /** Visits each chosen cell of each slice that has a gap. */
    private static ObservedRows cellByCell(HistoryView history, SliceRuns slices, ChosenRows rows) {
        int[] shape = history.spec().axes().shape();
        int[] cells = rows.cells();
        long[] indices = slices.indices().toArray();
        long[] gaps = new long[cells.length];
        BitSet blankSlices = new BitSet();
        for (int position = 0; position < indices.length; position++) {
            BitSet missing = history.log().missing(indices[position]);
            int inSlice = 0;
            for (int at = 0; !missing.isEmpty() && at < cells.length; at++) {
                int gap = missing.get(cells[at]) ? 1 : 0;
                gaps[at] += gap;
                inSlice += gap;
            }
            blankSlices.set(position, inSlice == cells.length);
        }
        double[][] shares = new double[shape.length][];
        int stride = 1;
        for (int mode = shape.length - 1; mode >= 0; stride *= shape[mode--]) {
            double[] observed = new double[shape[mode]];
            double[] all = new double[shape[mode]];
            for (int at = 0; at < cells.length; at++) {
                observed[cells[at] / stride % shape[mode]] += (double) (indices.length - gaps[at]);
                all[cells[at] / stride % shape[mode]] += indices.length;
            }
            Arrays.setAll(observed, row -> all[row] > 0 ? observed[row] / all[row] : Double.NaN);
            shares[mode] = observed;
        }
        double share = 1 - (double) Arrays.stream(gaps).sum() / cells.length / indices.length;
        return new ObservedRows(share, shares, blankSlices, true);
    }

    /** The share of the counted cells that were observed. */
    double share() {
        return share;
    }

    /** The same for one row, which must be among {@link #thinRows}. */
    double share(int mode, int row) {
        return shares[mode][row];
    }

    /** A new set of the positions of the slices in which no counted cell was observed. */
    BitSet blankSlices() {
        return (BitSet) blankSlices.clone();
    }

    /** Whether only some of a slice's cells were counted. */
    boolean isChosen() {
        return chosen;
    }

    /** The rows that have data, but in less than half of their cells. */
    IntStream thinRows(int mode) {
        return IntStream.range(0, shares[mode].length)
                .filter(row -> shares[mode][row] > 0 && shares[mode][row] < THIN_SHARE);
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
