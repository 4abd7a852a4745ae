package io.tucket.cli.flags;

import static java.util.Objects.requireNonNullElse;

import io.tucket.cli.output.AlertFeed;
import io.tucket.cli.output.OutputFormat;
import io.tucket.cli.output.Printer;
import io.tucket.cli.output.Results;
import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where answers go. */
public final class OutputFlags {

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
    OutputFormat format;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write the answers' pictures as one file.")
    @Nullable
    Path report;

    public boolean isGiven() {
        return path != null || format != null || report != null;
    }

    public boolean hasReport() {
        return report != null;
    }

    public static void refuseInput(@Nullable Path output, List<String> inputs) throws IOException {
        for (String input : inputs) {
            if (output != null
                    && Files.isRegularFile(output)
                    && Files.exists(Path.of(input))
                    && Files.isSameFile(output, Path.of(input))) {
                throw new BadInput("the output " + output + " is one of the inputs");
            }
        }
    }

    /** Opens the outputs now, so that a bad path shows before any work. */
    public Results open(Printer printer, List<String> inputs) throws IOException {
        refuseInput(path, inputs);
        refuseInput(report, inputs);
        Path target = file(path);
        OutputFormat chosen = OutputFormat.choose(format, target, OutputFormat.JSONL, printer);
        boolean asFolder = chosen == OutputFormat.CSV
                && OutputFormat.named(target).filter(chosen::equals).isEmpty();
        return new Results(chosen, target, asFolder, report, printer);
    }

    /** Opens standard output for alerts. A file would appear only when it is complete, which they never are. */
    public AlertFeed openFeed(Printer printer) throws IOException {
        if (file(path) != null || report != null) {
            throw new BadInput("--follow never ends, so it takes no --output or --report; redirect standard output");
        }
        return new AlertFeed(
                requireNonNullElse(format, printer.interactive() ? OutputFormat.TABLE : OutputFormat.JSONL), printer);
    }

    /** The file that --output names, or null for standard output. */
    static @Nullable Path file(@Nullable Path output) {
        return output == null || output.toString().equals("-") ? null : output;
    }
}
