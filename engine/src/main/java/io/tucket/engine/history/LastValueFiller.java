package io.tucket.engine.history;

import io.tucket.core.internal.api.JunkFilter;
import io.tucket.core.internal.api.Padding;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoreException;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The rule {@code last}. It fills a missing cell with the first of these that exists: its last value if that is recent, its mean so far, its
 * feature's mean in this slice, and its feature's offset.
 */
final class LastValueFiller {
    static final int BYTES_PER_CELL = Float.BYTES + 3 * Long.BYTES;

    private static final int PAGE_CELLS = 1 << 16;

    private final float[] lastValues;
    private final long[] lastSteps;
    private final double[] sums;
    private final long[] counts;

    /**
     * Loads the stored values. They are kept in pages, so that a save copies little at a time. Format 1 has one page of
     * any size.
     */
    LastValueFiller(int cells, NetworkStore store) {
        this(cells);
        for (int from = 0; from < cells; ) {
            long key = Keys.fill(from / PAGE_CELLS);
            byte[] stored = store.entry(key);
            if (stored == null && from == 0) {
                return;
            }
            Entries.FillPage page = StoredLayout.fillPage(StoreException.require(stored, key));
            int length = page.sums().length;
            System.arraycopy(page.lastValues(), 0, lastValues, from, length);
            System.arraycopy(page.lastSteps(), 0, lastSteps, from, length);
            System.arraycopy(page.sums(), 0, sums, from, length);
            System.arraycopy(page.counts(), 0, counts, from, length);
            from += length;
        }
    }

    private LastValueFiller(int cells) {
        lastValues = new float[cells];
        lastSteps = new long[cells];
        sums = new double[cells];
        counts = new long[cells];
    }

    /** A filler of larger slices that knows what this one does. */
    LastValueFiller padded(Padding padding) {
        LastValueFiller larger = new LastValueFiller(Limits.cells(padding.to()));
        padding.copy(lastValues, larger.lastValues);
        padding.copy(lastSteps, larger.lastSteps);
        padding.copy(sums, larger.sums);
        padding.copy(counts, larger.counts);
        return larger;
    }

    /** Updates the last values and the means from the usable cells of a slice that has been appended. */
    void update(float[] slice, BitSet unusable, long step) {
        for (int from = unusable.nextClearBit(0); from < slice.length; ) {
            int gap = unusable.nextSetBit(from);
            int to = gap < 0 ? slice.length : gap;
            for (int cell = from; cell < to; cell++) {
                lastValues[cell] = slice[cell];
                lastSteps[cell] = step;
                sums[cell] += slice[cell];
                counts[cell]++;
            }
            from = unusable.nextClearBit(to);
        }
    }

    /** Replaces each scaled value that is not finite. */
    void fill(float[] slice, JunkFilter.Scan scan, long step, int recentSteps) {
        BitSet missing = scan.missing();
        float[] featureMeans = null;
        for (int cell = missing.nextSetBit(0); cell >= 0; cell = missing.nextSetBit(cell + 1)) {
            if (counts[cell] > 0) {
                slice[cell] = step - lastSteps[cell] <= recentSteps ? lastValues[cell] : mean(cell);
            } else {
                featureMeans = featureMeans == null ? scan.featureMeans(slice) : featureMeans;
                slice[cell] = featureMeans[cell % featureMeans.length];
            }
        }
    }

    private float mean(int cell) {
        return (float) (sums[cell] / counts[cell]);
    }

    /** The cells that have had no reading. */
    BitSet unseen() {
        BitSet unseen = new BitSet();
        IntStream.range(0, counts.length).filter(cell -> counts[cell] == 0).forEach(unseen::set);
        return unseen;
    }

    /** Starts a new junk filter on the values that format 1 stored, and forgets those that junk has spoilt. */
    void forgetJunk(JunkFilter filter) {
        float[] means = new float[sums.length];
        float[] latest = new float[sums.length];
        for (int cell = 0; cell < sums.length; cell++) {
            means[cell] = mean(cell);
            latest[cell] = counts[cell] == 0 ? Float.NaN : lastValues[cell];
        }
        JunkFilter.Scan ofLatest = filter.scan(latest);
        filter.accept(ofLatest);
        JunkFilter.Scan ofMeans = filter.scan(means);
        filter.accept(ofMeans);
        for (int cell = 0; cell < sums.length; cell++) {
            if (ofLatest.junk().get(cell) && !JunkFilter.areAlike(latest[cell], means[cell])) {
                sums[cell] = 0;
                counts[cell] = 0;
            } else if (ofMeans.junk().get(cell) && !ofLatest.junk().get(cell)) {
                sums[cell] = latest[cell];
                counts[cell] = 1;
            }
        }
    }

    void save(NetworkStore store) {
        for (int from = 0; from < sums.length; from += PAGE_CELLS) {
            int to = Math.min(sums.length, from + PAGE_CELLS);
            Entries.FillPage page = new Entries.FillPage(
                    Arrays.copyOfRange(lastValues, from, to),
                    Arrays.copyOfRange(lastSteps, from, to),
                    Arrays.copyOfRange(sums, from, to),
                    Arrays.copyOfRange(counts, from, to));
            store.putEntry(Keys.fill(from / PAGE_CELLS), StoredLayout.encode(page));
        }
    }

    /** The keys that a filler of so many cells may have stored. */
    static LongStream keys(int cells) {
        return IntStream.rangeClosed(0, (cells - 1) / PAGE_CELLS).mapToLong(Keys::fill);
    }

    static void erase(int cells, NetworkStore store) {
        keys(cells).forEach(store::removeEntry);
    }
}
