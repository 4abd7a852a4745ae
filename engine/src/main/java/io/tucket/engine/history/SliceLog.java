package io.tucket.engine.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tucket.core.internal.api.Episode;
import io.tucket.core.internal.api.Padding;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.LogPage;
import io.tucket.engine.store.Entries.SliceEvents;
import io.tucket.engine.store.FillLayout;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.RevisionLayout;
import io.tucket.engine.store.StoreException;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Records each slice's step, energy and number of observed cells, in pages. A slice with missing cells also gets a
 * <em>mask</em>, which says which cells were filled. A slice that begins or ends an alert, or has a cell's first reading, gets
 * <em>events</em>.
 */
public final class SliceLog {
    public static final int PAGE_SLICES = 256;
    static final int PAGE_BYTES = PAGE_SLICES * (Long.BYTES + Double.BYTES + Integer.BYTES);

    /** The node of a slice with more energy holds its values scaled down, which may cost the smallest their digits. */
    private static final double SCALED_DOWN_ENERGY = 0x1p59;

    private final LongFunction<byte @Nullable []> entries;
    private SliceShapes shapes;
    /** The shape in which masks, events and totals are given out. */
    private int[] shape;

    private int cells;
    private long tailNumber = -1;
    /** The page that is being appended to. */
    private @Nullable LogPage tail;

    private long cachedNumber = -1;
    /** The page that was last read from the store. */
    private @Nullable LogPage cached;

    SliceLog(LongFunction<byte @Nullable []> entries, SliceShapes shapes, int[] shape) {
        this.entries = entries;
        this.shapes = shapes;
        this.shape = shape;
        cells = Limits.cells(shape);
    }

    void reshape(SliceShapes newShapes, int[] newShape) {
        shapes = newShapes;
        shape = newShape;
        cells = Limits.cells(newShape);
    }

    SliceShapes shapes() {
        return shapes;
    }

    /**
     * Another reader of the slices so far, as for another thread. Sharing the newest page is safe, because appends
     * change only positions that the reader does not look at.
     */
    SliceLog through(LongFunction<byte @Nullable []> otherEntries, SliceShapes otherShapes, int[] otherShape) {
        SliceLog copy = new SliceLog(otherEntries, otherShapes, otherShape);
        copy.tailNumber = tailNumber;
        copy.tail = tail;
        return copy;
    }

    /**
     * Records a slice that is given in its stored shape, and returns the bytes that this adds to the state.
     *
     * @param overwrites whether the log has had this index before. The rest of its page then stays.
     */
    long put(NetworkStore store, long index, long step, float[] slice, BitSet missing, boolean overwrites) {
        int at = (int) (index % PAGE_SLICES);
        boolean newPage = at == 0 && !overwrites;
        if (index / PAGE_SLICES != tailNumber || tail == null) {
            save(store);
            tail = newPage
                    ? new LogPage(
                            new long[PAGE_SLICES],
                            new double[PAGE_SLICES],
                            new int[PAGE_SLICES],
                            new long[PAGE_SLICES / Long.SIZE])
                    : page(index);
            tailNumber = index / PAGE_SLICES;
            cached = null;
        }
        double energy = sumOfSquares(slice);
        tail.steps()[at] = step;
        tail.energies()[at] = energy;
        tail.observed()[at] = slice.length - missing.cardinality();
        if (!missing.isEmpty()) {
            store.putEntry(Keys.mask(index), StoredLayout.encode(missing));
        }
        return maskBytes(missing)
                + (newPage ? PAGE_BYTES : 0)
                + (losesDigits(slice, energy)
                        ? put(store, Keys.exactValues(index), RevisionLayout.encodeValues(slice))
                        : 0);
    }

    /** Records the events of the slice that was last put, and returns the bytes that this adds. */
    long putEvents(NetworkStore store, long index, SliceEvents events) {
        int at = (int) (index % PAGE_SLICES);
        long[] eventful = requireNonNull(tail).eventful();
        eventful[at / Long.SIZE] &= ~(1L << at);
        if (events.isEmpty()) {
            return 0;
        }
        eventful[at / Long.SIZE] |= 1L << at;
        return put(store, Keys.events(index), FillLayout.encode(events));
    }

    private static double sumOfSquares(float[] slice) {
        double sum = 0;
        for (float value : slice) {
            sum += (double) value * value;
        }
        return sum;
    }

    /** Whether junk such as 3e38 would push the slice's other values below the floats that have all their digits. */
    private static boolean losesDigits(float[] slice, double energy) {
        double least = 4 * Float.MIN_NORMAL * Math.sqrt(energy);
        return energy > SCALED_DOWN_ENERGY
                && IntStream.range(0, slice.length).anyMatch(cell -> slice[cell] != 0 && Math.abs(slice[cell]) < least);
    }

    /** A slice's values with their fills. They come from its node, unless that does not hold them exactly. */
    float[] values(SegmentTree tree, TreeSpan span, long index) {
        byte[] stored = energy(index) > SCALED_DOWN_ENERGY ? entries.apply(Keys.exactValues(index)) : null;
        return stored == null ? tree.slice(span, index) : padding(index).pad(RevisionLayout.values(stored), 0);
    }

    /** A slice's readings, which only a transformed network keeps, and only until retention drops the slice. */
    public SliceReadings readings(long index) {
        return SliceReadings.read(entry(Keys.readings(index)), shape);
    }

    /** Stores the totals as they are before this slice, if that is due, and returns the bytes that this adds. */
    static long noteTotals(NetworkStore store, long index, long[] totals) {
        return index % GapTotals.SPACING == 0 && Arrays.stream(totals).anyMatch(total -> total != 0)
                ? put(store, Keys.gapTotals(index / GapTotals.SPACING), FillLayout.encodeGapTotals(totals))
                : 0;
    }

    static long removeTotals(NetworkStore store, long index) {
        return index % GapTotals.SPACING == 0 ? remove(store, Keys.gapTotals(index / GapTotals.SPACING)) : 0;
    }

    /** The totals before a slice for which they were noted. */
    long[] totals(long index) {
        byte[] stored = entries.apply(Keys.gapTotals(index / GapTotals.SPACING));
        int[] storedShape = shapes.at(index);
        long[] totals = stored == null ? new long[GapTotals.length(storedShape)] : FillLayout.gapTotals(stored);
        return GapTotals.reshaped(totals, index, storedShape, shape);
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
            freed += removeCells(store, index) + removeTotals(store, index);
            if ((index + 1) % PAGE_SLICES == 0) {
                // Events go with their page, because a reader starts at the page's first slice.
                for (long each = pageStart(index); each <= index; each++) {
                    freed += removeEvents(store, each);
                }
                freed += removePage(store, index);
            }
        }
        return freed;
    }

    /** Removes what is stored of a slice's cells. Like the next two methods, it returns the bytes that it frees. */
    long removeCells(NetworkStore store, long index) {
        BitSet mask = storedMask(index);
        if (!mask.isEmpty()) {
            store.removeEntry(Keys.mask(index));
        }
        return maskBytes(mask) + (energy(index) > SCALED_DOWN_ENERGY ? remove(store, Keys.exactValues(index)) : 0);
    }

    long removeEvents(NetworkStore store, long index) {
        return hasEvents(index) ? remove(store, Keys.events(index)) : 0;
    }

    long removePage(NetworkStore store, long index) {
        store.removeEntry(Keys.page(index / PAGE_SLICES));
        tail = tailNumber == index / PAGE_SLICES ? null : tail;
        cached = null;
        return PAGE_BYTES;
    }

    private Padding padding(long index) {
        return new Padding(shapes.at(index), shape);
    }

    /** The slice's step on the network's clock; its index where there is no clock. */
    public long step(long index) {
        return page(index).steps()[(int) (index % PAGE_SLICES)];
    }

    /** The step of the newest slice, or {@link Long#MIN_VALUE} if there is none. */
    long newestStep(TreeSpan span) {
        return span.end() <= span.first() ? Long.MIN_VALUE : step(span.end() - 1);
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

    /** The cells that were filled, and those that the slice did not have yet. */
    public BitSet missing(long index) {
        Padding padding = padding(index);
        boolean masked = observed(index) < (padding.addsNothing() ? cells : Limits.cells(padding.from()));
        return padding.withAdded(masked ? StoredLayout.mask(entry(Keys.mask(index))) : new BitSet());
    }

    /** The cells that the network has gained since this slice. */
    public BitSet addedSince(long index) {
        return padding(index).withAdded(new BitSet());
    }

    /** The cells that were filled, numbered as in the slice's stored shape. */
    BitSet storedMask(long index) {
        byte[] stored = hasGaps(index) ? entries.apply(Keys.mask(index)) : null;
        return stored == null ? new BitSet() : StoredLayout.mask(stored);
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
        if (!hasEvents(index)) {
            return null;
        }
        SliceEvents events = FillLayout.sliceEvents(entry(Keys.events(index)));
        Padding padding = padding(index);
        return padding.addsNothing()
                ? events
                : new SliceEvents(
                        events.ongoing() == null
                                ? null
                                : events.ongoing().stream()
                                        .map(episode -> episode.padded(padding))
                                        .toList(),
                        events.unseen() == null ? null : padding.withAdded(events.unseen()),
                        events.alerts().padded(padding));
    }

    /** How many alerts a slice raised. */
    int alerts(long index) {
        return hasEvents(index)
                ? FillLayout.sliceEvents(entry(Keys.events(index)))
                        .alerts()
                        .raised()
                        .size()
                : 0;
    }

    /** The episodes that go on after a slice, by key. */
    Map<Long, Episode> ongoingAfter(long index) {
        Map<Long, Episode> ongoing = new TreeMap<>();
        for (long each = pageStart(index); each <= index; each++) {
            SliceEvents events = events(each);
            if (events != null) {
                requireNonNullElse(events.ongoing(), List.<Episode>of())
                        .forEach(episode -> ongoing.put(episode.key(), episode));
                events.alerts().ended().forEach(end -> ongoing.remove(end.key()));
                events.alerts().raised().forEach(episode -> ongoing.put(episode.key(), episode));
            }
        }
        return ongoing;
    }

    /** The cells that had never had a reading, up to and including this slice. */
    public BitSet unseen(long index) {
        BitSet unseen = addedSince(pageStart(index));
        for (long each = pageStart(index); each <= index && hasGaps(index); each++) {
            SliceEvents events = events(each);
            unseen = events == null || events.unseen() == null ? unseen : events.unseen();
        }
        return hasGaps(index) ? unseen : new BitSet();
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
        if (span.end() <= span.first() || step > step(span.end() - 1)) {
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
