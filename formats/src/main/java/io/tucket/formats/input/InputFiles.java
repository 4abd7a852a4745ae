package io.tucket.formats.input;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns arguments into plain files. It lists folders, and has each file unpacked. */
public final class InputFiles {
    /** The usual endings of data files' names, for messages. */
    public static final String ENDINGS =
            ".csv, .tsv, .txt, .json, .jsonl, .parquet, .xlsx, .nc, .avro, .npy, .npz or .zip";

    /** Excel's lock files start with ~$. */
    private static final Pattern DATA_NAME =
            Pattern.compile("(?i)(?!~\\$)[^._].*\\.(" + InputFile.DATA_EXTENSIONS + ")(\\.gz)?");

    private static final Pattern PLAIN_NAME = Pattern.compile("(?is).*\\.(" + InputFile.PLAIN_EXTENSIONS + ")(\\.gz)?");

    private InputFiles() {}

    /** The files behind the arguments, with no settings and no messages. */
    public static List<InputFile> open(List<String> arguments, Path scratch) throws IOException {
        return open(arguments, scratch, OpenOptions.NONE, _message -> {});
    }

    /**
     * The files behind the arguments, in their order. An archive gives one for each member, and a workbook for each sheet.
     *
     * @throws BadInput with the cause, if an input is missing or unusable
     */
    public static List<InputFile> open(
            List<String> arguments, Path scratch, OpenOptions options, Consumer<String> messages) throws IOException {
        List<InputFile> files = new ArrayList<>();
        for (String argument : arguments) {
            for (String name : names(argument, messages)) {
                if (!name.equals("-") && !Files.isReadable(Path.of(name))) {
                    throw new BadInput(name
                            + (Files.exists(Path.of(name)) ? " cannot be read: permission denied" : " does not exist"));
                }
                files.addAll(Unpacking.open(name, scratch, options, messages));
            }
        }
        return files;
    }

    private static List<String> names(String argument, Consumer<String> messages) throws IOException {
        if (argument.equals("-") || !Files.isDirectory(Path.of(argument))) {
            return List.of(argument);
        }
        List<Path> listed = toRead(Path.of(argument), messages);
        if (listed.isEmpty()) {
            throw new BadInput("the folder " + argument + " holds no " + ENDINGS + " file");
        }
        return listed.stream().map(Path::toString).toList();
    }

    /**
     * The files that are read for a folder, by name. Beside plain files, the others are often the download that those
     * came from, or a command's output, so they are left out with a warning.
     */
    public static List<Path> toRead(Path folder, Consumer<String> messages) throws IOException {
        List<Path> all = list(folder);
        List<Path> others = all.stream()
                .filter(file -> !PLAIN_NAME.matcher(file.toString()).matches())
                .toList();
        if (others.isEmpty() || others.size() == all.size()) {
            return all;
        }
        messages.accept(
                "warning: left out %s, since the folder has text, Avro or .npy files; to read such a file, name it as an input"
                        .formatted(
                                Text.cut(others.stream().map(Path::toString).collect(Collectors.joining(", ")), 300)));
        return all.stream().filter(Predicate.not(Set.copyOf(others)::contains)).toList();
    }

    /** A folder's data files, by name. Hidden ones are left out, so that a file can be written and then renamed. */
    public static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> isDataName(String.valueOf(file.getFileName())))
                    .filter(file -> !isHidden(folder.relativize(file).toString()))
                    .sorted()
                    .toList();
        }
    }

    public static boolean isDataName(String fileName) {
        return DATA_NAME.matcher(fileName).matches();
    }

    /** Whether a relative path is hidden. Spark keeps unfinished parts in _temporary, and macOS its own notes in __MACOSX. */
    public static boolean isHidden(String path) {
        return path.matches("(.*/)?(\\..*|(_temporary|__MACOSX)(/.*)?)");
    }
}
