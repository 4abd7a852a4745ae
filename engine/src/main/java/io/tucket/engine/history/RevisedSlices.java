package io.tucket.engine.history;

import io.tucket.core.internal.api.Padding;
import io.tucket.engine.store.Entries.WaitingSlice;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.RevisionLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.Arrays;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The steps whose slices a {@link Replay} has yet to append anew, or to remove. The slices are in the store. */
public final class RevisedSlices {
    private static final int STEP_BYTES = 64;

    private final NetworkHeader header;
    private final NetworkStore store;
    private final NavigableSet<Long> steps = new TreeSet<>();
    private boolean changed;

    RevisedSlices(NetworkHeader header, NetworkStore store) {
        this.header = header;
        this.store = store;
        byte[] stored = store.entry(Keys.REVISED_STEPS);
        if (stored != null) {
            Arrays.stream(RevisionLayout.steps(stored)).forEach(steps::add);
        }
    }

    /** Notes a step's new slice, as {@link NetworkSpec#kept} gives its values, or with null that the step is removed. */
    public void put(long step, double @Nullable [] slice) {
        if (slice != null) {
            write(header, store, Keys.revised(step), step, slice);
        }
        steps.add(step);
        changed = true;
    }

    /** A step's new slice; null if the step is removed. */
    double @Nullable [] get(long step) {
        byte[] stored = store.entry(Keys.revised(step));
        return stored == null ? null : read(header, stored).values();
    }

    static void write(NetworkHeader header, NetworkStore store, long key, long step, double[] slice) {
        store.putEntry(
                key,
                RevisionLayout.encode(new WaitingSlice(step, header.spec.axes().shape(), slice)));
    }

    /** The network may have grown since the slice was written. */
    static WaitingSlice read(NetworkHeader header, byte[] stored) {
        WaitingSlice slice = RevisionLayout.waitingSlice(stored);
        int[] shape = header.spec.axes().shape();
        return new WaitingSlice(
                slice.step(), shape, SliceReadings.padded(slice.values(), new Padding(slice.shape(), shape)));
    }

    void remove(long step) {
        store.removeEntry(Keys.revised(step));
        steps.remove(step);
        changed = true;
    }

    public boolean isEmpty() {
        return steps.isEmpty();
    }

    /** The earliest step; {@link Long#MAX_VALUE} if there is none. */
    long first() {
        return steps.isEmpty() ? Long.MAX_VALUE : steps.first();
    }

    /** The latest step; {@link Long#MIN_VALUE} if there is none. */
    long last() {
        return steps.isEmpty() ? Long.MIN_VALUE : steps.last();
    }

    long heapBytes() {
        return (long) STEP_BYTES * steps.size();
    }

    void save() {
        if (changed && steps.isEmpty()) {
            store.removeEntry(Keys.REVISED_STEPS);
        } else if (changed) {
            store.putEntry(
                    Keys.REVISED_STEPS,
                    RevisionLayout.encodeSteps(
                            steps.stream().mapToLong(Long::longValue).toArray()));
        }
        changed = false;
    }

    void erase() {
        steps.forEach(step -> store.removeEntry(Keys.revised(step)));
        store.removeEntry(Keys.REVISED_STEPS);
    }
}
