package io.tucket.engine.history;

import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Counts the missing cells of each row of each mode in a range. Running totals are stored before every 32nd slice, so
 * that only the masks at the range's two ends have to be read. Totals that are all 0 are not stored.
 */
public final class GapTotals {
    public static final int SPACING = 32;

    private final SliceLog log;
    private final long from;
    private final long to;
    /** The stored totals cover the slices from this one up to {@link #coveredTo}. */
    private final long coveredFrom;

    private final long coveredTo;

    /** Totals exist from {@code countedFrom} on, which is after the slices that format 1 stored. */
    GapTotals(SliceLog log, long from, long to, long countedFrom) {
        this.log = log;
        this.from = from;
        this.to = to;
        long first = (Math.max(from, countedFrom) + SPACING - 1) / SPACING * SPACING;
        long last = (to - 1) / SPACING * SPACING;
        coveredFrom = first < last ? first : to;
        coveredTo = first < last ? last : to;
    }

    /** How many numbers the totals of this shape have. */
    static int length(int[] shape) {
        return Arrays.stream(shape).sum();
    }

    /** Adds one slice's missing cells to the totals, which hold the rows of one mode after another. */
    static void add(BitSet missing, int[] shape, long[] totals) {
        int features = shape[shape.length - 1];
        int featuresAt = totals.length - features;
        for (int cell = missing.nextSetBit(0); cell >= 0; ) {
            // The cells of one line differ only in their feature, so the other rows are found once for all of them.
            int line = cell / features;
            int start = line * features;
            int count = 0;
            for (; cell >= 0 && cell < start + features; cell = missing.nextSetBit(cell + 1)) {
                totals[featuresAt + cell - start]++;
                count++;
            }
            for (int mode = shape.length - 2, at = featuresAt; mode >= 0; line /= shape[mode--]) {
                at -= shape[mode];
                totals[at + line % shape[mode]] += count;
            }
        }
    }

    /**
     * The totals before a slice, for another shape. They keep each row's observed cells, so a cell that only the larger
     * shape has is missing in all those slices.
     */
    static long[] reshaped(long[] totals, long index, int[] from, int[] to) {
        if (Arrays.equals(from, to)) {
            return totals;
        }
        long[] reshaped = new long[length(to)];
        int fromCells = Limits.cells(from);
        int toCells = Limits.cells(to);
        for (int mode = 0, read = 0, write = 0; mode < to.length; read += from[mode], write += to[mode++]) {
            for (int row = 0; row < to[mode]; row++) {
                long observed = row < from[mode] ? index * (fromCells / from[mode]) - totals[read + row] : 0;
                reshaped[write + row] = index * (toCells / to[mode]) - observed;
            }
        }
        return reshaped;
    }

    /** How many masks the count reads at most. */
    public long masks() {
        return to - from - (coveredTo - coveredFrom);
    }

    /** The keys of the entries that the count reads first. */
    public List<Long> firstKeys() {
        List<Long> keys = new ArrayList<>();
        if (coveredFrom < coveredTo) {
            keys.addAll(List.of(Keys.gapTotals(coveredFrom / SPACING), Keys.gapTotals(coveredTo / SPACING)));
        }
        slicesNotCovered().limit(2 * SPACING).filter(log::hasGaps).forEach(index -> keys.add(Keys.mask(index)));
        return keys;
    }

    private LongStream slicesNotCovered() {
        return LongStream.concat(LongStream.range(from, coveredFrom), LongStream.range(coveredTo, to));
    }

    /** For each mode but time, the share of each row's cells that were observed. */
    double[][] observedShares(int[] shape, int cells) {
        long[] gaps = new long[length(shape)];
        if (coveredFrom < coveredTo) {
            long[] before = log.totals(coveredFrom);
            long[] after = log.totals(coveredTo);
            Arrays.setAll(gaps, row -> after[row] - before[row]);
        }
        slicesNotCovered().forEach(index -> add(log.missing(index), shape, gaps));
        double[][] shares = new double[shape.length][];
        for (int mode = 0, at = 0; mode < shape.length; at += shape[mode++]) {
            int first = at;
            double cellsInRow = (double) (to - from) * cells / shape[mode];
            shares[mode] = new double[shape[mode]];
            Arrays.setAll(shares[mode], row -> 1 - gaps[first + row] / cellsInRow);
        }
        return shares;
    }
}
