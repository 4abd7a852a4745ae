package io.tucket.core.internal.track;

import java.util.BitSet;

/** Counts, for each cell, how long it has repeated one value and how long it has been missing. */
final class Runs {
    static final int BYTES_PER_CELL = Float.BYTES + 5 * Short.BYTES;

    /** The cells that have had no usable reading yet. */
    final BitSet unseen = new BitSet();

    /** The latest reading. */
    final float[] last;
    /** How many readings in a row have equalled the one before. */
    final short[] repeats;
    /** The length of the cell's longer runs of repeats, in the recent past. */
    final short[] usualRepeats;
    /** In how many of the current repeats the expectation was far from the reading. */
    final short[] surprises;
    /** For how many slices the cell has been missing. */
    final short[] gap;
    /** The length of the cell's longer gaps, in the recent past. */
    final short[] usualGap;

    Runs(int cells) {
        unseen.set(0, cells);
        last = new float[cells];
        repeats = new short[cells];
        usualRepeats = new short[cells];
        surprises = new short[cells];
        gap = new short[cells];
        usualGap = new short[cells];
    }

    void miss(int cell) {
        gap[cell] = plusOne(gap[cell]);
    }

    /** Counts a reading, and returns whether it repeats the one before. */
    boolean read(int cell, float value) {
        if ((gap[cell] | usualGap[cell]) != 0) {
            usualGap[cell] = longerOrFaded(usualGap[cell], unseen.get(cell) ? 0 : gap[cell]);
            gap[cell] = 0;
        }
        if (value == last[cell]) {
            repeats[cell] = plusOne(repeats[cell]);
            return true;
        }
        last[cell] = value;
        if ((repeats[cell] | usualRepeats[cell]) != 0) {
            usualRepeats[cell] = longerOrFaded(usualRepeats[cell], repeats[cell]);
            repeats[cell] = 0;
            surprises[cell] = 0;
        }
        return false;
    }

    void surprise(int cell) {
        surprises[cell] = plusOne(surprises[cell]);
    }

    private static short longerOrFaded(short usual, int latest) {
        return (short) Math.max(latest, usual - 1 - usual / 16);
    }

    private static short plusOne(short count) {
        return (short) Math.min(count + 1, Short.MAX_VALUE);
    }
}
