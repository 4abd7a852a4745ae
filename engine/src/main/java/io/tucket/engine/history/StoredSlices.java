package io.tucket.engine.history;

import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.BitSet;

/** Reads a network's slices back as they were observed: in its present shape, and with NaN for each fill. */
public final class StoredSlices {
    private final NetworkSpec spec;
    private final SliceLog log;
    private final SegmentTree tree;
    private final TreeSpan span;
    /** The index that was found last. Steps are mostly looked up in order. */
    private long found;

    StoredSlices(NetworkSpec spec, SliceLog log, SegmentTree tree, TreeSpan span) {
        this.spec = spec;
        this.log = log;
        this.tree = tree;
        this.span = span;
        found = span.first();
    }

    /** The first slice whose step is at least this one; the end if there is none. */
    public long firstAtOrAfter(long step) {
        for (long index = found; index < Math.min(found + 2, span.end()); index++) {
            if (log.step(index) == step) {
                found = index;
                return index;
            }
        }
        found = log.firstAtOrAfter(step, span);
        return found;
    }

    /** The slice of this step, or -1. */
    public long indexOf(long step) {
        long index = firstAtOrAfter(step);
        return index < span.end() && log.step(index) == step ? index : -1;
    }

    /** A slice's step; {@link Long#MAX_VALUE} at the end. */
    public long step(long index) {
        return index < span.end() ? log.step(index) : Long.MAX_VALUE;
    }

    /** The slice's values as {@link NetworkSpec#kept} gives them. Retention must not have dropped it. */
    public double[] kept(long index) {
        return spec.isTransformed() ? log.readings(index).readings() : Numbers.widen(observed(index));
    }

    /** The slice's readings. If retention has dropped it, they are approximate, and differences give none. */
    double[] readings(long index) {
        if (spec.isTransformed() && index >= span.firstWhole()) {
            return kept(index);
        }
        double[] values = spec.scaling().readings(observed(index));
        Arrays.setAll(values, cell -> spec.transform().undo(values[cell], Double.NaN));
        return values;
    }

    /** The slice, transformed and scaled. It is approximate if only a decomposition of it is kept. */
    float[] observed(long index) {
        float[] slice = log.values(tree, span, index);
        BitSet missing = log.missing(index);
        for (int cell = missing.nextSetBit(0); cell >= 0; cell = missing.nextSetBit(cell + 1)) {
            slice[cell] = Float.NaN;
        }
        return slice;
    }

    /** The cells that the network has gained since this slice. */
    public BitSet addedSince(long index) {
        return log.addedSince(index);
    }

    SliceLog log() {
        return log;
    }
}
