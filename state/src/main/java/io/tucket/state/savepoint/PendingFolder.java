package io.tucket.state.savepoint;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import java.util.stream.Stream;

/** An output folder that appears whole or not at all. It is written under a hidden name beside its place. */
public final class PendingFolder implements AutoCloseable {
    private final Path target;
    private final Path draft;

    /** @throws IllegalArgumentException if the place is in use or cannot be written */
    public PendingFolder(Path given) {
        target = given.toAbsolutePath().normalize();
        try {
            requireFree();
            Path parent = Files.createDirectories(requireNonNull(target.getParent()));
            draft = Files.createDirectory(parent.resolve(".tucket-unfinished-" + UUID.randomUUID()));
        } catch (IOException e) {
            throw new IllegalArgumentException("the output folder " + given + " cannot be written: " + e, e);
        }
    }

    private void requireFree() throws IOException {
        if (Files.exists(target)) {
            try (Stream<Path> content = Files.isDirectory(target) ? Files.list(target) : Stream.of(target)) {
                if (content.findAny().isPresent()) {
                    throw new IllegalArgumentException(
                            "the output folder " + target + " is in use; name a new or empty one");
                }
            }
        }
    }

    /** A place to write in. */
    public Path draft() {
        return draft;
    }

    /** Gives its final name to a folder inside the draft. */
    public void complete(Path written) throws IOException {
        requireFree();
        Files.deleteIfExists(target);
        Files.move(written, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        org.apache.flink.util.FileUtils.deleteDirectory(draft.toFile());
    }
}
