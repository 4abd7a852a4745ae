package io.tucket.cli;

import java.io.IOException;
import java.nio.file.Path;

/** A command. It throws {@link IllegalArgumentException} for bad usage or unusable input. */
interface Action {
    /**
     * Does the work.
     *
     * @param scratch a folder that is removed afterwards
     */
    void run(Terminal terminal, Path scratch) throws IOException, InterruptedException;
}
