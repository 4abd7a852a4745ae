package io.tucket.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where answers go. */
final class OutputFlags {
    enum Format {
        JSONL,
        TABLE,
        AVRO,
        NPZ,
        CSV
    }

    @Option(
            names = {"-o", "--output"},
            paramLabel = "PATH",
            description = "A file; for csv, a .csv file or a folder. Default: standard output.")
    @Nullable
    Path path;

    @Option(
            names = "--format",
            paramLabel = "jsonl|table|avro|npz|csv",
            description = "Default: by the output's extension, else jsonl; table on a terminal.")
    @Nullable
    Format format;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write the answers' pictures as one file.")
    @Nullable
    Path report;

    boolean isGiven() {
        return path != null || format != null || report != null;
    }

    static void refuseInput(@Nullable Path output, List<String> inputs) throws IOException {
        for (String input : inputs) {
            if (output != null
                    && Files.isRegularFile(output)
                    && Files.exists(Path.of(input))
                    && Files.isSameFile(output, Path.of(input))) {
                throw new IllegalArgumentException("the output " + output + " is one of the inputs");
            }
        }
    }

    /** Opens the outputs now, so that a bad path shows before any work. */
    Results open(Terminal terminal, List<String> inputs) throws IOException {
        refuseInput(path, inputs);
        refuseInput(report, inputs);
        Path target = path == null || path.toString().equals("-") ? null : path;
        Format byName = Stream.of(Format.AVRO, Format.NPZ, Format.CSV)
                .filter(each -> String.valueOf(target).toUpperCase(Locale.ROOT).endsWith("." + each))
                .findFirst()
                .orElse(target == null && terminal.interactive() ? Format.TABLE : Format.JSONL);
        Format chosen = requireNonNullElse(format, byName);
        if (target == null && terminal.interactive() && (chosen == Format.AVRO || chosen == Format.NPZ)) {
            throw new IllegalArgumentException("this format is binary; name a file with --output");
        }
        return new Results(chosen, target, chosen == Format.CSV && byName != Format.CSV, report, terminal);
    }
}
