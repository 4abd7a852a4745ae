package io.tucket.engine.history;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.ReplayProgress;
import io.tucket.engine.store.Entries.ReplayStart;
import io.tucket.engine.store.Entries.WaitingSlice;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.RevisionLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Numbers;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Rewinds a history to its first revised step, and appends the slices from there on again, with the
 * {@link RevisedSlices} merged in. It works one slice at a time, and can be saved between any two. Its stages are:
 *
 * <ol>
 *   <li>The fill goes back to a snapshot, and learns from the slices up to the first change.
 *   <li>Each slice is written over the old one of its index. After an inserted step, that old one has not been read yet,
 *       so it is first <em>set aside</em>.
 *   <li>If the history has become shorter, the old slices beyond its end are removed.
 * </ol>
 *
 * <p>Slices that are kept as decompositions cannot be appended again, so the changed ones are replaced in place.
 */
final class Replay {
    private final NetworkHeader header;
    private final NetworkStore store;
    private final SliceWriter writer;
    private final RevisedSlices revised;
    private final ReplayStart start;

    /** The next slice that the fill has to learn from. */
    private long learnAt;
    /** The old index of the next old slice. */
    private long readAt;
    /** The store holds old slices up to this index. */
    private long staleEnd;
    /** The new index after the last step that is old or revised. Steps that close during the replay follow it. */
    private long revisedEnd;

    private long lastChanged;
    private boolean shifted;
    /** The {@link GapTotals} at the first change, until the fill takes them over. Empty from then on. */
    private long[] gapTotals;

    private Replay(
            NetworkHeader header,
            NetworkStore store,
            SliceWriter writer,
            RevisedSlices revised,
            ReplayProgress progress) {
        this.header = header;
        this.store = store;
        this.writer = writer;
        this.revised = revised;
        start = progress.start();
        learnAt = progress.learnAt();
        readAt = progress.readAt();
        staleEnd = progress.staleEnd();
        revisedEnd = progress.revisedEnd();
        lastChanged = progress.lastChanged();
        shifted = progress.shifted();
        gapTotals = progress.gapTotals();
    }

    static Replay start(
            NetworkHeader header, NetworkStore store, SliceWriter writer, RevisedSlices revised, SliceLog log) {
        TreeSpan span = header.span;
        long from = log.firstAtOrAfter(revised.first(), span);
        ReplayStart start = new ReplayStart(
                from,
                span.end(),
                header.shapes.changes(),
                span.end() > span.first() ? log.step(span.first()) : Long.MIN_VALUE,
                log.newestStep(span),
                revised.last());
        boolean rewinds = from < span.end();
        long[] totals = rewinds ? writer.gapTotalsBefore(from) : new long[0];
        long learnAt = rewinds && !header.spec.layout().compressed() ? writer.rewindTo(from) : from;
        return new Replay(
                header,
                store,
                writer,
                revised,
                new ReplayProgress(start, learnAt, from, span.end(), from, from, false, totals));
    }

    static @Nullable Replay load(NetworkHeader header, NetworkStore store, SliceWriter writer, RevisedSlices revised) {
        byte[] stored = store.entry(Keys.REPLAY);
        return stored == null ? null : new Replay(header, store, writer, revised, RevisionLayout.replay(stored));
    }

    ReplayStart start() {
        return start;
    }

    /**
     * Works on one slice, and returns false if there was nothing left to do.
     *
     * @param old reads the slices as they were when the replay started
     * @param appended is told the number of alerts of each slice that lies after all old ones
     */
    boolean advance(StoredSlices old, IntConsumer appended) {
        if (learnAt < start.from()) {
            writer.relearn(learnAt, old.step(learnAt), old.observed(learnAt));
            learnAt++;
        } else if (header.spec.layout().compressed() && readAt < start.oldEnd()) {
            replaceInPlace(old.step(readAt));
        } else if (gapTotals.length > 0) {
            writer.setGapTotals(gapTotals);
            gapTotals = new long[0];
        } else if (readAt < start.oldEnd() || !revised.isEmpty()) {
            writeNext(old, appended);
        } else if (staleEnd > header.span.end()) {
            writer.remove(staleEnd - 1);
            staleEnd--;
        } else {
            return false;
        }
        return true;
    }

    private void replaceInPlace(long step) {
        boolean changes = revised.first() == step;
        gapTotals = writer.replaceInPlace(
                readAt,
                changes ? Numbers.narrow(requireNonNull(revised.get(step))) : null,
                changes ? readAt : lastChanged,
                gapTotals);
        if (changes) {
            revised.remove(step);
            lastChanged = readAt;
        }
        revisedEnd = ++readAt;
    }

    private void writeNext(StoredSlices old, IntConsumer appended) {
        long index = header.span.end();
        WaitingSlice aside = readAt < Math.min(index, start.oldEnd())
                ? RevisedSlices.read(header, store.requiredEntry(Keys.setAside(readAt)))
                : null;
        long oldStep = aside != null ? aside.step() : old.step(readAt);
        long step = Math.min(oldStep, revised.first());
        boolean isRevised = step == revised.first();
        long nextRead = step == oldStep ? readAt + 1 : readAt;
        double[] slice = isRevised ? revised.get(step) : aside != null ? aside.values() : old.kept(readAt);
        boolean isPast = step <= Math.max(start.newestStep(), start.lastRevisedStep());
        if (slice != null) {
            boolean overwrites = index < staleEnd;
            if (index >= nextRead && index < start.oldEnd()) {
                RevisedSlices.write(header, store, Keys.setAside(index), old.step(index), old.kept(index));
            }
            double oldEnergy = overwrites ? old.log().energy(index) : Double.NaN;
            int alerts = writer.appendKept(step, slice, overwrites, index == start.from() && index < start.oldEnd());
            if (isPast) {
                // The fills of a slice that is not revised may still differ, and then its energy does.
                lastChanged = isRevised || writer.energy(index) != oldEnergy ? index : lastChanged;
                revisedEnd = index + 1;
            }
            if (step > start.newestStep()) {
                appended.accept(alerts);
            }
        }
        shifted |= isPast && (slice == null || step != oldStep);
        if (aside != null && step == oldStep) {
            store.removeEntry(Keys.setAside(readAt));
        }
        if (isRevised) {
            revised.remove(step);
        }
        readAt = nextRead;
    }

    Revised outcome() {
        return new Revised(start.from(), lastChanged + 1, shifted, start.oldEnd(), revisedEnd);
    }

    void save() {
        store.putEntry(
                Keys.REPLAY,
                RevisionLayout.encode(new ReplayProgress(
                        start, learnAt, readAt, staleEnd, revisedEnd, lastChanged, shifted, gapTotals)));
    }

    void erase() {
        LongStream.range(readAt, Math.min(header.span.end() + 1, start.oldEnd()))
                .forEach(index -> store.removeEntry(Keys.setAside(index)));
        store.removeEntry(Keys.REPLAY);
    }
}
