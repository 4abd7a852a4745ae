package io.tucket.state.savepoint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tucket.protocol.RunnerFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds and copies the files of a local savepoint. Flink names each state file by a random UUID. */
final class SavepointFiles {
    private static final Pattern STATE_NAME = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
    private static final int COPY_ATTEMPTS = 5;

    private SavepointFiles() {}

    /** The folder's metadata, or no bytes if it has none. */
    static byte[] metadata(Path folder) throws IOException {
        try {
            return Files.readAllBytes(folder.resolve(Snapshot.METADATA));
        } catch (NoSuchFileException e) {
            return new byte[0];
        }
    }

    /** The names of state files that occur in these bytes. Metadata holds them as plain text, for every kind of state. */
    static Set<String> namedIn(byte[] bytes) {
        return STATE_NAME
                .matcher(new String(bytes, ISO_8859_1))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /**
     * Copies a history into a new folder in {@code scratch}, by hard links where it can. A writer removes state files
     * only after it has replaced the metadata, so a copy is whole if the metadata is still the same afterwards.
     */
    static Path copyOfHistory(Path folder, Path scratch) throws IOException {
        for (int attempt = 0; attempt < COPY_ATTEMPTS; attempt++) {
            Path copy = Files.createTempDirectory(scratch, "history");
            linkOrCopy(folder, copy, Snapshot.METADATA);
            byte[] metadata = metadata(copy);
            for (String name : namedIn(metadata)) {
                linkOrCopy(folder, copy, name);
            }
            if (Arrays.equals(metadata, metadata(folder))) {
                return copy;
            }
            org.apache.flink.util.FileUtils.deleteDirectory(copy.toFile());
        }
        throw new RunnerFailure("the history " + folder + " keeps being replaced while it is read; try again");
    }

    /** A file that is missing is left out, and the check of the savepoint names it. */
    private static void linkOrCopy(Path from, Path to, String name) throws IOException {
        try {
            Files.createLink(to.resolve(name), from.resolve(name).toRealPath());
        } catch (IOException | UnsupportedOperationException cannotLink) {
            try {
                Files.copy(from.resolve(name), to.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
            } catch (NoSuchFileException e) {
                Files.deleteIfExists(to.resolve(name));
            }
        }
    }
}
