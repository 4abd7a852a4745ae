package io.tucket.runners.watch;

import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.FolderContents;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.DeadLetterReport;
import io.tucket.runners.InputReader;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.NetworkLoader;
import io.tucket.runners.watch.FileLedger.Decision;
import io.tucket.runners.watch.FileLedger.FileState;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/** Loads those parts of files that a job does not have yet, and checkpoints after each batch. */
final class FileLoader {
    private final LocalRunner runner;
    private final DeadLetterReport letters;
    private final QueryClient client;
    private final StateFolder state;
    private final InputReader reader;
    private final Path scratch;
    private final Consumer<String> messages;
    private final Set<String> refused = new HashSet<>();
    private Set<Path> passedOver = Set.of();

    FileLoader(
            LocalRunner runner,
            DeadLetterReport letters,
            QueryClient client,
            StateFolder state,
            InputReader reader,
            Path scratch,
            Consumer<String> messages) {
        this.runner = runner;
        this.client = client;
        this.state = state;
        this.reader = reader;
        this.scratch = scratch;
        this.messages = messages;
        this.letters = letters;
    }

    void loadInputs(List<String> inputs) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String input : inputs) {
            List<Path> listed = Files.isDirectory(Path.of(input)) ? InputFiles.list(Path.of(input)) : List.of();
            files.addAll(listed.isEmpty() ? List.of(Path.of(input)) : listed);
        }
        files.removeIf(file -> Files.isRegularFile(file) && state.files().isUnchanged(file));
        if (files.isEmpty() || !load(files, InputFile.stem(inputs.get(0)))) {
            new NetworkLoader(runner, letters, new Account(messages)).define(reader.changes(runner.definitions()));
            state.checkpoint(runner, List.of());
        }
    }

    /** An unusable file is reported and left; it is tried again when it changes. */
    void loadWatched(Path folder, FolderContents settled) throws IOException {
        settled.passedOver().forEach((path, cause) -> {
            if (!passedOver.contains(path)) {
                warn(List.of(path), cause);
            }
        });
        passedOver = settled.passedOver().keySet();
        List<Path> files = settled.files().stream()
                .filter(file -> !state.files().isUnchanged(file) && !refused.contains(attempt(file)))
                .toList();
        if (files.isEmpty()) {
            return;
        }
        try {
            load(files, InputFile.stem(folder.toString()));
        } catch (BadInput | NoSuchFileException | FileNotFoundException | AccessDeniedException e) {
            String message = String.valueOf(e.getMessage());
            List<Path> named = files.stream()
                    .filter(file -> message.contains(file.toString()))
                    .toList();
            refuse(named.isEmpty() ? files : named, message);
        }
    }

    /** A change of permissions does not show in a file's time. */
    private static String attempt(Path file) {
        return FileLedger.version(file) + " " + Files.isReadable(file);
    }

    private void refuse(List<Path> files, String cause) {
        files.forEach(file -> refused.add(attempt(file)));
        warn(files, cause);
    }

    private void warn(List<Path> files, String cause) {
        messages.accept("warning: not read, " + Text.cut(files.toString(), 300) + ": " + cause);
    }

    /** Returns false if the files held nothing new. */
    private boolean load(List<Path> files, String defaultName) throws IOException {
        Path own = Files.createTempDirectory(scratch, "batch");
        try {
            List<String> names = new ArrayList<>();
            List<FileState> seen = new ArrayList<>();
            for (Path file : files) {
                // A pipe can be read only once, and is never the same twice.
                FileState found = Files.isRegularFile(file) ? compare(file, own) : null;
                if (found == null || found.decision() == Decision.READ) {
                    names.add(file.toString());
                    Stream.ofNullable(found).forEach(seen::add);
                } else {
                    pass(found);
                }
            }
            if (names.isEmpty()) {
                state.save();
                return false;
            }
            Map<String, Long> read = new HashMap<>();
            seen.forEach(found -> read.put(found.file().toString(), found.line()));
            Map<String, Long> reached = new ConcurrentHashMap<>();
            Account account = new Account(messages);
            List<NetworkData> inFiles = reader.read(names, defaultName, runner.definitions(), own, account);
            new NetworkLoader(runner, letters, account)
                    .load(inFiles.stream()
                            .<NetworkData>map(data -> new UnreadPart(data, read, reached))
                            .toList());
            seen.forEach(found -> state.files()
                    .add(found.readTo(reached.getOrDefault(found.file().toString(), 0L))));
            state.checkpoint(runner, client.openIds());
            return true;
        } finally {
            FileUtils.deleteDirectory(own.toFile());
        }
    }

    private FileState compare(Path file, Path own) throws IOException {
        try {
            String stamp = FileLedger.stamp(file);
            return state.files()
                    .compare(
                            file,
                            stamp,
                            InputFiles.open(List.of(file.toString()), own).get(0));
        } finally {
            FileUtils.cleanDirectory(own.toFile());
        }
    }

    private void pass(FileState found) {
        if (found.decision() == Decision.KNOWN) {
            state.files().add(found);
        } else {
            refused.add(attempt(found.file()));
        }
        if (found.warning() != null) {
            warn(List.of(found.file()), found.warning());
        }
    }
}
