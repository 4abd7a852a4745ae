package io.tucket.runners;

import io.tucket.avro.Flush;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.protocol.Inbound;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Prints a line every few seconds while many records are sent. */
public final class Progress {
    private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Consumer<String> messages;
    private final String verb;
    private final long total;
    private long done;
    private long due = System.nanoTime() + INTERVAL_NANOS;

    public Progress(Consumer<String> messages, String verb, List<NetworkData> networks) {
        this.messages = messages;
        this.verb = verb;
        total = networks.stream().mapToLong(NetworkData::records).sum();
    }

    public long total() {
        return total;
    }

    /** The records that have not been passed on. */
    synchronized long remaining() {
        return total - done;
    }

    synchronized void step() {
        done++;
        if (System.nanoTime() - due > 0) {
            due = System.nanoTime() + INTERVAL_NANOS;
            messages.accept(
                    String.format(Locale.ROOT, "%s %,d of %,d records (%d%%)", verb, done, total, 100 * done / total));
        }
    }

    /** Passes on a network's definition, its data, and the flush that closes its last step. */
    public void replay(NetworkData data, Consumer<Inbound> out) throws IOException {
        out.accept(Inbound.of(data.definition()));
        replayData(data, out);
    }

    /** Passes on a network's data, and the flush that closes its last step. */
    public void replayData(NetworkData data, Consumer<Inbound> out) throws IOException {
        data.replay(record -> {
            out.accept(record);
            step();
        });
        out.accept(Inbound.of(new Flush(data.definition().getNetwork())));
    }
}
