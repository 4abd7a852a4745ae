package io.tucket.formats.input;

import io.tucket.protocol.BadInput;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An input as the user named it, and a plain file with its content that can be read many times.
 *
 * @param stem the name without its folder and extensions, which may become a label
 * @param source the name of the file on the disk; for a member or a sheet, that of the outermost archive or workbook
 * @param conversion null if the content is as the user wrote it
 */
public record InputFile(
        String name,
        Path content,
        Kind kind,
        String stem,
        String source,
        @Nullable Conversion conversion) {
    static final String PLAIN_EXTENSIONS = "csv|tsv|txt|tab|dat|jsonl|ndjson|json|avro|npy";
    static final String DATA_EXTENSIONS = PLAIN_EXTENSIONS + "|parquet|parq|pq|xlsx|xlsm|zip|npz|nc|nc4";

    private static final Pattern EXTENSIONS = Pattern.compile("(?i)(?<=.)(\\.(" + DATA_EXTENSIONS + "))?(\\.gz)?$");

    /** What the content is. */
    public enum Kind {
        NPY,
        AVRO,
        TEXT,
        /** What a {@link Converter} takes. */
        PACKED,
        /** The elements of a JSON array, one on each line, in UTF-8. */
        JSON_ROWS,
        /** A workbook's sheet as CSV in UTF-8, with a line for each row. */
        SHEET,
        /** What a {@link CellWriter} wrote. */
        CELLS
    }

    /**
     * What a format knows of its rows beyond their text. A list of columns is empty if the format does not say.
     *
     * @param decimal the mark with which its numbers have been written
     */
    public record Conversion(char decimal, List<String> time, List<String> by, List<String> values) {
        public static Conversion withMark(char decimal) {
            return new Conversion(decimal, List.of(), List.of(), List.of());
        }
    }

    public InputFile(String name, Path content, Kind kind) {
        this(name, content, kind, stem(name), name, null);
    }

    public static String stem(String name) {
        return name.equals("-")
                ? "stdin"
                : withoutExtensions(String.valueOf(
                        Path.of(name).toAbsolutePath().normalize().getFileName()));
    }

    static String withoutExtensions(String fileName) {
        return EXTENSIONS.matcher(fileName).replaceFirst("");
    }

    /** Whether it is a member of an archive or a sheet of a workbook. */
    public boolean isPart() {
        return !name.equals(source);
    }

    /** The same input in another form. */
    public InputFile converted(Path newContent, Kind newKind, @Nullable Conversion how) {
        return new InputFile(name, newContent, newKind, stem, source, how);
    }

    /** The same content under another name, as a part of this input has. */
    public InputFile named(String newName, String newStem) {
        return new InputFile(newName, content, kind, newStem, source, conversion);
    }

    /** Says where a row is, for a message. */
    public String place(long line) {
        return name + (kind == Kind.TEXT ? ", line " : ", row ") + line;
    }

    public BadInput refusal(String cause) {
        return new BadInput(name + ": " + cause);
    }
}
