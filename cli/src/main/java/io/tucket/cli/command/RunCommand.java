package io.tucket.cli.command;

import io.tucket.avro.Definition;
import io.tucket.avro.Query;
import io.tucket.cli.flags.HistoryFlag;
import io.tucket.cli.flags.InputFlags;
import io.tucket.cli.flags.JobFlags;
import io.tucket.cli.flags.OutputFlags;
import io.tucket.cli.flags.QueryFlags;
import io.tucket.cli.flags.RunnerFlag;
import io.tucket.cli.flags.StrictFlag;
import io.tucket.cli.output.Printer;
import io.tucket.cli.output.Results;
import io.tucket.formats.input.Account;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.client.QueryClient;
import io.tucket.state.savepoint.HistoryFolder;
import io.tucket.state.savepoint.Locations;
import io.tucket.state.savepoint.PendingFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
            description =
                    "CSV, JSON rows, Parquet, .xlsx, NetCDF-4, Avro, .npy, .npz or zip, perhaps gzipped; a folder; or - for standard input.")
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
    HistoryFlag history = new HistoryFlag();

    @Mixin
    StrictFlag strict = new StrictFlag();

    @Mixin
    RunnerFlag runner = new RunnerFlag();

    @Mixin
    JobFlags flags = new JobFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException {
        if (inputs.isEmpty() && flags.fromSavepoint == null && !history.isGiven()) {
            throw new BadInput("give an INPUT, or --from-savepoint or --history");
        }
        if (inputs.contains("-") && Objects.equals(queries.file, "-")) {
            throw new BadInput("standard input can bring the data or the queries, not both");
        }
        boolean onFlink = runner.isFlink(flags, history, savepoint != null);
        queries.check(output.hasReport(), printer::say);
        List<SpecificRecordBase> asked = queries.fromFile();
        Account account = new Account(printer::say, savepoint != null || history.isGiven());
        try (HistoryFolder kept = history.open(flags, !inputs.isEmpty(), scratch)) {
            if (kept != null && savepoint != null && kept.contains(savepoint)) {
                throw new BadInput("--savepoint must lie outside --history, which is written anyway");
            }
            run(kept, onFlink, asked, account, printer, scratch);
        }
        strict.check(account);
    }

    private void run(
            @Nullable HistoryFolder kept,
            boolean onFlink,
            List<SpecificRecordBase> asked,
            Account account,
            Printer printer,
            Path scratch)
            throws IOException {
        List<Integer> ranks = queries.fitsExactRanks() ? input.giveRanksToQueries() : null;
        try (PendingFolder saved = savepoint == null ? null : Locations.output(savepoint, scratch);
                Results results = output.open(
                        printer,
                        Stream.concat(inputs.stream(), Stream.ofNullable(queries.file))
                                .toList());
                LocalJob job = new LocalJob(flags, kept, onFlink, scratch)) {
            String network = job.load(inputs, input, runner, account);

            // The savepoint comes first, so that a closed pipe or a full disk for the answers cannot cost it.
            if (saved != null) {
                job.savepoint(saved);
                printer.say("savepoint written to " + savepoint);
            }
            List<Definition> drawn = output.hasReport() ? job.runner().definitions() : List.of();
            if (queries.isGiven() || output.isGiven() || (saved == null && !job.changesHistory())) {
                List<Query> ranges = queries.fromRanges(network, ranks, output.hasReport());
                asked.addAll(output.hasReport() ? ReportQueries.of(ranges, drawn) : ranges);
            } else {
                queries.warnOfNoRange(printer::say);
            }
            OrderedQueries.ask(new QueryClient(job.runner()), OrderedQueries.once(asked), job.runner()::await, results);
            results.complete(drawn);
            job.saveHistory(printer);
        }
    }
}
