package io.tucket.cli.command;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.cli.flags.BackendFlags;
import io.tucket.cli.flags.OutputFlags;
import io.tucket.cli.flags.QueryFlags;
import io.tucket.cli.output.Printer;
import io.tucket.cli.output.Results;
import io.tucket.formats.json.Json;
import io.tucket.formats.output.TextTable;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.codec.StoredRecords;
import io.tucket.state.savepoint.Export;
import io.tucket.state.savepoint.Inspection;
import io.tucket.state.savepoint.Locations;
import io.tucket.state.savepoint.OfflineQueries;
import io.tucket.state.savepoint.PendingFolder;
import io.tucket.state.savepoint.Snapshot;
import io.tucket.state.savepoint.StateProcessor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "savepoint",
        description = "Work on savepoints, with no job running.",
        subcommands = {
            SavepointCommand.Inspect.class,
            SavepointCommand.Ask.class,
            SavepointCommand.ExportNodes.class,
            BootstrapCommand.class,
            RewriteCommand.class
        })
public final class SavepointCommand {
    /** The savepoint that a tool reads. */
    static final class Source {
        @Parameters(
                index = "0",
                paramLabel = "DIR",
                description = "A savepoint or a retained checkpoint, local or s3://.")
        String folder = "";

        @Option(names = "--parallelism", paramLabel = "N", description = "Networks to work on at once. Default: 1.")
        int parallelism = 1;
    }

    @Command(name = "inspect", description = "List a savepoint's networks.")
    static final class Inspect implements Subcommand {
        enum Format {
            TABLE,
            JSON,
            JSONL
        }

        @Mixin
        Source source = new Source();

        @Option(
                names = "--format",
                paramLabel = "table|json",
                description = "Default: a table on a terminal, else JSON.")
        @Nullable
        Format format;

        @Option(names = "--json", description = "The same as --format json.")
        boolean json;

        @Option(
                names = {"-o", "--output"},
                paramLabel = "FILE",
                description = "Default: standard output.")
        @Nullable
        Path output;

        @Override
        public void run(Printer printer, Path scratch) throws IOException {
            Snapshot snapshot = Locations.snapshot(source.folder, scratch);
            List<Inspection> networks = Inspection.of(new StateProcessor(scratch, source.parallelism), snapshot);
            TextTable table = new TextTable("network", "shape", "from", "to", "slices", "nodes", "bytes", "format");
            List<Map<String, Object>> objects = new ArrayList<>();
            for (Inspection network : networks) {
                NetworkStatus status = network.status();
                table.add(
                        status.getNetwork(),
                        Limits.text(Numbers.ints(status.getShape())),
                        requireNonNullElse(status.getFrom(), status.getFromIndex()),
                        requireNonNullElse(status.getTo(), status.getToIndex()),
                        status.getSlices(),
                        network.nodes(),
                        network.bytes(),
                        network.format());
                Map<String, Object> object = new LinkedHashMap<>();
                status.getSchema().getFields().stream()
                        .filter(field -> status.get(field.pos()) != null)
                        .forEach(field -> object.put(field.name(), status.get(field.pos())));
                object.put("nodes", network.nodes());
                object.put("bytes", network.bytes());
                objects.add(object);
            }
            int version = networks.stream().mapToInt(Inspection::format).max().orElse(StoredRecords.FORMAT);
            boolean asTable =
                    format == null ? !json && output == null && printer.interactive() : format == Format.TABLE;
            printer.print(
                    asTable
                            ? table.toString()
                            : Json.text(new TreeMap<>(Map.of(
                                            "formatVersion",
                                            version,
                                            "maxParallelism",
                                            snapshot.maxParallelism(),
                                            "networks",
                                            objects)))
                                    + "\n",
                    output);
        }
    }

    @Command(name = "query", description = "Give the answers that the live job would.")
    static final class Ask implements Subcommand {
        @Mixin
        Source source = new Source();

        @Option(
                names = "--network",
                paramLabel = "NAME",
                description = "The network or pattern that the flags ask. Default: all networks.")
        @Nullable
        String network;

        @Option(names = "--ranks", split = ",", paramLabel = "R", description = "The ranks of each range's answer.")
        @Nullable
        List<Integer> ranks;

        @Mixin
        QueryFlags queries = new QueryFlags();

        @Mixin
        OutputFlags output = new OutputFlags();

        @Mixin
        BackendFlags backend = new BackendFlags();

        @Override
        public void run(Printer printer, Path scratch) throws IOException {
            queries.check(output.hasReport(), printer::say);
            Snapshot snapshot = Locations.snapshot(source.folder, scratch);
            StateProcessor processor = new StateProcessor(scratch, source.parallelism);
            List<SpecificRecordBase> asked = queries.fromFile();

            try (Results results =
                    output.open(printer, Stream.ofNullable(queries.file).toList())) {
                int fromFile = asked.size();
                List<Definition> drawn = output.hasReport()
                        ? Inspection.of(processor, snapshot).stream()
                                .map(each -> each.status().getDefinition())
                                .toList()
                        : List.of();
                List<Query> ranges = queries.fromRanges(requireNonNullElse(network, "*"), ranks, output.hasReport());
                asked.addAll(output.hasReport() ? ReportQueries.of(ranges, drawn) : ranges);
                List<SpecificRecordBase> once = OrderedQueries.once(asked);
                List<OfflineQueries.Request> requests = new ArrayList<>();
                for (int i = 0; i < once.size(); i++) {
                    if (once.get(i) instanceof Query query) {
                        requests.add(new OfflineQueries.Request(query, i >= fromFile && network == null));
                    }
                }
                Iterator<List<Answer>> answers = OfflineQueries.answer(processor, snapshot, backend.checked(), requests)
                        .iterator();
                for (SpecificRecordBase each : asked) {
                    for (Answer answer : each instanceof Answer refusal ? List.of(refusal) : answers.next()) {
                        results.write(answer);
                    }
                }
                results.complete(drawn);
            }
        }
    }

    @Command(name = "export", description = "Write definitions and nodes as Avro container files.")
    static final class ExportNodes implements Subcommand {
        @Mixin
        Source source = new Source();

        @Option(
                names = {"-o", "--output"},
                required = true,
                paramLabel = "DIR",
                description = "A new folder, local or s3://.")
        String output = "";

        @Override
        public void run(Printer printer, Path scratch) throws IOException {
            Snapshot snapshot = Locations.snapshot(source.folder, scratch);
            try (PendingFolder folder = Locations.outputBeside(snapshot, output, scratch)) {
                Export.write(new StateProcessor(scratch, source.parallelism), snapshot, folder);
            }
            printer.say("definitions.avro and nodes.avro written to " + output);
        }
    }
}
