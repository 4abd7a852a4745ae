package io.tucket.runners.watch;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.output.PendingFile;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.codec.StoredRecords;
import io.tucket.runners.LocalRunner;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder from which {@code serve} resumes. It holds checkpoints, and a ledger that names the newest checkpoint and the
 * files that are in it. The ledger is replaced in one step, so after a kill no file is read twice or skipped. With no
 * folder, the ledger is kept only on the heap.
 */
final class StateFolder implements Closeable {
    private static final String LEDGER = "ledger.properties";

    private final @Nullable Path folder;
    private final Properties ledger = new Properties();
    private final FileLedger files;
    private @Nullable FileChannel lock;

    StateFolder(@Nullable Path given, FileRules rules) throws IOException {
        folder = given == null ? null : given.toAbsolutePath().normalize();
        if (folder != null) {
            open(folder);
        }
        files = new FileLedger(ledger, rules);
    }

    private void open(Path given) throws IOException {
        lock = FileChannel.open(
                Files.createDirectories(given).resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            throw new BadInput("the state folder " + given + " is in use by another serve");
        }
        if (Files.exists(given.resolve(LEDGER))) {
            try (Reader in = Files.newBufferedReader(given.resolve(LEDGER))) {
                ledger.load(in);
            } catch (IllegalArgumentException e) {
                throw new BadInput(given.resolve(LEDGER) + " is damaged: " + e.getMessage(), e);
            }
        }
    }

    FileLedger files() {
        return files;
    }

    @Nullable
    Path checkpoints() {
        return folder == null ? null : folder.resolve("checkpoints");
    }

    Optional<String> newest() {
        return Optional.ofNullable(ledger.getProperty("checkpoint"));
    }

    /** The network that was the only one, before others came. */
    Optional<String> firstNetwork() {
        return Optional.ofNullable(ledger.getProperty("network"));
    }

    void setFirstNetwork(String network) {
        ledger.setProperty("network", network);
    }

    /** The ids of the queries that were open at the checkpoint. Their clients are gone after a restart. */
    List<String> openQueries() {
        return ledger.getProperty("queries", "").lines().toList();
    }

    /** Takes a checkpoint and names it in the ledger. The job must already have the data of all {@link #files}. */
    void checkpoint(LocalRunner job, List<String> openQueries) throws IOException {
        if (folder == null) {
            return;
        }
        Path checkpoint = job.checkpoint();
        ledger.setProperty("format", String.valueOf(StoredRecords.FORMAT));
        ledger.setProperty("checkpoint", checkpoint.toString());
        ledger.setProperty("queries", String.join("\n", openQueries));
        save();
        // A job's first checkpoint is a full one, so it needs none of the earlier jobs' files.
        try (Stream<Path> jobs = Files.list(requireNonNull(checkpoints()))) {
            jobs.filter(earlier ->
                            earlier.getFileName().toString().matches("[0-9a-f]{32}") && !checkpoint.startsWith(earlier))
                    .forEach(earlier -> org.apache.flink.util.FileUtils.deleteDirectoryQuietly(earlier.toFile()));
        }
    }

    /** Writes the ledger alone, which is enough if the job has no new data. */
    void save() throws IOException {
        if (folder != null) {
            try (PendingFile file = new PendingFile(folder.resolve(LEDGER))) {
                ledger.store(file.stream(), null);
                file.complete();
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            lock.close();
        }
    }
}
