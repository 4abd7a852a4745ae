package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where results and messages go. {@code interactive} says that a person reads the results. */
public record Terminal(OutputStream out, PrintStream err, boolean interactive) {
    void say(String message) {
        err.println(message);
    }

    /** Into a file, if one is named. */
    void print(String result, @Nullable Path path) throws IOException {
        if (path == null) {
            print(result);
            return;
        }
        try (PendingFile file = new PendingFile(path)) {
            file.stream().write(result.getBytes(UTF_8));
            file.complete();
        }
    }

    void print(String result) throws IOException {
        out.write(result.getBytes(UTF_8));
        out.flush();
    }
}
