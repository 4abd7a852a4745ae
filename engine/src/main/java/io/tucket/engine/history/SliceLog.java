package io.tucket.engine.history;

import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.LogPage;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoreException;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.BitSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Records each slice's step, energy and number of observed cells, in pages. A slice with missing cells also gets a
 * <em>mask</em>, which says which cells were filled.
 */
public final class SliceLog {
    public static final int PAGE_SLICES = 256;
    static final int PAGE_BYTES = PAGE_SLICES * (Long.BYTES + Double.BYTES + Integer.BYTES);

    private final LongFunction<byte @Nullable []> entries;
    private final int cells;
    private long tailNumber = -1;
    /** The page that is being appended to. */
    private @Nullable LogPage tail;

    private long cachedNumber = -1;
    /** The page that was last read from the store. */
    private @Nullable LogPage cached;

    SliceLog(LongFunction<byte @Nullable []> entries, int cells) {
        this.entries = entries;
        this.cells = cells;
    }

    /**
     * A reader of the slices so far, for another thread. Sharing the newest page is safe, because appends change only
     * positions that the reader does not look at.
     */
    SliceLog through(LongFunction<byte @Nullable []> otherEntries) {
        SliceLog copy = new SliceLog(otherEntries, cells);
        copy.tailNumber = tailNumber;
        copy.tail = tail;
        return copy;
    }

    /** Records a new slice, and returns the bytes that this adds to the state. */
    long append(NetworkStore store, long index, long step, double energy, BitSet missing) {
        int at = (int) (index % PAGE_SLICES);
        if (index / PAGE_SLICES != tailNumber || tail == null) {
            save(store);
            tail = at == 0
                    ? new LogPage(new long[PAGE_SLICES], new double[PAGE_SLICES], new int[PAGE_SLICES])
                    : page(index);
            tailNumber = index / PAGE_SLICES;
        }
        tail.steps()[at] = step;
        tail.energies()[at] = energy;
        tail.observed()[at] = cells - missing.cardinality();
        if (!missing.isEmpty()) {
            store.putEntry(Keys.mask(index), StoredLayout.encode(missing));
        }
        return maskBytes(missing) + (at == 0 ? PAGE_BYTES : 0);
    }

    private static long maskBytes(BitSet missing) {
        return (missing.length() + 7L) / Byte.SIZE;
    }

    /** Forgets the oldest slices, and returns the bytes that this frees. */
    long drop(NetworkStore store, long from, long to) {
        long freed = 0;
        for (long index = from; index < to; index++) {
            if (observed(index) < cells) {
                freed += maskBytes(missing(index));
                store.removeEntry(Keys.mask(index));
            }
            if ((index + 1) % PAGE_SLICES == 0) {
                store.removeEntry(Keys.page(index / PAGE_SLICES));
                freed += PAGE_BYTES;
            }
        }
        return freed;
    }

    /** The slice's step on the network's clock; its index where there is no clock. */
    public long step(long index) {
        return page(index).steps()[(int) (index % PAGE_SLICES)];
    }

    /** The step of the newest slice, or {@link Long#MIN_VALUE} if there is no slice yet. */
    long newestStep(TreeSpan span) {
        return span.end() == 0 ? Long.MIN_VALUE : step(span.end() - 1);
    }

    public double energy(long index) {
        return page(index).energies()[(int) (index % PAGE_SLICES)];
    }

    public int observed(long index) {
        return page(index).observed()[(int) (index % PAGE_SLICES)];
    }

    public BitSet missing(long index) {
        return observed(index) == cells ? new BitSet() : StoredLayout.mask(entry(Keys.mask(index)));
    }

    public double observedShare(long from, long to) {
        double observed = 0;
        for (long index = from; index < to; index++) {
            observed += observed(index);
        }
        return observed / cells / (to - from);
    }

    /** The first retained slice whose step is at least this one; the end if there is none. */
    public long firstAtOrAfter(long step, TreeSpan span) {
        if (span.end() == 0 || step > step(span.end() - 1)) {
            return span.end();
        }

        // Steps rise by at least one, so this is a lower bound, and the answer when no step was skipped.
        long low = Math.max(span.first(), span.end() - 1 - (step(span.end() - 1) - step));
        long high = step(low) >= step ? low : span.end() - 1;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (step(middle) >= step) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    void save(NetworkStore store) {
        if (tail != null) {
            store.putEntry(Keys.page(tailNumber), StoredLayout.encode(tail));
        }
    }

    private LogPage page(long index) {
        long number = index / PAGE_SLICES;
        if (tail != null && number == tailNumber) {
            return tail;
        }
        if (cached == null || number != cachedNumber) {
            cached = StoredLayout.logPage(entry(Keys.page(number)));
            cachedNumber = number;
        }
        return cached;
    }

    private byte[] entry(long key) {
        return StoreException.require(entries.apply(key), key);
    }
}
