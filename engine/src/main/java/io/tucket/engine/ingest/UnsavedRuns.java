package io.tucket.engine.ingest;

import io.tucket.engine.store.Entries.LateRun;
import io.tucket.engine.store.Parcel;
import io.tucket.engine.store.ReadingParcel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step's late records that are not in the store yet. They are encoded, and readings of one round share parcels. */
final class UnsavedRuns {
    /** About the heap that a run takes beside its bytes. */
    private static final int RUN_BYTES = 128;

    private final List<LateRun> runs = new ArrayList<>();
    private long runBytes;
    private @Nullable ReadingParcel open;
    private long openRound;

    void add(TimedRecord timed, long round) {
        if (!(timed instanceof TimedRecord.OfReading reading)) {
            List<byte[]> parts = timed.records().stream()
                    .map(part -> Parcel.of(part).bytes())
                    .toList();
            add(new LateRun(round, parts.size(), parts));
            return;
        }
        if (open == null) {
            open = new ReadingParcel(reading.reading().network());
        } else if (open.isFull() || round != openRound) {
            endParcel();
        }
        openRound = round;
        open.add(reading.reading());
    }

    void add(LateRun run) {
        endParcel();
        keep(run);
    }

    private void endParcel() {
        if (open != null && !open.isEmpty()) {
            keep(new LateRun(openRound, open.readings(), List.of(open.finish().bytes())));
        }
    }

    private void keep(LateRun run) {
        runs.add(run);
        runBytes += RUN_BYTES + run.bytes();
    }

    /** All runs, in order of arrival. */
    List<LateRun> runs() {
        endParcel();
        return runs;
    }

    /** About the size of the encoded records. */
    long bytes() {
        return runBytes + (open == null ? 0 : open.bytes());
    }

    long heapBytes() {
        return RUN_BYTES + runBytes + (open == null ? 0 : open.heapBytes());
    }
}
