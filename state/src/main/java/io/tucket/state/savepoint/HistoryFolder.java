package io.tucket.state.savepoint;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.RunnerFailure;
import io.tucket.protocol.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A local savepoint that is replaced in place. At every moment the folder is a whole savepoint, the old or the new.
 *
 * <p>State files have random names, so the new ones can be put beside the old. One rename of {@code _metadata} then
 * switches between them. Before that, a journal lists the files of both. Whoever next holds the lock deletes those of
 * them that the metadata does not name. No other file is ever deleted.
 *
 * <pre>
 * DIR/_metadata, DIR/UUID...     the savepoint
 * DIR/.tucket-history/lock       locked by the one writer; the system frees it when that process ends
 * DIR/.tucket-history/draft/     the savepoint that is being written
 * DIR/.tucket-history/journal    only during a replacement
 * </pre>
 */
public final class HistoryFolder implements Closeable {
    private static final String WORK = ".tucket-history";

    private final String given;
    private final Path folder;
    private final Path draft;
    private final Path journal;
    private @Nullable FileChannel lock;
    private @Nullable Snapshot start;
    private byte[] startMetadata = new byte[0];

    private HistoryFolder(String given) {
        if (Snapshot.isRemote(given)) {
            throw new BadInput("a history must be a local folder, because " + given
                    + " cannot be locked or replaced in one step; use --from-savepoint and --savepoint there");
        }
        if (given.isEmpty()) {
            throw new BadInput("the history's name is empty");
        }
        this.given = given;
        folder = Snapshot.localPath(given).toAbsolutePath().normalize();
        draft = folder.resolve(WORK).resolve("draft");
        journal = folder.resolve(WORK).resolve("journal");
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInput("the history " + given + " is not a folder");
        }
    }

    /**
     * Locks a history, which may be new, an empty folder or a plain savepoint.
     *
     * @throws BadInput if the folder holds something else
     * @throws RunnerFailure if another run has the lock
     */
    public static HistoryFolder forWriting(String given) throws IOException {
        HistoryFolder history = new HistoryFolder(given);
        try {
            history.lock();
            history.startMetadata = SavepointFiles.metadata(history.folder);
            history.start = history.replaceable();
            return history;
        } catch (IOException | RuntimeException e) {
            history.close();
            throw e;
        }
    }

    /** Opens a history without changing or locking it. A writer may replace it meanwhile. */
    public static HistoryFolder forReading(String given, Path scratch) throws IOException {
        HistoryFolder history = new HistoryFolder(given);
        if (!Files.exists(history.folder.resolve(Snapshot.METADATA))) {
            throw new BadInput("there is no history in " + given + " yet; give an INPUT to start one");
        }
        history.start = Locations.snapshot(given, scratch);
        history.startMetadata = SavepointFiles.metadata(Snapshot.localPath(history.start.folder()));
        return history;
    }

    /** Whether a run has used this folder as its history, so that one may replace it at any time. */
    static boolean isHistory(Path folder) {
        return Files.isDirectory(folder.resolve(WORK));
    }

    /** The state to start from; null in a new history. */
    public @Nullable Snapshot start() {
        return start;
    }

    /** Whether this run has the lock, and so is to leave its state here. */
    public boolean isWriting() {
        return lock != null;
    }

    /** Whether a path that the user gave is this folder, or lies inside it. */
    public boolean contains(String location) {
        return !Snapshot.isRemote(location)
                && Snapshot.localPath(location).toAbsolutePath().normalize().startsWith(folder);
    }

    /**
     * Takes the lock, if a run that opened the history for reading turns out to change it.
     *
     * @throws RunnerFailure if another run has the lock, or has replaced the history since
     */
    public void startWriting() throws IOException {
        if (lock == null) {
            lock();
            if (!Arrays.equals(startMetadata, SavepointFiles.metadata(folder))) {
                throw new RunnerFailure("another run has changed the history " + given
                        + " since this one read it; this one changed nothing, so run it again");
            }
            replaceable();
        }
    }

    /** The output whose completion replaces the history. */
    public PendingFolder next() throws IOException {
        startWriting();
        return new PendingFolder(Files.createDirectories(draft), this::replaceWith);
    }

    private void lock() throws IOException {
        if (!isHistory(folder)) {
            // A folder that is refused must not get the work folder.
            replaceable();
        }
        FileChannel channel;
        try {
            channel = FileChannel.open(
                    Files.createDirectories(folder.resolve(WORK)).resolve("lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new BadInput("the history " + given + " cannot be written: " + e, e);
        }
        try {
            lock = tryLock(channel) ? channel : null;
        } finally {
            if (lock == null) {
                channel.close();
            }
        }
        if (lock == null) {
            throw new RunnerFailure("the history " + given
                    + " is in use: another run is writing it; this one changed nothing, so run it again afterwards");
        }
        removeLeftovers();
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    /** Checks that replacing the folder's content loses nothing, and returns its savepoint if it has one. */
    private @Nullable Snapshot replaceable() throws IOException {
        if (Files.exists(folder.resolve(Snapshot.METADATA))) {
            Snapshot snapshot = Snapshot.open(given);
            if (snapshot.requiredBackend() != null || snapshot.hasOtherState()) {
                throw new BadInput(given + " is a checkpoint, or holds a deployed job's offsets, so it is not replaced;"
                        + " copy it to a new history with 'tucket run --from-savepoint " + given + " --savepoint DIR'");
            }
            return snapshot;
        }
        Optional<String> other = names(folder).stream()
                .filter(name ->
                        !name.equals(WORK) && !name.equals("lost+found") && !name.startsWith(PendingFolder.UNFINISHED))
                .findFirst();
        if (other.isPresent()) {
            throw new BadInput("the folder " + given + " is not a history: it holds " + Text.quote(other.get())
                    + " and no " + Snapshot.METADATA + " file; name a new or empty one");
        }
        return null;
    }

    private void replaceWith(Path written) throws IOException {
        for (Step step : stepsToReplaceWith(written)) {
            step.run();
        }
    }

    /** One part of a replacement. A kill may come after any. */
    interface Step {
        void run() throws IOException;
    }

    List<Step> stepsToReplaceWith(Path written) throws IOException {
        Snapshot.open(written);
        List<String> added = names(written).stream()
                .filter(name -> !name.equals(Snapshot.METADATA))
                .toList();
        Set<String> oldAndNew = new TreeSet<>(SavepointFiles.namedIn(startMetadata));
        oldAndNew.addAll(added);
        Stream.Builder<Step> steps = Stream.builder();
        steps.add(() -> {
            sync(Files.write(journal, oldAndNew));
            sync(folder.resolve(WORK));
        });
        added.forEach(name -> steps.add(() -> moveIn(written, name)));
        steps.add(() -> {
            // After a power cut, the new metadata must not be there without its files, nor the old without its own.
            sync(folder);
            moveIn(written, Snapshot.METADATA);
            sync(folder);
        });
        return steps.add(this::removeLeftovers).build().toList();
    }

    private void moveIn(Path written, String name) throws IOException {
        sync(written.resolve(name));
        Files.move(written.resolve(name), folder.resolve(name), ATOMIC_MOVE);
    }

    private void removeLeftovers() throws IOException {
        if (Files.exists(journal)) {
            byte[] metadata = SavepointFiles.metadata(folder);
            if (Files.exists(folder.resolve(Snapshot.METADATA))) {
                // Damaged metadata may no longer name the files that are still needed.
                Snapshot.open(given);
            }
            Set<String> unused = SavepointFiles.namedIn(Files.readAllBytes(journal));
            unused.removeAll(SavepointFiles.namedIn(metadata));
            for (String name : unused) {
                Files.deleteIfExists(folder.resolve(name));
            }
            Files.delete(journal);
        }
        FileUtils.deleteDirectory(draft.toFile());
    }

    private static void sync(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    private static List<String> names(Path folder) throws IOException {
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @Override
    public void close() throws IOException {
        if (lock != null) {
            lock.close();
        }
    }

    /** The folder as the user named it. */
    @Override
    public String toString() {
        return given;
    }
}
