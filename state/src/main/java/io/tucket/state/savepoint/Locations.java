package io.tucket.state.savepoint;

import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens the savepoints and output folders that a user names, by a local path or an s3:// URI. */
public final class Locations {
    private Locations() {}

    /** Opens a savepoint. A history is read from a copy in {@code scratch}, because a run may replace it meanwhile. */
    public static Snapshot snapshot(String given, Path scratch) throws IOException {
        if (!Snapshot.isRemote(given)) {
            Path folder = Snapshot.localPath(given);
            if (HistoryFolder.isHistory(folder) && Files.exists(folder.resolve(Snapshot.METADATA))) {
                try {
                    return Snapshot.open(SavepointFiles.copyOfHistory(folder, scratch));
                } catch (BadInput inTheCopy) {
                    // The original has the same fault, and names the user's files for it.
                    Snapshot.open(given);
                    throw inTheCopy;
                }
            }
        }
        return Snapshot.open(connectIfRemote(given));
    }

    public static PendingFolder output(String given, Path scratch) {
        return PendingFolder.at(connectIfRemote(given), scratch);
    }

    public static PendingFolder outputBeside(Snapshot input, String given, Path scratch) {
        return input.outputBeside(connectIfRemote(given), scratch);
    }

    private static String connectIfRemote(String given) {
        if (Snapshot.isRemote(given)) {
            S3Access.connect(given);
        }
        return given;
    }
}
