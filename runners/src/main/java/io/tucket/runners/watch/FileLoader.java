package io.tucket.runners.watch;

import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.FolderContents;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.formats.input.OpenOptions;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.client.Notice.Source;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.DeadLetterReport;
import io.tucket.runners.InputReader;
import io.tucket.runners.LoadResult;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.NetworkLoader;
import io.tucket.runners.NoticeWriter;
import io.tucket.runners.UploadTarget;
import io.tucket.runners.watch.FileLedger.Decision;
import io.tucket.runners.watch.FileLedger.FileState;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.util.FileUtils;

/**
 * Loads those parts of files that a job does not have yet, and checkpoints after each batch. It loads one batch at a
 * time, because a batch's account is the difference in the job's counts.
 */
final class FileLoader implements UploadTarget {
    private final LocalRunner runner;
    private final DeadLetterReport letters;
    private final QueryClient client;
    private final StateFolder state;
    private final InputReader reader;
    private final Path scratch;
    private final Consumer<String> messages;
    private final NoticeWriter notices;
    private final Set<String> refused = new HashSet<>();
    private Set<Path> passedOver = Set.of();

    FileLoader(
            LocalRunner runner,
            DeadLetterReport letters,
            QueryClient client,
            StateFolder state,
            WatchRunner.Reading reading) {
        this.runner = runner;
        this.letters = letters;
        this.client = client;
        this.state = state;
        reader = reading.reader();
        scratch = reading.scratch();
        messages = reading.messages();
        notices = reading.notices();
    }

    synchronized void loadInputs(List<String> inputs) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String input : inputs) {
            List<Path> listed =
                    Files.isDirectory(Path.of(input)) ? InputFiles.toRead(Path.of(input), messages) : List.of();
            files.addAll(listed.isEmpty() ? List.of(Path.of(input)) : listed);
        }
        files.removeIf(file -> Files.isRegularFile(file) && state.files().isDone(file));
        Account account = new Account(messages);
        if (files.isEmpty() || !loadFiles(Source.INPUT, files, InputFile.stem(inputs.get(0)), account)) {
            new NetworkLoader(runner, letters, account).define(reader.changes(runner.definitions()));
            state.checkpoint(runner, List.of());
        }
    }

    /** An unusable file is reported and left; it is tried again when it changes. */
    synchronized void loadWatched(Path folder, FolderContents settled) throws IOException {
        settled.passedOver().forEach((path, cause) -> {
            if (!passedOver.contains(path)) {
                warn(notices, Source.WATCH, List.of(path), cause, new Account(messages));
            }
        });
        passedOver = settled.passedOver().keySet();
        List<Path> files = settled.files().stream()
                .filter(file -> !state.files().isDone(file) && !refused.contains(attempt(file)))
                .toList();
        if (files.isEmpty()) {
            return;
        }
        Account account = new Account(messages);
        try {
            loadFiles(Source.WATCH, files, InputFile.stem(folder.toString()), account);
        } catch (BadInput | NoSuchFileException | FileNotFoundException | AccessDeniedException e) {
            String message = String.valueOf(e.getMessage());
            List<Path> named = files.stream()
                    .filter(file -> message.contains(file.toString()))
                    .toList();
            List<Path> unusable = named.isEmpty() ? files : named;
            unusable.forEach(file -> refused.add(attempt(file)));
            warn(notices, Source.WATCH, unusable, message, account);
        }
    }

    @Override
    public synchronized List<NetworkStatus> load(Read file, Account account) throws IOException {
        LoadResult result = new NetworkLoader(runner, letters, account).load(file.under(definitions()));
        state.checkpoint(runner, client.openIds());
        return result.statuses();
    }

    /** A change of permissions does not show in a file's time. */
    private static String attempt(Path file) {
        return FileLedger.version(file) + " " + Files.isReadable(file);
    }

    private void warn(NoticeWriter writer, Source source, List<Path> files, String cause, Account account) {
        messages.accept("warning: not read, " + Text.cut(files.toString(), 300) + ": " + cause);
        writer.notRead(source, files, cause, account);
    }

    private List<Definition> definitions() {
        List<Definition> stored = runner.definitions();
        if (stored.size() == 1) {
            state.setFirstNetwork(stored.get(0).getNetwork());
        }
        return stored;
    }

    /** Watched files go to the only network, and must keep going there when an upload or a record adds another. */
    private String watchedNetwork(String folderName, List<Definition> stored) {
        List<String> known = stored.stream().map(Definition::getNetwork).toList();
        return known.contains(folderName)
                ? folderName
                : state.firstNetwork().filter(known::contains).orElse(folderName);
    }

    /** Returns false if the files held nothing new. */
    private boolean loadFiles(Source source, List<Path> files, String defaultName, Account account) throws IOException {
        Path own = Files.createTempDirectory(scratch, "batch");
        try {
            List<Path> toRead = new ArrayList<>();
            Map<String, FileState> states = new LinkedHashMap<>();
            for (Path file : files) {
                // A pipe can be read only once, and is never the same twice.
                Map<String, FileState> parts = new LinkedHashMap<>();
                FileState found = Files.isRegularFile(file) ? compare(file, own, parts) : null;
                if (found == null) {
                    toRead.add(file);
                } else if (found.decision() == Decision.READ || found.decision() == Decision.READ_AGAIN) {
                    toRead.add(file);
                    states.put(file.toString(), found);
                    states.putAll(parts);
                } else {
                    pass(source, found);
                }
            }
            if (toRead.isEmpty()) {
                state.save();
                return false;
            }
            List<Definition> stored = definitions();
            List<NetworkData> networks = reader.read(
                    toRead.stream().map(Path::toString).toList(),
                    source == Source.WATCH ? watchedNetwork(defaultName, stored) : defaultName,
                    stored,
                    own,
                    account);
            List<NetworkStatus> statuses = loadUnread(networks, states, account);
            state.checkpoint(runner, client.openIds());
            notices.loaded(source, toRead, account, statuses);
            return true;
        } finally {
            FileUtils.deleteDirectory(own.toFile());
        }
    }

    /** Loads the lines that the job lacks, and enters in the ledger which of them it took. */
    private List<NetworkStatus> loadUnread(List<NetworkData> networks, Map<String, FileState> states, Account account)
            throws IOException {
        Map<String, BitSet> passed = new HashMap<>();
        LoadResult result = new NetworkLoader(runner, letters, account)
                .load(networks.stream()
                        .<NetworkData>map(data -> new UnreadPart(data, states, passed))
                        .toList());
        List<FileState> read = new ArrayList<>();
        states.forEach((name, found) -> {
            BitSet taken = passed.getOrDefault(name, new BitSet());
            taken.or(found.taken());
            taken.andNot(result.refusedLines().getOrDefault(name, new BitSet()));
            read.add(found.withTaken(taken));
        });
        state.files().addRead(read, account.summary().refused() > 0);
        return result.statuses();
    }

    /** @param parts receives the states of the file's members or sheets, each of which may have grown */
    private FileState compare(Path file, Path own, Map<String, FileState> parts) throws IOException {
        try {
            String stamp = FileLedger.stamp(file);
            InputFile packed = new InputFile(file.toString(), file, InputFile.Kind.PACKED);
            List<InputFile> contents = contents(packed, own);
            if (contents.stream().noneMatch(InputFile::isPart)) {
                return state.files().compare(file, stamp, contents.get(0));
            }
            for (InputFile part : contents) {
                parts.put(part.name(), state.files().comparePart(file, stamp, part));
            }
            FileState whole = state.files().compare(file, stamp, packed);
            return whole.decision() == Decision.KNOWN ? whole : whole.unlessRefused(parts.values());
        } finally {
            FileUtils.cleanDirectory(own.toFile());
        }
    }

    /** A file that opens only with the user's flags goes by its bytes. If it is unusable, the reader says why. */
    private static List<InputFile> contents(InputFile packed, Path own) throws IOException {
        try {
            return InputFiles.open(List.of(packed.name()), own, OpenOptions.ALL_PARTS, _message -> {});
        } catch (BadInput e) {
            if (!Files.isReadable(packed.content())) {
                throw e;
            }
            return List.of(packed);
        }
    }

    private void pass(Source source, FileState found) {
        if (found.decision() == Decision.KNOWN) {
            state.files().addKnown(found);
        } else {
            refused.add(attempt(found.file()));
        }
        if (found.warning() != null) {
            NoticeWriter writer = state.files()
                    .originalOf(found.content())
                    .map(notices::hidingFolderOf)
                    .orElse(notices);
            warn(writer, source, List.of(found.file()), found.warning(), new Account(messages));
        }
    }
}
