package io.tucket.cli.flags;

import io.tucket.cli.output.OutputFormat;
import io.tucket.cli.output.Printer;
import io.tucket.cli.output.ReadingsOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a table of readings goes. */
public final class ReadingsOutputFlags {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    @Nullable
    Path path;

    @Option(
            names = "--format",
            paramLabel = "csv|table|jsonl|avro|npz",
            description = "Default: by the output's extension, else csv; table on a terminal.")
    @Nullable
    OutputFormat format;

    /** Opens the output now, so that a bad path shows before any work. */
    public ReadingsOutput open(Printer printer, List<String> inputs, Path scratch) throws IOException {
        OutputFlags.refuseInput(path, inputs);
        Path file = OutputFlags.file(path);
        return new ReadingsOutput(OutputFormat.choose(format, file, OutputFormat.CSV, printer), file, printer, scratch);
    }
}
