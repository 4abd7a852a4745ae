package io.tucket.engine.network;

import io.tucket.core.internal.linalg.Precision;
import io.tucket.engine.store.EntryReader;
import io.tucket.engine.store.EntryWriter;
import java.util.Arrays;
import java.util.Collection;

/** What has arrived for a step that is not closed yet. A slice that comes alone, as most do, is kept as it is. */
final class OpenStep {
    private static final float[] NONE = {};

    private final StepSamples samples = new StepSamples();
    private float[] lone = NONE;
    private long loneTime;

    /** Whether anything in the reading is new. */
    boolean add(long time, int[] cells, Collection<Double> values) {
        spreadLone();
        boolean changed = cells.length == 0;
        int next = 0;
        for (double value : values) {
            changed |= samples.add(cells[next++], time, value + 0.0);
        }
        return changed;
    }

    /** Whether anything in the slice is new. */
    boolean add(long time, float[] slice) {
        if (lone.length == 0 && samples.size() == 0) {
            lone = slice;
            loneTime = time;
            return true;
        }
        if (time == loneTime && Arrays.equals(lone, slice)) {
            return false;
        }
        spreadLone();
        return spread(time, slice);
    }

    private void spreadLone() {
        spread(loneTime, lone);
        lone = NONE;
    }

    private boolean spread(long time, float[] slice) {
        boolean changed = false;
        for (int cell = 0; cell < slice.length; cell++) {
            changed |= samples.add(cell, time, slice[cell] + 0.0);
        }
        return changed;
    }

    /** Each cell's mean; not finite where it is missing. */
    double[] means(int cells) {
        return lone.length > 0 ? Precision.widen(lone) : samples.means(cells);
    }

    long heapBytes() {
        return 512 + (long) samples.size() * StepSamples.HEAP_BYTES_EACH + (long) lone.length * Float.BYTES;
    }

    void write(EntryWriter out) {
        out.int64(loneTime);
        out.floats(lone);
        samples.write(out);
    }

    static OpenStep read(EntryReader in) {
        OpenStep step = new OpenStep();
        step.loneTime = in.int64();
        step.lone = in.floats();
        step.samples.read(in);
        return step;
    }
}
