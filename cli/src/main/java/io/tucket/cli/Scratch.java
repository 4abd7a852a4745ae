package io.tucket.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** A temporary folder that goes when the command ends, even by Ctrl-C. */
final class Scratch implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("tucket-");
    private final Thread onExit = new Thread(this::remove);

    Scratch() throws IOException {
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    Path folder() {
        return folder;
    }

    private void remove() {
        org.apache.flink.util.FileUtils.deleteDirectoryQuietly(folder.toFile());
    }

    @Override
    public void close() {
        remove();
        org.apache.flink.util.ShutdownHookUtil.removeShutdownHook(
                onExit, "scratch", LoggerFactory.getLogger(Scratch.class));
    }
}
