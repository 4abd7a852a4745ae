package io.tucket.engine;

import io.tucket.engine.store.EntryReader;
import io.tucket.engine.store.EntryWriter;
import org.jspecify.annotations.Nullable;

/**
 * What the engine must know of every network without loading it.
 *
 * @param queries how many wait or stand
 * @param heldBytes data that waits for the definition
 * @param timed whether the passing of time alone will change something
 * @param configured a checksum of the definition that the job's configuration last gave; 0 if none
 */
record Summary(boolean defined, int queries, long heldBytes, boolean timed, long configured) {
    static final Summary NOTHING = new Summary(false, 0, 0, false, 0);

    byte @Nullable [] toBytes() {
        if (equals(NOTHING)) {
            return null;
        }
        EntryWriter out = new EntryWriter(0);
        out.flag(defined);
        out.int32(queries);
        out.int64(heldBytes);
        out.flag(timed);
        out.int64(configured);
        return out.toBytes();
    }

    static Summary read(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new Summary(in.flag(), in.int32(), in.int64(), in.flag(), in.int64());
    }
}
