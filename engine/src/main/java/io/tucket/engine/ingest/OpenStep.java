package io.tucket.engine.ingest;

import io.tucket.core.internal.api.Padding;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The data of a step that is not closed yet. Usually that is a single slice, which is kept as it is. Other data is kept
 * as {@link StepSamples}. Samples are seldom removed, so they are stored in chunks, and a save writes only the newest
 * chunks.
 */
final class OpenStep {
    static final int EMPTY_BYTES = 512;

    private static final int CHUNK_SAMPLES = 1 << 16;
    private static final float[] NONE = {};

    private StepSamples samples;
    /** The step's slice, as long as nothing else has arrived for the step; otherwise empty. */
    private float[] lone = NONE;

    private long loneTime;
    private boolean loneReplaces;
    private int savedSamples;

    OpenStep() {
        this(new StepSamples());
    }

    private OpenStep(StepSamples samples) {
        this.samples = samples;
    }

    /** The heap that its samples take once they fill their arrays. */
    long roomBytes() {
        return samples.roomBytes();
    }

    /** An empty step that takes over this one's arrays. This step must not be used again. */
    OpenStep emptied() {
        samples.clear();
        return new OpenStep(samples);
    }

    /** Adds a record's values. Check for a {@link #conflict} first. */
    Outcome add(RecordValues record) {
        if (record.isWhole() && isEmpty()) {
            lone = record.whole();
            loneTime = record.time();
            loneReplaces = record.replaces();
            return Outcome.USED;
        }
        if (repeatsLone(record)) {
            loneReplaces |= record.replaces();
            return Outcome.REPEATED;
        }
        moveLoneToSamples(record.size());
        Outcome outcome = record.size() == 0 ? Outcome.USED : Outcome.REPEATED;
        for (int at = 0; at < record.size(); at++) {
            outcome = outcome.and(add(record.cell(at), record.time(), record.value(at), record.replaces()));
        }
        return outcome;
    }

    private Outcome add(int cell, long time, double value, boolean replaces) {
        if (replaces) {
            return samples.replace(cell, time, value);
        }
        return samples.add(cell, time, value) ? Outcome.USED : Outcome.REPEATED;
    }

    /** The position of a value that differs from one that has replaced its cell's, unless it replaces too; else -1. */
    int conflict(RecordValues record) {
        if (record.replaces() || !(loneReplaces || samples.hasReplacements())) {
            return -1;
        }
        return IntStream.range(0, record.size())
                .filter(at -> Double.isFinite(record.value(at))
                        && Double.isFinite(replacement(record.cell(at)))
                        && (float) record.value(at) != (float) replacement(record.cell(at)))
                .findFirst()
                .orElse(-1);
    }

    double replacement(int cell) {
        return loneReplaces ? lone[cell] : samples.replacement(cell);
    }

    /** How much {@link #heapBytes} may grow by this record. */
    long growthBy(RecordValues record) {
        if (record.isWhole() && isEmpty()) {
            return (long) record.size() * Float.BYTES;
        }
        return repeatsLone(record) ? 0 : ((long) record.size() + lone.length) * StepSamples.HEAP_BYTES_EACH;
    }

    private boolean isEmpty() {
        return lone.length == 0 && samples.size() == 0;
    }

    private boolean repeatsLone(RecordValues record) {
        return record.isWhole() && record.time() == loneTime && Arrays.equals(lone, record.whole());
    }

    /**
     * Turns the lone slice into samples. It first makes room for the new record too, so that the record is taken whole
     * or not at all.
     */
    private void moveLoneToSamples(int moreSamples) {
        samples.makeRoom(lone.length + moreSamples);
        for (int cell = 0; cell < lone.length; cell++) {
            add(cell, loneTime, lone[cell] + 0.0, loneReplaces);
        }
        lone = NONE;
        loneReplaces = false;
    }

    /** Takes these cells' values out, and returns whether there were any. */
    boolean withdraw(BitSet cells, int cellCount) {
        double[] means = means(cellCount);
        for (int cell = cells.nextSetBit(0); cell >= 0 && lone.length > 0; cell = cells.nextSetBit(cell + 1)) {
            lone[cell] = Float.NaN;
        }
        samples = samples.renumbered(cell -> cells.get(cell) ? -1 : cell);
        savedSamples = 0;
        return cells.stream().anyMatch(cell -> Double.isFinite(means[cell]));
    }

    /** Numbers the cells as a network that has grown does. */
    void pad(Padding padding) {
        lone = lone.length == 0 ? lone : padding.pad(lone, Float.NaN);
        samples = samples.renumbered(padding::cell);
        savedSamples = 0;
    }

    /** Each cell's mean; not finite where it is missing. */
    double[] means(int cells) {
        return lone.length > 0 ? Numbers.widen(lone) : samples.means(cells);
    }

    long heapBytes() {
        return EMPTY_BYTES + samples.heapBytes() + (long) lone.length * Float.BYTES;
    }

    /** Writes the chunks that have changed, and returns how many there are in all. */
    int save(NetworkStore store, long serial) {
        int chunks = samples.size() / CHUNK_SAMPLES + 1;
        for (int chunk = savedSamples / CHUNK_SAMPLES; chunk < chunks; chunk++) {
            int from = chunk * CHUNK_SAMPLES;
            int to = Math.min(samples.size(), from + CHUNK_SAMPLES);
            store.putEntry(
                    Keys.openStep(serial, chunk),
                    StoredLayout.encode(samples.toChunk(loneTime, lone, loneReplaces, from, to)));
        }
        savedSamples = samples.size();
        return chunks;
    }

    static OpenStep load(NetworkStore store, long serial, int chunks) {
        OpenStep step = new OpenStep();
        for (int chunk = 0; chunk < chunks; chunk++) {
            step.addChunk(StoredLayout.stepChunk(store.requiredEntry(Keys.openStep(serial, chunk))));
        }
        step.savedSamples = step.samples.size();
        return step;
    }

    void addChunk(Entries.StepChunk chunk) {
        loneTime = chunk.loneTime();
        lone = chunk.lone();
        loneReplaces = chunk.loneReplaces();
        samples.addAll(chunk);
    }
}
