package io.tucket.cli.flags;

import io.tucket.protocol.BadInput;
import io.tucket.state.savepoint.HistoryFolder;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that names a savepoint which is both read and replaced. */
public final class HistoryFlag {
    @Option(
            names = "--history",
            paramLabel = "DIR",
            description = "Start from this local folder if it exists, and leave the new state there.")
    @Nullable
    String folder;

    public boolean isGiven() {
        return folder != null;
    }

    /**
     * Opens the history, or returns null if none is named.
     *
     * @param hasInput whether the command brings data, and so is sure to write
     */
    public @Nullable HistoryFolder open(JobFlags job, boolean hasInput, Path scratch) throws IOException {
        if (folder == null) {
            return null;
        }
        if (job.fromSavepoint != null) {
            throw new BadInput("give --history or --from-savepoint, not both; to start a history from a savepoint,"
                    + " copy it once with 'tucket run --from-savepoint SAVEPOINT --savepoint DIR'");
        }
        return hasInput ? HistoryFolder.forWriting(folder) : HistoryFolder.forReading(folder, scratch);
    }
}
