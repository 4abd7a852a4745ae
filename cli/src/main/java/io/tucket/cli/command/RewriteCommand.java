package io.tucket.cli.command;

import io.tucket.avro.Retention;
import io.tucket.cli.flags.RebuildFlags;
import io.tucket.cli.output.Printer;
import io.tucket.protocol.BadInput;
import io.tucket.state.savepoint.Locations;
import io.tucket.state.savepoint.PendingFolder;
import io.tucket.state.savepoint.Rewrite;
import io.tucket.state.savepoint.Snapshot;
import io.tucket.state.savepoint.StateProcessor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "rewrite",
        description =
                "Drop networks, apply a retention, or rebuild under another transform, scaling, fill or ranks, into a new savepoint.")
final class RewriteCommand implements Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "DIR",
            description = "The savepoint to read, local or s3://. It is never changed.")
    @Nullable
    String source;

    @Option(names = "--from-savepoint", paramLabel = "DIR", description = "The same as DIR.")
    @Nullable
    String fromSavepoint;

    @Option(
            names = {"-o", "--output", "--savepoint"},
            required = true,
            paramLabel = "DIR",
            description = "A new folder, local or s3://.")
    String output = "";

    @Option(names = "--drop", paramLabel = "NAME", description = "A network or pattern to leave out. Repeatable.")
    List<String> dropped = new ArrayList<>();

    @Option(
            names = "--keep-slices",
            paramLabel = "AGE",
            description = "Drop slices older than this, such as 90d or a count of slices; nodes stay.")
    @Nullable
    String sliceAge;

    @Option(names = "--keep-all", paramLabel = "AGE", description = "Drop everything older than this.")
    @Nullable
    String fullAge;

    @Option(
            names = "--network",
            paramLabel = "NAME",
            description = "The network or pattern that takes the retention and is rebuilt. Default: *.")
    String network = "*";

    @Option(names = "--parallelism", paramLabel = "N", description = "Networks to work on at once. Default: 1.")
    int parallelism = 1;

    @Mixin
    RebuildFlags rebuild = new RebuildFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException {
        String given = source != null ? source : fromSavepoint;
        if (given == null) {
            throw new BadInput("name the savepoint to rewrite");
        }
        Snapshot snapshot = Locations.snapshot(given, scratch);
        try (PendingFolder folder = Locations.outputBeside(snapshot, output, scratch)) {
            Rewrite rewrite = new Rewrite(
                    dropped,
                    network,
                    sliceAge == null && fullAge == null ? null : new Retention(sliceAge, fullAge),
                    rebuild.rebuild(
                            printer::say,
                            letter -> printer.say("warning: late data was refused as " + letter.getReason() + ": "
                                    + letter.getMessage())));
            List<String> left = rewrite.write(new StateProcessor(scratch, parallelism), snapshot, folder);
            printer.say("savepoint written to " + output + "; networks in it: " + left.size());
        }
    }
}
