package io.tucket.state.savepoint;

import static java.util.Objects.requireNonNullElse;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.RunnerFailure;
import io.tucket.state.StateNames;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.IncrementalRemoteKeyedStateHandle;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyGroupsSavepointStateHandle;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.apache.flink.state.api.OperatorIdentifier;
import org.apache.flink.state.api.runtime.SavepointLoader;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A savepoint or retained checkpoint that is whole and is Tucket's, on any file system that Flink can open.
 *
 * @param folder its URI, as Flink spells it
 * @param requiredBackend the only state back end that can open it; null for a canonical savepoint
 * @param writtenAt when it was completed, in milliseconds since 1970
 */
public record Snapshot(
        String folder,
        int maxParallelism,
        @Nullable String requiredBackend,
        long writtenAt,
        Set<OperatorID> operators) {
    static final String METADATA = "_metadata";

    /** This process cannot reach the savepoint, which may still be valid. */
    private static final class Unreachable extends BadInput {
        private static final long serialVersionUID = 1;

        Unreachable(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    /**
     * Checks the metadata and the files that it names.
     *
     * @throws BadInput with the cause, if the path holds no such thing
     */
    public static Snapshot open(java.nio.file.Path given) {
        return open(new Path(flinkPath(given.toAbsolutePath().normalize())), given.toString());
    }

    /** Opens and checks a savepoint at a local path or a URI, such as {@code s3://bucket/folder}. */
    public static Snapshot open(String given) {
        return given.startsWith("file:/") || isRemote(given)
                ? open(new Path(given), given)
                : open(java.nio.file.Path.of(given));
    }

    /**
     * Opens the savepoint that a cluster is to start from. The result is empty if this process cannot reach it, which
     * is no error, since the cluster may be able to.
     *
     * @throws BadInput if it is damaged or another job's
     */
    public static Optional<Snapshot> openIfReachable(String given) {
        try {
            Path path = new Path(given);
            return Optional.of(open(qualified(path), given));
        } catch (Unreachable e) {
            LoggerFactory.getLogger(Snapshot.class).warn("The savepoint is not checked: {}", e.getMessage());
            return Optional.empty();
        }
    }

    /** A path with no scheme is on the cluster's default file system. */
    private static Path qualified(Path path) {
        try {
            return path.makeQualified(path.getFileSystem());
        } catch (IOException | RuntimeException e) {
            throw unreachable(path, e);
        }
    }

    private static Snapshot open(Path path, String given) {
        Path folder = path.getName().equals(METADATA) ? path.getParent() : path;
        FileStatus metadata = status(new Path(folder, METADATA))
                .filter(file -> !file.isDir())
                .orElseThrow(() -> absent(folder, given));
        Collection<OperatorState> operators = load(folder, given);
        OperatorState state = operators.stream()
                .filter(operator -> operator.getOperatorID().equals(id(StateNames.NETWORK_UID)))
                .findFirst()
                .orElseThrow(() -> new BadInput(
                        given + " is a savepoint of another job: it has no operator " + StateNames.NETWORK_UID));
        String backend = null;
        for (OperatorSubtaskState subtask : state.getStates()) {
            for (KeyedStateHandle handle : subtask.getManagedKeyedState()) {
                backend = check(handle);
            }
        }
        return new Snapshot(
                folder.toString(),
                state.getMaxParallelism(),
                backend,
                metadata.getModificationTime(),
                operators.stream().map(OperatorState::getOperatorID).collect(Collectors.toUnmodifiableSet()));
    }

    /**
     * Checks a savepoint that has just been written. If one subtask fails to write its state, as on a full disk, Flink's
     * writer leaves that state out and still reports success.
     */
    static void requireStateFor(java.nio.file.Path written, List<String> networks) {
        for (OperatorState state : load(new Path(flinkPath(written)), written.toString())) {
            if (state.getOperatorID().equals(id(StateNames.NETWORK_UID))) {
                List<KeyGroupRange> ranges = state.getStates().stream()
                        .flatMap(subtask -> subtask.getManagedKeyedState().stream())
                        .map(KeyedStateHandle::getKeyGroupRange)
                        .toList();
                if (networks.stream()
                        .map(network -> KeyGroupRangeAssignment.assignToKeyGroup(network, state.getMaxParallelism()))
                        .allMatch(group -> ranges.stream().anyMatch(range -> range.contains(group)))) {
                    return;
                }
            }
        }
        throw new RunnerFailure(
                "the savepoint lacks some networks, so it is not kept; check that the disk has room, and run with --verbose for the cause");
    }

    private static BadInput absent(Path folder, String given) {
        if (status(folder).isEmpty()) {
            return new Unreachable("the savepoint " + given + " does not exist", null);
        }
        // A job under high availability is submitted again after Flink has removed the checkpoint that it claimed.
        String message = given + " is not a complete savepoint: it has no " + METADATA + " file";
        return isLocal(folder) ? new BadInput(message) : new Unreachable(message, null);
    }

    /** Whether it holds the operator of this uid. */
    public boolean has(String uid) {
        return operators.contains(id(uid));
    }

    /** Whether it has state besides the networks and their queries, such as Kafka offsets. */
    boolean hasOtherState() {
        Set<OperatorID> own = Set.of(id(StateNames.NETWORK_UID), id(StateNames.GATHER_UID));
        return load(new Path(folder), folder).stream()
                .anyMatch(operator -> !own.contains(operator.getOperatorID()) && operator.getStateSize() > 0);
    }

    private static OperatorID id(String uid) {
        return OperatorIdentifier.forUid(uid).getOperatorId();
    }

    /**
     * The URI to restore from. It names the metadata file, since some object stores make a folder look like an empty
     * file.
     */
    public String uri() {
        return folder + "/" + METADATA;
    }

    /** The state back end to open it with. */
    public String backend(String preferred) {
        return requireNonNullElse(requiredBackend, preferred);
    }

    /** Prepares an output folder at a local path or a URI. A folder inside this savepoint is refused. */
    PendingFolder outputBeside(String output, java.nio.file.Path scratch) {
        Path target = new Path(
                isRemote(output)
                        ? output
                        : flinkPath(localPath(output).toAbsolutePath().normalize()));
        if ((target + "/").startsWith(folder + "/")) {
            throw new BadInput(
                    "the output folder " + output + " is in use: it is, or is inside, the savepoint that is read");
        }
        return PendingFolder.at(output, scratch);
    }

    /** Whether this is the URI of a file system other than the local one. */
    public static boolean isRemote(String location) {
        return location.matches("(?s)(?!file:)[a-zA-Z][a-zA-Z0-9+.-]*://.*");
    }

    static java.nio.file.Path localPath(String location) {
        return java.nio.file.Path.of(location.startsWith("file:/") ? new Path(location).getPath() : location);
    }

    /** A local path as Flink needs it. It is not escaped, because Flink would not decode the escapes of a URI. */
    public static String flinkPath(java.nio.file.Path path) {
        return "file://" + path.toAbsolutePath();
    }

    private static Collection<OperatorState> load(Path folder, String given) {
        try {
            return SavepointLoader.loadSavepointMetadata(folder + "/" + METADATA)
                    .getOperatorStates();
        } catch (EOFException e) {
            throw new BadInput("the savepoint " + given + " is truncated: its " + METADATA + " ends early", e);
        } catch (IOException | RuntimeException e) {
            requireReadable(new Path(folder, METADATA));
            throw new BadInput(given + " is damaged, or is no Flink savepoint: " + e.getMessage(), e);
        }
    }

    /** Throws if the file cannot be read. Flink's loader reports a failed read and bad content in the same way. */
    private static void requireReadable(Path file) {
        try (InputStream in = file.getFileSystem().open(file)) {
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException | RuntimeException e) {
            throw unreachable(file, e);
        }
    }

    private static @Nullable String check(KeyedStateHandle handle) {
        if (handle instanceof IncrementalRemoteKeyedStateHandle incremental) {
            checkFile(incremental.getMetaDataStateHandle());
            incremental.getSharedState().forEach(file -> checkFile(file.getHandle()));
            incremental.getPrivateState().forEach(file -> checkFile(file.getHandle()));
            return "rocksdb";
        }
        if (handle instanceof KeyGroupsStateHandle groups) {
            checkFile(groups.getDelegateStateHandle());
            return groups instanceof KeyGroupsSavepointStateHandle ? null : "hashmap";
        }
        return null;
    }

    private static void checkFile(StreamStateHandle handle) {
        if (handle instanceof FileStateHandle file) {
            String name = name(file.getFilePath());
            long size = status(file.getFilePath())
                    .orElseThrow(() -> new BadInput("the savepoint is incomplete: " + name + " is missing"))
                    .getLen();
            if (size < file.getStateSize()) {
                throw new BadInput("the savepoint is truncated: %s has %d of its %d bytes"
                        .formatted(name, size, file.getStateSize()));
            }
        }
    }

    private static Optional<FileStatus> status(Path path) {
        try {
            return Optional.of(path.getFileSystem().getFileStatus(path));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        } catch (IOException | RuntimeException e) {
            throw unreachable(path, e);
        }
    }

    private static Unreachable unreachable(Path path, Exception cause) {
        return new Unreachable(name(path) + " cannot be read: " + cause.getMessage(), cause);
    }

    private static String name(Path path) {
        return isLocal(path) ? path.getPath() : path.toString();
    }

    private static boolean isLocal(Path path) {
        return "file".equals(path.toUri().getScheme());
    }
}
