package io.tucket.cli;

import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.wire.QueryClient;
import io.tucket.wire.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Feeds a serving job the files that it does not have yet, and checkpoints after each batch. */
final class FileFeed {
    private final LocalJob local;
    private final QueryClient client;
    private final StateFolder state;
    private final InputFlags flags;
    private final Path scratch;
    private final Terminal terminal;
    private final Set<String> refused = new HashSet<>();

    FileFeed(LocalJob local, QueryClient client, StateFolder state, InputFlags flags, Path scratch, Terminal terminal) {
        this.local = local;
        this.client = client;
        this.state = state;
        this.flags = flags;
        this.scratch = scratch;
        this.terminal = terminal;
    }

    void loadInputs(List<String> inputs) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String input : inputs) {
            List<Path> listed = Files.isDirectory(Path.of(input)) ? InputFiles.list(Path.of(input)) : List.of();
            files.addAll(listed.isEmpty() ? List.of(Path.of(input)) : listed);
        }
        files.removeIf(file -> Files.isRegularFile(file) && state.has(StateFolder.version(file)));
        if (!files.isEmpty()) {
            load(files, InputFile.stem(inputs.get(0)));
        } else {
            local.redefine(flags.changes(local.job().definitions()));
            state.record(local.job(), List.of(), List.of());
        }
    }

    /** An unusable file is reported and left; it is tried again when it changes. */
    void loadWatched(Path folder, List<Path> settled) throws IOException {
        List<Path> files = settled.stream()
                .filter(file -> !state.has(StateFolder.version(file)) && !refused.contains(StateFolder.version(file)))
                .toList();
        if (files.isEmpty()) {
            return;
        }
        try {
            load(files, InputFile.stem(folder.toString()));
        } catch (IllegalArgumentException | NoSuchFileException e) {
            String message = String.valueOf(e.getMessage());
            List<Path> named = files.stream()
                    .filter(file -> message.contains(file.toString()))
                    .toList();
            List<Path> blamed = named.isEmpty() ? files : named;
            blamed.forEach(file -> refused.add(StateFolder.version(file)));
            terminal.say("warning: not read, " + Text.cut(blamed.toString(), 300) + ": " + message);
        }
    }

    private void load(List<Path> files, String defaultName) throws IOException {
        List<String> versions = files.stream().map(StateFolder::version).toList();
        Path own = Files.createTempDirectory(scratch, "batch");
        try {
            local.load(flags.read(
                    files.stream().map(Path::toString).toList(),
                    defaultName,
                    local.job().definitions(),
                    own,
                    terminal));
            state.record(local.job(), versions, client.openIds());
        } finally {
            org.apache.flink.util.FileUtils.deleteDirectory(own.toFile());
        }
    }
}
