package io.tucket.cli.command;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.cli.flags.InputFlags;
import io.tucket.cli.flags.JobFlags;
import io.tucket.cli.flags.OutputFlags;
import io.tucket.cli.flags.QueryFlags;
import io.tucket.cli.output.Printer;
import io.tucket.cli.output.Results;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.DeadLetterReport;
import io.tucket.runners.LocalRunner;
import io.tucket.state.savepoint.Locations;
import io.tucket.state.savepoint.PendingFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Run the job over files, and answer the queries once all input is in.")
public final class RunCommand implements Subcommand {
    @Parameters(
            paramLabel = "INPUT",
            description = "CSV, TSV, JSON Lines, Avro or .npy, perhaps gzipped; a folder; or - for standard input.")
    List<String> inputs = new ArrayList<>();

    @Mixin
    InputFlags input = new InputFlags();

    @Mixin
    QueryFlags queries = new QueryFlags();

    @Mixin
    OutputFlags output = new OutputFlags();

    @Option(
            names = "--savepoint",
            paramLabel = "DIR",
            description = "Leave a savepoint in exactly this folder, local or s3://.")
    @Nullable
    String savepoint;

    @Mixin
    JobFlags flags = new JobFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException {
        if (inputs.isEmpty() && flags.fromSavepoint == null) {
            throw new BadInput("give an INPUT, or --from-savepoint");
        }
        if (inputs.contains("-") && Objects.equals(queries.file, "-")) {
            throw new BadInput("standard input can bring the data or the queries, not both");
        }
        List<SpecificRecordBase> asked = queries.fromFile();
        Function<Consumer<DeadLetter>, LocalRunner> starter = flags.prepare(scratch);
        DeadLetterReport letters = new DeadLetterReport(printer::say);
        try (PendingFolder saved = savepoint == null ? null : Locations.output(savepoint, scratch);
                Results results = output.open(
                        printer,
                        Stream.concat(inputs.stream(), Stream.ofNullable(queries.file))
                                .toList());
                LocalRunner job = starter.apply(letters)) {
            LocalNetworks networks = new LocalNetworks(inputs, input, flags);
            List<Definition> definitions = networks.load(job, letters, printer, scratch);

            // The savepoint comes first, so that a closed pipe or a full disk for the answers cannot cost the history.
            if (saved != null) {
                job.savepoint(saved);
                printer.say("savepoint written to " + savepoint);
            }
            if (queries.isGiven() || saved == null || output.isGiven()) {
                asked.addAll(queries.fromRanges(networks.asked(definitions), null, results.hasReport()));
            }
            OrderedQueries.ask(new QueryClient(job), OrderedQueries.once(asked), job::await, results);
            results.complete(definitions);
        }
    }
}
