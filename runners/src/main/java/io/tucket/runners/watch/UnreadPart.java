package io.tucket.runners.watch;

import io.tucket.avro.Definition;
import io.tucket.avro.Origin;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.protocol.Inbound;
import io.tucket.runners.watch.FileLedger.Decision;
import io.tucket.runners.watch.FileLedger.FileState;
import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A network's input without the lines that the job has from an earlier reading of its files.
 *
 * @param files each file's state before this reading
 * @param passed receives each file's lines that a replay passes on
 */
record UnreadPart(NetworkData all, Map<String, FileState> files, Map<String, BitSet> passed) implements NetworkData {
    @Override
    public Definition definition() {
        return all.definition();
    }

    /** Counts the lines that are left out too. */
    @Override
    public long records() {
        return all.records();
    }

    @Override
    public void replay(Consumer<Inbound> out) throws IOException {
        all.replay(record -> {
            Origin origin = record.origin();
            FileState file = origin == null ? null : files.get(origin.getFile());
            if (origin == null || file == null) {
                out.accept(record);
                return;
            }
            int line = Math.toIntExact(origin.getLine());
            if (!file.taken().get(line) || (file.decision() == Decision.READ_AGAIN && !isAppended(record))) {
                synchronized (passed) {
                    passed.computeIfAbsent(origin.getFile(), _name -> new BitSet())
                            .set(line);
                }
                out.accept(record);
            }
        });
    }

    /** A slice with no time can only be appended, so it is never passed on twice. */
    private static boolean isAppended(Inbound record) {
        return record instanceof Inbound.OfSlice slice && slice.content().getTime() == null;
    }
}
