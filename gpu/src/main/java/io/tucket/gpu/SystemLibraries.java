package io.tucket.gpu;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Looks for a shared library where Linux's loader does. Java itself can load one only by its full path. */
final class SystemLibraries {
    /** The loader's own folders, and the one that JCuda's libraries name. */
    private static final List<String> FOLDERS = List.of(
            "/lib/x86_64-linux-gnu",
            "/usr/lib/x86_64-linux-gnu",
            "/lib64",
            "/usr/lib64",
            "/usr/lib",
            "/usr/local/cuda-12.0/lib64");

    private SystemLibraries() {}

    static boolean canFind(String name) {
        String path = Objects.requireNonNullElse(System.getenv("LD_LIBRARY_PATH"), "");
        return Stream.concat(Stream.of(path.split("[:;]")), FOLDERS.stream())
                        .anyMatch(folder -> new File(folder.isEmpty() ? "." : folder, name).exists())
                || mentions("/etc/ld.so.cache", "/" + name + "\0");
    }

    static boolean isLoaded(String name) {
        return mentions("/proc/self/maps", "/" + name);
    }

    private static boolean mentions(String file, String text) {
        try {
            return new String(Files.readAllBytes(Path.of(file)), ISO_8859_1).contains(text);
        } catch (IOException absent) {
            return false;
        }
    }
}
