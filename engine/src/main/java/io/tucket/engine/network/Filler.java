package io.tucket.engine.network;

import io.tucket.engine.store.EntryReader;
import io.tucket.engine.store.EntryWriter;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Fills missing cells: with a recent last value, else the cell's mean, else its feature's mean now, else the offset. */
final class Filler {
    static final int BYTES_PER_CELL = Float.BYTES + 3 * Long.BYTES;

    private final float[] lastValues;
    private final long[] lastSteps;
    private final double[] sums;
    private final long[] counts;

    Filler(int cells, byte @Nullable [] stored) {
        EntryReader in = stored == null ? null : new EntryReader(stored);
        lastValues = in == null ? new float[cells] : in.floats();
        lastSteps = in == null ? new long[cells] : in.longs();
        sums = in == null ? new double[cells] : in.doubles();
        counts = in == null ? new long[cells] : in.longs();
    }

    /** Replaces each scaled value that is not finite, and returns which those were. */
    BitSet fill(float[] slice, long step, int features, int recentSteps) {
        BitSet missing = new BitSet();
        for (int cell = 0; cell < slice.length; cell++) {
            if (Float.isFinite(slice[cell])) {
                lastValues[cell] = slice[cell];
                lastSteps[cell] = step;
                sums[cell] += slice[cell];
                counts[cell]++;
            } else {
                missing.set(cell);
            }
        }
        float[] featureMeans = null;
        for (int cell = missing.nextSetBit(0); cell >= 0; cell = missing.nextSetBit(cell + 1)) {
            if (counts[cell] > 0) {
                slice[cell] =
                        step - lastSteps[cell] <= recentSteps ? lastValues[cell] : (float) (sums[cell] / counts[cell]);
            } else {
                featureMeans = featureMeans == null ? featureMeans(slice, missing, features) : featureMeans;
                slice[cell] = featureMeans[cell % features];
            }
        }
        return missing;
    }

    private static float[] featureMeans(float[] slice, BitSet missing, int features) {
        double[] totals = new double[features];
        int[] observed = new int[features];
        for (int cell = missing.nextClearBit(0); cell < slice.length; cell = missing.nextClearBit(cell + 1)) {
            totals[cell % features] += slice[cell];
            observed[cell % features]++;
        }
        float[] means = new float[features];
        for (int feature = 0; feature < features; feature++) {
            means[feature] = (float) (totals[feature] / Math.max(1, observed[feature]));
        }
        return means;
    }

    byte[] toBytes() {
        EntryWriter out = new EntryWriter((long) BYTES_PER_CELL * sums.length);
        out.floats(lastValues);
        out.longs(lastSteps);
        out.doubles(sums);
        out.longs(counts);
        return out.toBytes();
    }
}
