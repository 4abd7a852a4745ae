package io.tucket.engine.query;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.SliceTracker;
import io.tucket.engine.history.HistoryView;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongUnaryOperator;

/**
 * Improves a range's stored fills with the slices after each gap. A new tracker learns from the slices up to a point
 * after the range, and then runs back through the range. Each of a cell's two fills is weighted by how near the reading
 * is that it started from.
 */
final class BackwardFill {
    private static final int MOST_LEARNT_SLICES = 512;
    private static final int MOST_LEARNT_CELLS = 1 << 25;
    /** Slices are read forwards in runs of about this many cells, since the store reads ahead only in that direction. */
    private static final int RUN_CELLS = 1 << 20;

    private static final int MOST_RUN_SLICES = 512;
    private static final int TRACKING_NANOS_PER_CELL = 40;

    private final HistoryView history;
    private final SegmentTree tree;
    private final SliceRange range;
    private final int[] cells;
    private final JunkFilter junk;
    private final SliceTracker tracker;
    private long tracked;

    BackwardFill(HistoryView history, SegmentTree tree, Backend backend, SliceRange range, int[] cells) {
        this.history = history;
        this.tree = tree;
        this.range = range;
        this.cells = cells;
        junk = new JunkFilter(history.spec().axes().features(), history.spec().scaling()::featureReading);
        tracker = backend.tracker(history.spec().axes().shape());
    }

    private static int learntSlices(HistoryView history) {
        return Math.max(
                2,
                Math.min(
                        MOST_LEARNT_SLICES,
                        MOST_LEARNT_CELLS / history.spec().axes().cells()));
    }

    /** No reading before this slice is looked for. */
    static long start(HistoryView history, SliceRange range) {
        return Math.max(history.span().first(), range.from() - learntSlices(history) / 2);
    }

    /** The tracker turns back before this slice. */
    static long end(HistoryView history, SliceRange range) {
        return Math.min(history.span().end(), range.to() + learntSlices(history) / 2);
    }

    static QueryCost cost(HistoryView history, SliceRange range, double sliceNanos, double chosenCells) {
        int cells = history.spec().axes().cells();
        double slices = (double) (learntSlices(history) + end(history, range) - range.from());
        return new QueryCost(
                (double) SliceTracker.heapBytes(history.spec().axes().shape())
                        + Float.BYTES * (RUN_CELLS + 2.0 * cells + 2 * chosenCells),
                slices * (sliceNanos + (double) TRACKING_NANOS_PER_CELL * cells));
    }

    /**
     * Changes the filled values of the chosen cells, which are given slice by slice. Returns the cells that were read
     * in or soon after the range.
     */
    BitSet blendInto(float[] values, float[] observed) {
        BitSet read = new BitSet();
        if (!hasGaps(observed)) {
            return read;
        }
        float[] sinceReading = slicesSinceReading(observed);
        long end = end(history, range);
        for (long index = Math.max(history.span().first(), end - learntSlices(history)); index < end; index++) {
            track(withGaps(index));
        }
        long[] nextReading = new long[cells.length];
        int runSlices = Math.max(
                1, Math.min(MOST_RUN_SLICES, RUN_CELLS / history.spec().axes().cells()));
        for (long to = end; to > range.from(); to -= runSlices) {
            long from = Math.max(range.from(), to - runSlices);
            float[][] run = new float[(int) (to - from)][];
            Arrays.setAll(run, slice -> withGaps(from + slice));
            for (long index = to - 1; index >= from; index--) {
                float[] slice = run[(int) (index - from)];
                BitSet missing = track(slice);
                for (int each = 0; each < cells.length; each++) {
                    if (!missing.get(cells[each])) {
                        nextReading[each] = index;
                        read.set(cells[each]);
                    } else if (index < range.to() && read.get(cells[each])) {
                        int at = (int) (index - range.from()) * cells.length + each;
                        float forward = 1 / (1 + sinceReading[at] / (nextReading[each] - index));
                        values[at] = forward * values[at] + (1 - forward) * slice[cells[each]];
                    }
                }
            }
        }
        return read;
    }

    private static boolean hasGaps(float[] observed) {
        for (float flag : observed) {
            if (flag == 0) {
                return true;
            }
        }
        return false;
    }

    /** For each value, how many slices ago its cell was last read; infinite if it never was. */
    private float[] slicesSinceReading(float[] observed) {
        float[] ages = new float[cells.length];
        long first = start(history, range);
        BitSet unseen = history.log().unseen(first);
        for (int each = 0; each < cells.length; each++) {
            ages[each] = unseen.get(cells[each]) ? Float.POSITIVE_INFINITY : 0;
        }
        for (long index = first; index < range.from(); index++) {
            BitSet missing = history.log().missing(index);
            for (int each = 0; each < cells.length; each++) {
                ages[each] = missing.get(cells[each]) ? ages[each] + 1 : 0;
            }
        }
        float[] since = new float[observed.length];
        for (int at = 0; at < since.length; at++) {
            float before = at < cells.length ? ages[at] : since[at - cells.length];
            since[at] = observed[at] == 0 ? before + 1 : 0;
        }
        return since;
    }

    private float[] withGaps(long index) {
        float[] slice = history.slice(tree, index);
        history.log().missing(index).stream().forEach(cell -> slice[cell] = Float.NaN);
        return slice;
    }

    /** Fills a slice and learns from it. Returns the cells that were filled. */
    private BitSet track(float[] slice) {
        JunkFilter.Scan scan = junk.scan(slice);
        tracker.fill(slice, scan);
        junk.accept(scan);
        tracker.learn(slice, scan, tracked++, 0, LongUnaryOperator.identity());
        return scan.missing();
    }
}
