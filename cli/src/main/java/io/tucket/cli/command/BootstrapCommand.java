package io.tucket.cli.command;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.NetworkStatus;
import io.tucket.cli.flags.BackendFlags;
import io.tucket.cli.flags.InputFlags;
import io.tucket.cli.flags.StrictFlag;
import io.tucket.cli.output.Printer;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.protocol.BadInput;
import io.tucket.runners.DeadLetterReport;
import io.tucket.runners.LoadResult;
import io.tucket.runners.Progress;
import io.tucket.state.StateNames;
import io.tucket.state.savepoint.Bootstrap;
import io.tucket.state.savepoint.Locations;
import io.tucket.state.savepoint.PendingFolder;
import io.tucket.state.savepoint.StateProcessor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bootstrap", description = "Build networks from history files, in parallel, into a savepoint.")
final class BootstrapCommand implements Subcommand {
    /** Flink allows no more key groups than this. */
    private static final int MOST_KEY_GROUPS = 1 << 15;

    @Parameters(paramLabel = "INPUT", arity = "1..*", description = "As for run.")
    List<String> inputs = new ArrayList<>();

    @Option(
            names = {"-o", "--output", "--savepoint"},
            required = true,
            paramLabel = "DIR",
            description = "A new folder, local or s3://.")
    String output = "";

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "Networks to build at once. Default: the processors.")
    int parallelism = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--max-parallelism",
            paramLabel = "N",
            description = "The job's pipeline.max-parallelism. Default: ${DEFAULT-VALUE}.")
    int maxParallelism = StateNames.DEFAULT_MAX_PARALLELISM;

    @Mixin
    InputFlags input = new InputFlags();

    @Mixin
    StrictFlag strict = new StrictFlag();

    @Mixin
    BackendFlags backend = new BackendFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException {
        BackendOptions options = backend.checked();
        if (maxParallelism < 1 || maxParallelism > MOST_KEY_GROUPS) {
            throw new BadInput("--max-parallelism must be from 1 to " + MOST_KEY_GROUPS);
        }
        Account account = new Account(printer::say);
        try (PendingFolder folder = Locations.output(output, scratch)) {
            List<NetworkData> networks = input.read(inputs, InputFile.stem(inputs.get(0)), List.of(), scratch, account);
            Map<String, NetworkData> byName = networks.stream()
                    .collect(Collectors.toMap(data -> data.definition().getNetwork(), data -> data));
            Progress progress = new Progress(printer::say, "appended", networks);
            DeadLetterReport letters = new DeadLetterReport();
            account.recordsMade(progress.total());
            List<NetworkStatus> statuses = Bootstrap.write(
                    new StateProcessor(scratch, Math.min(parallelism, networks.size())),
                    folder,
                    maxParallelism,
                    options,
                    List.copyOf(byName.keySet()),
                    (name, out) -> progress.replay(requireNonNull(byName.get(name)), out),
                    letters);
            LoadResult.settle(account, List.of(), statuses, letters);
        }
        printer.say("savepoint written to " + output);
        strict.check(account);
    }
}
