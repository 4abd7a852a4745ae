package io.tucket.formats.input;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.EOFException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;

/** Finds and runs the converters. Their jars load apart and on first use, since each one on the classpath slows every start. */
final class Converters {
    private static final Map<Format, Converter> FOUND = new EnumMap<>(Format.class);

    private Converters() {}

    /** @throws BadInput with the cause, if the file cannot be converted */
    static void convert(Format format, InputFile file, Unpacking out) throws IOException {
        Converter converter = find(format, file);
        try {
            converter.convert(file, out);
        } catch (BadInput | Unpacking.ScratchFailure | ClosedByInterruptException e) {
            throw e;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            // The libraries report damage with exceptions of every kind.
            throw new BadInput(file.name() + ": this " + format.title() + " is damaged or truncated: " + cause(e), e);
        } catch (OutOfMemoryError e) {
            throw file.refusal("this " + format.title() + " declares more than the heap can hold; if it is not damaged,"
                    + " give Java more, as with TUCKET_JAVA_OPTS=-Xmx8g");
        }
    }

    private static String cause(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        boolean explains = root.getMessage() != null
                && (root instanceof IOException || !root.getClass().getName().startsWith("java."));
        return explains
                ? Text.cut(String.valueOf(root.getMessage()).replaceAll("\\s+", " "), 200)
                : root instanceof EOFException ? "it ends too early" : "its structure cannot be followed";
    }

    private static synchronized Converter find(Format format, InputFile file) throws IOException {
        Path folder = Path.of(System.getProperty("tucket.plugins", "plugins"), "converters");
        if (FOUND.isEmpty()) {
            ServiceLoader.load(Converter.class, loader(folder)).forEach(each -> FOUND.put(each.format(), each));
        }
        Converter converter = FOUND.get(format);
        if (converter == null) {
            throw file.refusal("this " + format.title() + " needs the jars in " + folder
                    + "; start Tucket with bin/tucket, which comes with them");
        }
        return converter;
    }

    /** Only the launcher names the folder, so that no code is ever taken from the working directory. */
    private static ClassLoader loader(Path folder) throws IOException {
        List<URL> jars = new ArrayList<>();
        if (System.getProperty("tucket.plugins") != null && Files.isDirectory(folder)) {
            try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, "*.jar")) {
                for (Path jar : found) {
                    jars.add(jar.toUri().toURL());
                }
            }
        }
        return new URLClassLoader(jars.toArray(new URL[0]), Converters.class.getClassLoader());
    }
}
