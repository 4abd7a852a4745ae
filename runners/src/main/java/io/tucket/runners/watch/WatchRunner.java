package io.tucket.runners.watch;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.formats.input.Account;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.RunnerFailure;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.DeadLetterReport;
import io.tucket.runners.InputReader;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.NoticeWriter;
import io.tucket.runners.ServedRunner;
import io.tucket.runners.UploadTarget;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** A job in this process that reads some files, then each file that appears in a folder, and resumes after a kill. */
public final class WatchRunner implements ServedRunner, UploadTarget {
    private static final Duration POLL = Duration.ofSeconds(1);

    /**
     * What to read. Each part may be left out.
     *
     * @param files the files that are read once, at the start
     * @param stateFolder where to keep checkpoints, and to resume from
     */
    public record Inputs(
            List<String> files,
            @Nullable Path watched,
            @Nullable Path stateFolder) {}

    /** Starts the job that the files go to. */
    public interface Starter {
        /**
         * Starts the job.
         *
         * @param resumeFrom the newest checkpoint in the state folder, if there is one
         */
        LocalRunner start(@Nullable String resumeFrom, @Nullable Path checkpoints, Consumer<DeadLetter> letters)
                throws IOException;
    }

    /** How files are read, and who is told of them. */
    public record Reading(
            InputReader reader, FileRules rules, Path scratch, Consumer<String> messages, NoticeWriter notices) {}

    private final Inputs inputs;
    private final Reading reading;
    private final DeadLetterReport letters = new DeadLetterReport();
    private final StateFolder state;
    private final LocalRunner job;
    /** Null until the input is in. */
    private volatile @Nullable FileLoader readyLoader;

    public WatchRunner(Inputs inputs, Reading reading, Starter starter) throws IOException {
        this.inputs = inputs;
        this.reading = reading;
        state = new StateFolder(inputs.stateFolder(), reading.rules());
        try {
            job = starter.start(state.newest().orElse(null), state.checkpoints(), letters);
        } catch (IOException | RuntimeException e) {
            IOUtils.closeQuietly(state);
            throw e;
        }
    }

    @Override
    public void serve(QueryClient client, Runnable onInputRead) throws IOException, InterruptedException {
        client.cancel(state.openQueries());
        FileLoader loader = new FileLoader(job, letters, client, state, reading);
        loader.loadInputs(inputs.files());
        Path folder = inputs.watched();
        do {
            if (folder != null) {
                loader.loadWatched(folder, new FolderWatch(folder).settledFiles(POLL.toMillis()));
            }
            if (readyLoader == null) {
                readyLoader = loader;
                onInputRead.run();
            }
            // With a folder, the search for settled files has already waited a whole interval.
            pause(folder == null ? POLL : Duration.ofMillis(1));
        } while (isUp());
        throw new RunnerFailure("the job has stopped");
    }

    @Override
    public boolean isReady() {
        return readyLoader != null;
    }

    /** Loads an upload between two batches of the folder, and returns once it is in a checkpoint. */
    @Override
    public List<NetworkStatus> load(Read file, Account account) throws IOException {
        return requireNonNull(readyLoader, "the input is not in yet").load(file, account);
    }

    @Override
    public void feed(Inbound record) {
        job.feed(record);
    }

    @Override
    public void send(Query query) {
        job.send(query);
    }

    @Override
    public void listen(Consumer<Answer> listener) {
        job.listen(listener);
    }

    @Override
    public boolean isUp() {
        return job.isUp();
    }

    @Override
    public <T> T await(CompletableFuture<T> future) {
        return job.await(future);
    }

    @Override
    public void close() {
        job.close();
        IOUtils.closeQuietly(state);
    }
}
