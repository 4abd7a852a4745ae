package io.tucket.cli.output;

import io.tucket.protocol.BadInput;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values of {@code --format}. */
public enum OutputFormat {
    JSONL,
    TABLE,
    AVRO,
    NPZ,
    CSV;

    /** The format that a file's extension names. */
    public static Optional<OutputFormat> named(@Nullable Path file) {
        return Stream.of(JSONL, AVRO, NPZ, CSV)
                .filter(each -> String.valueOf(file).toUpperCase(Locale.ROOT).endsWith("." + each))
                .findFirst();
    }

    /**
     * The format that was asked for, or else that of the file's name, or a table on a terminal, or the usual one.
     *
     * @param file null for standard output
     */
    public static OutputFormat choose(
            @Nullable OutputFormat asked, @Nullable Path file, OutputFormat usual, Printer printer) {
        boolean onTerminal = file == null && printer.interactive();
        OutputFormat chosen = asked != null ? asked : named(file).orElse(onTerminal ? TABLE : usual);
        if (onTerminal && (chosen == AVRO || chosen == NPZ)) {
            throw new BadInput("this format is binary; name a file with --output");
        }
        return chosen;
    }
}
