package io.tucket.engine.history;

import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.WaitingSlice;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.stream.LongStream;

/**
 * Appends all of a network's slices anew under another definition. The new tree may have other blocks than the old, so
 * all slices are first set aside, and the old nodes removed.
 */
final class FullRebuild {
    private FullRebuild() {}

    /** The store must hold nothing before the span. */
    static void run(
            NetworkHeader header, NetworkStore store, SliceWriter writer, StoredSlices slices, NetworkSpec next) {
        TreeSpan span = header.span;
        FeatureScaling scaling = header.spec.scaling();
        boolean rescales = !scaling.sameAs(next.scaling());
        for (long index = span.first(); index < span.end(); index++) {
            float[] slice = slices.observed(index);
            RevisedSlices.write(
                    header,
                    store,
                    Keys.setAside(index),
                    slices.step(index),
                    rescales ? next.scaling().apply(scaling.readings(slice)) : slice);
        }
        LongStream.range(span.first(), span.end()).forEach(writer::removeNodes);
        writer.snapshots().removeFrom(0);
        header.spec = next;
        header.span = new TreeSpan(span.first(), span.first(), span.end(), 0);
        header.storedFirstWhole = span.first();
        header.gapsCountedFrom = span.first();
        if (rescales) {
            header.guessedScalings.clear();
        }
        writer.definitionChanged();
        writer.rewindTo(span.first());
        for (long index = span.first(); index < span.end(); index++) {
            WaitingSlice slice = RevisedSlices.read(header, store.requiredEntry(Keys.setAside(index)));
            writer.append(slice.step(), slice.values(), true, index == span.first());
            store.removeEntry(Keys.setAside(index));
        }
        header.revision++;
    }
}
