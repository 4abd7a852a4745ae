package io.tucket.cli.flags;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.DeadLetter;
import io.tucket.runners.InProcessRunner;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.direct.DirectRunner;
import io.tucket.runners.flink.FlinkRunner;
import io.tucket.runners.flink.FlinkSettings;
import io.tucket.runners.watch.WatchRunner;
import io.tucket.state.savepoint.HistoryFolder;
import io.tucket.state.savepoint.Locations;
import io.tucket.state.savepoint.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a job that runs in this process. */
public final class JobFlags {
    enum StateBackend {
        ROCKSDB,
        HASHMAP,
        HEAP
    }

    @Option(
            names = "--from-savepoint",
            paramLabel = "DIR",
            description = "Start from a savepoint, a history or a retained checkpoint, local or s3://.")
    @Nullable
    public String fromSavepoint;

    @Option(names = "--parallelism", paramLabel = "N", description = "Subtasks; each network lives in one. Default: 1.")
    @Nullable
    Integer parallelism;

    @Option(
            names = "--state-backend",
            paramLabel = "rocksdb|heap",
            description = "Default: rocksdb, which keeps the trees on disk.")
    @Nullable
    StateBackend stateBackend;

    @Mixin
    BackendFlags backend = new BackendFlags();

    /** The flags that are given and that only Flink has a use for. */
    List<String> flinkFlags() {
        return new GivenFlags()
                .add("--from-savepoint", fromSavepoint != null)
                .add("--parallelism", parallelism != null)
                .add("--state-backend", stateBackend != null)
                .names();
    }

    /** Starts a job with no state and no Flink. */
    public InProcessRunner startDirect(Consumer<DeadLetter> letters) {
        return new DirectRunner(backend.checked(), letters);
    }

    /** Starts the job on Flink from the history, if there is one, and otherwise from --from-savepoint. Its queries follow all its data. */
    public LocalRunner start(@Nullable HistoryFolder history, Path scratch, Consumer<DeadLetter> letters)
            throws IOException {
        Snapshot restore = history != null ? history.start() : open(fromSavepoint, scratch);
        return new FlinkRunner(settings(scratch, restore, null), letters, true);
    }

    /** Starts a job that reads these inputs. A checkpoint in their state folder takes the place of --from-savepoint. */
    public WatchRunner serving(WatchRunner.Inputs inputs, WatchRunner.Reading reading) throws IOException {
        Path scratch = reading.scratch();
        WatchRunner.Starter starter = (resumeFrom, checkpoints, letters) -> new FlinkRunner(
                settings(scratch, open(resumeFrom != null ? resumeFrom : fromSavepoint, scratch), checkpoints),
                letters);
        return new WatchRunner(inputs, reading, starter);
    }

    private static @Nullable Snapshot open(@Nullable String savepoint, Path scratch) throws IOException {
        return savepoint == null ? null : Locations.snapshot(savepoint, scratch);
    }

    private FlinkSettings settings(Path scratch, @Nullable Snapshot restore, @Nullable Path checkpoints) {
        return new FlinkSettings(
                scratch,
                requireNonNullElse(parallelism, 1),
                stateBackend == null || stateBackend == StateBackend.ROCKSDB ? "rocksdb" : "hashmap",
                backend.checked(),
                restore,
                checkpoints);
    }
}
