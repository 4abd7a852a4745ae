package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.protocol.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An upload on the disk. It has the name that the client gave, in a folder of its own, since a name can be a label. */
final class SpooledFile implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SpooledFile.class);
    private static final int MAX_NAME_BYTES = 200;

    private final Path folder;
    private final Path file;
    private final FileChannel channel;

    SpooledFile(Path spool, String name) throws IOException {
        if (!isPlainName(name)) {
            throw new HttpError(
                    400,
                    "the parameter name must be a file's name of 1 to " + MAX_NAME_BYTES
                            + " bytes, with no folder, unlike " + Text.quote(name));
        }
        folder = Files.createTempDirectory(spool, "upload");
        file = folder.resolve(name);
        try {
            channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (IOException e) {
            Files.delete(folder);
            throw e;
        }
    }

    private static boolean isPlainName(String name) {
        try {
            return name.matches("(?!\\.+$)[^/\\\\\\p{Cc}]+")
                    && name.getBytes(UTF_8).length <= MAX_NAME_BYTES
                    && Path.of(name).getParent() == null;
        } catch (InvalidPathException e) {
            return false;
        }
    }

    Path path() {
        return file;
    }

    long size() throws IOException {
        return channel.position();
    }

    void append(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** Removes the file. */
    @Override
    public void close() {
        try {
            channel.close();
            Files.deleteIfExists(file);
            Files.deleteIfExists(folder);
        } catch (IOException e) {
            LOG.warn("An upload was not removed: {}", e.toString());
        }
    }
}
