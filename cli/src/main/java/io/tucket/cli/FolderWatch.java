package io.tucket.cli;

import io.tucket.formats.input.InputFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds the files of a folder that have stopped changing. */
record FolderWatch(Path folder) {
    /** None while any is being written, since files that belong together must be sorted together. */
    List<Path> settledFiles(long quietMillis) throws InterruptedException {
        Map<Path, String> before = versions();
        Thread.sleep(quietMillis);
        return before.equals(versions()) ? List.copyOf(before.keySet()) : List.of();
    }

    private Map<Path, String> versions() {
        try {
            return InputFiles.list(folder).stream()
                    .collect(Collectors.toMap(
                            file -> file, StateFolder::version, (first, _second) -> first, TreeMap::new));
        } catch (IOException | UncheckedIOException e) {
            // A file went away during the listing; the next one will do.
            return Map.of();
        }
    }
}
