package io.tucket.engine.ingest;

import io.tucket.engine.store.Entries;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The distinct (cell, time, value) triples of one open step, in order of arrival. A sample that <em>replaces</em> outdates
 * its cell's earlier samples, apart from those of other times that replace too. Its cell is stored as the complement.
 */
final class StepSamples {
    static final int HEAP_BYTES_EACH = 32;

    private int[] cells = new int[16];
    private long[] times = new long[16];
    private double[] values = new double[16];
    /**
     * A hash table with open addressing. A slot holds a sample's index plus one, or 0 if it is free. A set of boxed
     * triples would take four times the heap.
     */
    private int[] slots = new int[32];

    private int size;

    /** Each cell's latest sample's index plus one. It is kept only once a sample replaces. */
    private int[] latest = {};

    /** Adds a sample, and returns whether it is new. Call {@link #makeRoom} first. */
    boolean add(int cell, long time, double value) {
        int last = latestOf(cell);
        boolean replaced = last >= 0 && cells[last] < 0;
        int slot = find(cell, time, value);
        if (replaced ? Double.isFinite(values[last]) : slots[slot] != 0 && !isReplacedAfter(cell, slots[slot])) {
            return false;
        }
        append(slot, cell, time, value);
        return true;
    }

    /** Adds a sample that replaces. Call {@link #makeRoom} first. */
    Outcome replace(int cell, long time, double value) {
        keepLatest(cell);
        int last = latestOf(cell);
        boolean same = last >= 0 && times[last] == time && Double.compare(values[last], value) == 0;
        boolean outdates = last >= 0 && Double.isFinite(values[last]) && (cells[last] >= 0 || times[last] == time);
        if (!same || cells[last] >= 0) {
            append(find(~cell, time, value), ~cell, time, value);
        }
        return same ? Outcome.REPEATED : outdates ? Outcome.REPLACED : Outcome.USED;
    }

    /** The value that has replaced a cell's; NaN if there is none. */
    double replacement(int cell) {
        int last = latestOf(cell);
        return last >= 0 && cells[last] < 0 ? values[last] : Double.NaN;
    }

    boolean hasReplacements() {
        return latest.length > 0;
    }

    private int latestOf(int cell) {
        return cell < latest.length ? latest[cell] - 1 : -1;
    }

    /** Whether a sample after the first so many replaces this cell. */
    private boolean isReplacedAfter(int cell, int count) {
        for (int sample = latestOf(cell); sample >= count; sample--) {
            if (cells[sample] == ~cell) {
                return true;
            }
        }
        return false;
    }

    private void keepLatest(int cell) {
        boolean first = !hasReplacements();
        if (cell >= latest.length) {
            latest = Arrays.copyOf(latest, Math.max(cell + 1, 2 * latest.length));
        }
        for (int sample = 0; first && sample < size; sample++) {
            noteLatest(sample);
        }
    }

    private void noteLatest(int sample) {
        keepLatest(cellOf(sample));
        latest[cellOf(sample)] = sample + 1;
    }

    private void append(int slot, int cell, long time, double value) {
        if (cell < 0) {
            keepLatest(~cell);
        }
        cells[size] = cell;
        times[size] = time;
        values[size] = value;
        slots[slot] = ++size;
        if (hasReplacements()) {
            noteLatest(size - 1);
        }
    }

    private int cellOf(int sample) {
        return cells[sample] < 0 ? ~cells[sample] : cells[sample];
    }

    /** The samples under other cell numbers. Those whose cell maps to -1 are left out. */
    StepSamples renumbered(IntUnaryOperator newCells) {
        StepSamples kept = new StepSamples();
        kept.makeRoom(size);
        for (int sample = 0; sample < size; sample++) {
            int cell = newCells.applyAsInt(cellOf(sample));
            if (cell >= 0) {
                kept.append(cells[sample] < 0 ? ~cell : cell, times[sample], values[sample]);
            }
        }
        return kept;
    }

    private void append(int cell, long time, double value) {
        append(find(cell, time, value), cell, time, value);
    }

    /** The samples that a later one has outdated. */
    private BitSet outdated() {
        record Sampled(int cell, long time) {}
        BitSet outdated = new BitSet();
        BitSet replacedCells = new BitSet();
        Set<Sampled> replacedTimes = new HashSet<>();
        for (int sample = size - 1; sample >= 0 && hasReplacements(); sample--) {
            int cell = cellOf(sample);
            int last = latestOf(cell);
            if (cells[sample] >= 0) {
                outdated.set(sample, replacedCells.get(cell));
            } else if (sample != last) {
                outdated.set(
                        sample,
                        (cells[last] < 0 && times[sample] == times[last])
                                || !replacedTimes.add(new Sampled(cell, times[sample])));
            }
            replacedCells.set(cell, replacedCells.get(cell) || cells[sample] < 0);
        }
        return outdated;
    }

    long heapBytes() {
        return (long) size * HEAP_BYTES_EACH + (long) latest.length * Integer.BYTES;
    }

    /** Removes all samples, and keeps the room for them. */
    void clear() {
        Arrays.fill(slots, 0);
        size = 0;
        latest = new int[0];
    }

    long roomBytes() {
        return (long) cells.length * HEAP_BYTES_EACH;
    }

    int size() {
        return size;
    }

    /** Each cell's mean over its finite samples, or NaN. Sorting before summing makes it independent of their order. */
    double[] means(int cellCount) {
        double[] lone = size <= cellCount ? loneValues(cellCount) : null;
        return lone != null ? lone : groupedMeans(cellCount);
    }

    /** The means if no cell has two finite samples and none is outdated, as is usual; otherwise null. */
    private double @Nullable [] loneValues(int cellCount) {
        double[] means = new double[cellCount];
        Arrays.fill(means, Double.NaN);
        for (int i = 0; i < size; i++) {
            int cell = cellOf(i);
            if (Double.isFinite(values[i])) {
                if (!Double.isNaN(means[cell]) || latestOf(cell) > i) {
                    return null;
                }
                means[cell] = values[i] + 0.0;
            }
        }
        return means;
    }

    private double[] groupedMeans(int cellCount) {
        int[] ends = new int[cellCount + 1];
        for (int i = 0; i < size; i++) {
            ends[cellOf(i) + 1]++;
        }
        for (int cell = 0; cell < cellCount; cell++) {
            ends[cell + 1] += ends[cell];
        }
        double[] grouped = new double[size];
        BitSet outdated = outdated();
        for (int i = 0; i < size; i++) {
            grouped[ends[cellOf(i)]++] = outdated.get(i) ? Double.NaN : values[i];
        }
        double[] means = new double[cellCount];
        for (int cell = 0; cell < cellCount; cell++) {
            means[cell] = finiteMean(grouped, cell == 0 ? 0 : ends[cell - 1], ends[cell]);
        }
        return means;
    }

    private static double finiteMean(double[] values, int from, int to) {
        if (to - from > 2) {
            Arrays.sort(values, from, to);
        }
        double sum = 0;
        int count = 0;
        for (int i = from; i < to; i++) {
            if (Double.isFinite(values[i])) {
                sum += values[i];
                count++;
            }
        }
        return sum / count;
    }

    /** Most cells have one sample, so the first slot tried is the cell's own. Neighbours then share a cache line. */
    private int find(int cell, long time, double value) {
        int slot = cell & (slots.length - 1);
        if (slots[slot] == 0) {
            return slot;
        }
        long mixed = (time * 31 + cell) * 0x9E3779B97F4A7C15L ^ Double.doubleToLongBits(value);
        // An odd step reaches every slot, and jumps out of a run of cells.
        int step = (int) (((mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L) >>> 33) | 1;
        for (int i = slots[slot] - 1; i >= 0; i = slots[slot] - 1) {
            if (cells[i] == cell && times[i] == time && Double.compare(values[i], value) == 0) {
                break;
            }
            slot = (slot + step) & (slots.length - 1);
        }
        return slot;
    }

    /** Grows the arrays. All are allocated before any is replaced, so running out of heap changes nothing. */
    void makeRoom(int more) {
        if (size + more <= cells.length) {
            return;
        }
        int capacity = 2 * Integer.highestOneBit(size + more - 1);
        int[] moreCells = Arrays.copyOf(cells, capacity);
        long[] moreTimes = Arrays.copyOf(times, capacity);
        double[] moreValues = Arrays.copyOf(values, capacity);
        slots = new int[2 * capacity];
        cells = moreCells;
        times = moreTimes;
        values = moreValues;
        for (int i = 0; i < size; i++) {
            slots[find(cells[i], times[i], values[i])] = i + 1;
        }
    }

    Entries.StepChunk toChunk(long loneTime, float[] lone, boolean loneReplaces, int from, int to) {
        return new Entries.StepChunk(
                loneTime,
                lone,
                Arrays.copyOfRange(cells, from, to),
                Arrays.copyOfRange(times, from, to),
                Arrays.copyOfRange(values, from, to),
                loneReplaces);
    }

    void addAll(Entries.StepChunk chunk) {
        makeRoom(chunk.cells().length);
        for (int i = 0; i < chunk.cells().length; i++) {
            append(chunk.cells()[i], chunk.times()[i], chunk.values()[i]);
        }
    }
}
