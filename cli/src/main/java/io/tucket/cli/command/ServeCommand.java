package io.tucket.cli.command;

import io.tucket.cli.flags.InputFlags;
import io.tucket.cli.flags.JobFlags;
import io.tucket.cli.flags.KafkaFlags;
import io.tucket.cli.flags.ListenFlags;
import io.tucket.cli.flags.ServerInputFlags;
import io.tucket.cli.launch.ClassDataArchive;
import io.tucket.cli.output.Printer;
import io.tucket.gateway.Gateway;
import io.tucket.gateway.Intake;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.client.Notices;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.client.RecordSink;
import io.tucket.protocol.time.Durations;
import io.tucket.runners.NoticeWriter;
import io.tucket.runners.ServedRunner;
import io.tucket.runners.UploadLoader;
import io.tucket.runners.UploadSender;
import io.tucket.runners.UploadTarget;
import io.tucket.runners.watch.WatchRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "serve",
        description = "Serve the HTTP API and the explorer, over files, a savepoint or a deployed job.")
public final class ServeCommand implements Subcommand {

    @Parameters(paramLabel = "INPUT", description = "As for run.")
    List<String> inputs = new ArrayList<>();

    @Option(names = "--watch", paramLabel = "DIR", description = "Also read each file that appears in this folder.")
    @Nullable
    Path watched;

    @Option(
            names = {"--state", "--state-dir"},
            paramLabel = "DIR",
            description = "Keep checkpoints here, and resume from them.")
    @Nullable
    Path stateFolder;

    @Option(names = "--writable", description = "Take files at POST /v1/data, from anyone who may send queries.")
    boolean writable;

    @Option(
            names = "--warm-up",
            paramLabel = "DURATION",
            description =
                    "Before reporting ready, ask queries for up to this long, so that the first real ones are fast."
                            + " 0s skips it, as does --kafka. Default: ${DEFAULT-VALUE}.")
    String warmUp = "8s";

    @Mixin
    ListenFlags listen = new ListenFlags();

    @Mixin
    InputFlags input = new InputFlags();

    @Mixin
    JobFlags flags = new JobFlags();

    @Mixin
    KafkaFlags kafka = new KafkaFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException, InterruptedException {
        boolean local = !inputs.isEmpty() || watched != null || stateFolder != null || flags.fromSavepoint != null;
        if (kafka.isGiven() ? local : !local && !writable) {
            throw new BadInput(
                    "serve needs either --kafka, or some of INPUT, --watch, --state, --from-savepoint and --writable");
        }
        if (watched != null && !Files.isDirectory(watched)) {
            throw new BadInput("--watch " + watched + " is not a folder");
        }
        Server server = new Server(printer, scratch);
        if (kafka.isGiven()) {
            server.serveDeployedJob();
        } else {
            server.serveEmbeddedJob();
        }
    }

    /** What both kinds of job are served with. */
    private final class Server {
        private final Printer printer;
        private final Path scratch;
        private final ListenFlags.Settings settings = listen.settings();
        /** A deployed job is warm already, and its topics are no place for queries that nobody asked. */
        private final Duration warmUpTime = kafka.isGiven() ? Duration.ZERO : Durations.parse(warmUp);

        private final ServerInputFlags readers = new ServerInputFlags(input);
        private final Notices notices = new Notices();
        private final NoticeWriter noticeWriter;

        Server(Printer printer, Path scratch) throws IOException {
            this.printer = printer;
            this.scratch = scratch;
            NoticeWriter writer = new NoticeWriter(notices, watched, List.of(scratch));
            noticeWriter = input.definition == null ? writer : writer.hidingFolderOf(input.definition);
        }

        void serveEmbeddedJob() throws IOException, InterruptedException {
            if (writable && stateFolder == null) {
                printer.say("warning: uploads are lost when the server stops; to keep them, give --state DIR");
            }
            try (WatchRunner runner = flags.serving(
                    new WatchRunner.Inputs(inputs, watched, stateFolder),
                    new WatchRunner.Reading(input, readers.rules(), scratch, printer::say, noticeWriter))) {
                serve(runner, new QueryClient(runner), writable ? runner : null);
            }
        }

        void serveDeployedJob() throws IOException, InterruptedException {
            // Data has a connection of its own, so that a query's failure is never taken for an upload's.
            try (ServedRunner runner = kafka.connect();
                    RecordSink data = writable ? kafka.connectForData() : null) {
                QueryClient client = new QueryClient(runner);
                serve(runner, client, data == null ? null : new UploadSender(client, data));
            }
        }

        private void serve(ServedRunner runner, QueryClient client, @Nullable UploadTarget target)
                throws IOException, InterruptedException {
            Intake.Writing writing = target == null
                    ? null
                    : new Intake.Writing(
                            new UploadLoader(readers::forUpload, target, noticeWriter, scratch, printer::say), scratch);
            try (Gateway gateway =
                    settings.open(client, runner::isReady, new Intake(notices, writing, watched), printer)) {
                if (!warmUpTime.isZero()) {
                    gateway.expectWarmUp();
                }
                runner.serve(client, () -> {
                    gateway.warmUp(warmUpTime);
                    ClassDataArchive.writeAtExit();
                    printer.say("ready; open " + gateway.uri());
                });
            }
        }
    }
}
