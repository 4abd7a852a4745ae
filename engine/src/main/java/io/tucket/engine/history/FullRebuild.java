package io.tucket.engine.history;

import io.tucket.core.internal.api.Padding;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.WaitingSlice;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.stream.LongStream;

/**
 * Appends all of a network's slices anew under another definition. The new tree may have other blocks than the old, so
 * all slices are first set aside, and the old nodes removed.
 */
final class FullRebuild {
    private FullRebuild() {}

    /**
     * The store must hold nothing before the span.
     *
     * @throws BadInput if readings are needed that retention has dropped
     */
    static void run(
            NetworkHeader header, NetworkStore store, SliceWriter writer, StoredSlices slices, NetworkSpec next) {
        TreeSpan span = header.span;
        NetworkSpec old = header.spec;
        requireReadings(old, span);
        boolean rescales = !old.scaling().sameAs(next.scaling());
        boolean keepsValues = !rescales && !old.isTransformed() && !next.isTransformed();
        for (long index = span.first(); index < span.end(); index++) {
            RevisedSlices.write(
                    header,
                    store,
                    Keys.setAside(index),
                    slices.step(index),
                    keepsValues ? slices.kept(index) : next.kept(slices.readings(index)));
        }
        LongStream.range(span.first(), span.end()).forEach(writer::removeNodes);
        writer.snapshots().removeFrom(0);
        // The first slice's difference needs the readings before it, if retention has left them.
        SliceReadings before = writer.readings().find(span.first() - 1);
        writer.readings().remove(span.first() - 1, span.end());
        header.spec = next;
        if (before != null && next.transform().takesDifferences()) {
            Padding whole = new Padding(next.axes().shape(), next.axes().shape());
            writer.readings().put(span.first() - 1, before.usableUnder(next.transform()), whole);
        }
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
            writer.appendKept(slice.step(), slice.values(), true, index == span.first());
            store.removeEntry(Keys.setAside(index));
        }
        header.revision++;
    }

    /** Differences cannot be added up across gaps, so the nodes of dropped slices do not give their readings back. */
    private static void requireReadings(NetworkSpec spec, TreeSpan span) {
        if (spec.transform().takesDifferences() && span.firstWhole() > span.first()) {
            throw new BadInput(("network %s cannot be rebuilt, because retention has left only the differences of its"
                            + " slices before index %d. Read the files into a new network, or first drop those slices with"
                            + " tucket savepoint rewrite DIR --output NEW --keep-all %s")
                    .formatted(
                            Text.quote(spec.definition().getNetwork()),
                            span.firstWhole(),
                            Math.max(1, span.end() - span.firstWhole())));
        }
    }
}
