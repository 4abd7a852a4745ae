package io.tucket.engine.network;

import io.tucket.engine.store.EntryReader;
import io.tucket.engine.store.EntryWriter;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A network's open steps, by number, and the latest time that it has seen. */
final class OpenSteps {
    private final NavigableMap<Long, OpenStep> steps = new TreeMap<>();
    private long latestTime = Long.MIN_VALUE;
    private long heapBytes;

    /** Applies a change to a step, which is opened if need be, and returns the change's result. */
    boolean change(long number, Predicate<OpenStep> change) {
        OpenStep step = steps.get(number);
        if (step == null) {
            step = new OpenStep();
            steps.put(number, step);
        } else {
            heapBytes -= step.heapBytes();
        }
        boolean changed = change.test(step);
        heapBytes += step.heapBytes();
        return changed;
    }

    void advanceTo(long time) {
        latestTime = Math.max(latestTime, time);
    }

    long latestTime() {
        return latestTime;
    }

    int size() {
        return steps.size();
    }

    long firstNumber() {
        return steps.firstKey();
    }

    OpenStep removeFirst() {
        OpenStep step = steps.pollFirstEntry().getValue();
        heapBytes -= step.heapBytes();
        return step;
    }

    long heapBytes() {
        return heapBytes;
    }

    byte[] toBytes() {
        EntryWriter out = new EntryWriter(heapBytes);
        out.int64(latestTime);
        out.int32(steps.size());
        steps.forEach((number, step) -> {
            out.int64(number);
            step.write(out);
        });
        return out.toBytes();
    }

    static OpenSteps read(byte @Nullable [] bytes) {
        OpenSteps open = new OpenSteps();
        if (bytes != null) {
            EntryReader in = new EntryReader(bytes);
            open.latestTime = in.int64();
            for (int left = in.int32(); left > 0; left--) {
                long number = in.int64();
                OpenStep step = OpenStep.read(in);
                open.steps.put(number, step);
                open.heapBytes += step.heapBytes();
            }
        }
        return open;
    }
}
