package io.tucket.engine.history;

import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.LogPage;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.engine.store.FillLayout;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoreException;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Records each slice's step, energy and number of observed cells, in pages. A slice with missing cells also gets a
 * <em>mask</em>, which says which cells were filled. A slice that begins or ends an alert, or has a cell's first reading, gets
 * <em>events</em>.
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
    long append(NetworkStore store, long index, long step, double energy, BitSet missing, SliceEvents events) {
        int at = (int) (index % PAGE_SLICES);
        if (index / PAGE_SLICES != tailNumber || tail == null) {
            save(store);
            tail = at == 0
                    ? new LogPage(
                            new long[PAGE_SLICES],
                            new double[PAGE_SLICES],
                            new int[PAGE_SLICES],
                            new long[PAGE_SLICES / Long.SIZE])
                    : page(index);
            tailNumber = index / PAGE_SLICES;
        }
        tail.steps()[at] = step;
        tail.energies()[at] = energy;
        tail.observed()[at] = cells - missing.cardinality();
        if (!missing.isEmpty()) {
            store.putEntry(Keys.mask(index), StoredLayout.encode(missing));
        }
        long eventBytes = 0;
        if (!events.isEmpty()) {
            eventBytes = put(store, Keys.events(index), FillLayout.encode(events));
            tail.eventful()[at / Long.SIZE] |= 1L << at;
        }
        return maskBytes(missing) + eventBytes + (at == 0 ? PAGE_BYTES : 0);
    }

    /** Stores the totals as they are before this slice, if that is due, and returns the bytes that this adds. */
    static long noteTotals(NetworkStore store, long index, long[] totals) {
        return index % GapTotals.SPACING == 0 && Arrays.stream(totals).anyMatch(total -> total > 0)
                ? put(store, Keys.gapTotals(index / GapTotals.SPACING), FillLayout.encodeGapTotals(totals))
                : 0;
    }

    private static long put(NetworkStore store, long key, byte[] value) {
        store.putEntry(key, value);
        return value.length;
    }

    private static long remove(NetworkStore store, long key) {
        byte[] value = store.entry(key);
        if (value == null) {
            return 0;
        }
        store.removeEntry(key);
        return value.length;
    }

    private static long maskBytes(BitSet missing) {
        return (missing.length() + 7L) / Byte.SIZE;
    }

    /** Forgets the oldest slices, and returns the bytes that this frees. */
    long drop(NetworkStore store, long from, long to) {
        long freed = 0;
        for (long index = from; index < to; index++) {
            if (hasGaps(index)) {
                freed += maskBytes(missing(index));
                store.removeEntry(Keys.mask(index));
            }
            if (index % GapTotals.SPACING == 0) {
                freed += remove(store, Keys.gapTotals(index / GapTotals.SPACING));
            }
            if ((index + 1) % PAGE_SLICES == 0) {
                // Events go with their page, because a reader starts at the page's first slice.
                for (long each = pageStart(index); each <= index; each++) {
                    freed += hasEvents(each) ? remove(store, Keys.events(each)) : 0;
                }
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

    boolean hasGaps(long index) {
        return observed(index) < cells;
    }

    public BitSet missing(long index) {
        return hasGaps(index) ? StoredLayout.mask(entry(Keys.mask(index))) : new BitSet();
    }

    /** The first slice of the page that holds this one. */
    public static long pageStart(long index) {
        return index - index % PAGE_SLICES;
    }

    private boolean hasEvents(long index) {
        int at = (int) (index % PAGE_SLICES);
        return (page(index).eventful()[at / Long.SIZE] & 1L << at) != 0;
    }

    /** A slice's events; null if it has none. They can be read from the start of the oldest retained page on. */
    public @Nullable SliceEvents events(long index) {
        return hasEvents(index) ? FillLayout.sliceEvents(entry(Keys.events(index))) : null;
    }

    /** The cells that had never had a reading, up to and including this slice. */
    public BitSet unseen(long index) {
        BitSet unseen = new BitSet();
        for (long each = pageStart(index); each <= index && hasGaps(index); each++) {
            SliceEvents events = events(each);
            unseen = events == null || events.unseen() == null ? unseen : events.unseen();
        }
        return unseen;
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

    byte @Nullable [] optionalEntry(long key) {
        return entries.apply(key);
    }

    private byte[] entry(long key) {
        return StoreException.require(entries.apply(key), key);
    }
}
