package io.tucket.cli.command;

import io.tucket.avro.Definition;
import io.tucket.cli.flags.InputFlags;
import io.tucket.cli.flags.KafkaFlags;
import io.tucket.cli.flags.StrictFlag;
import io.tucket.cli.output.Printer;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Text;
import io.tucket.protocol.client.RecordSink;
import io.tucket.protocol.codec.Projection;
import io.tucket.protocol.codec.WireSchemas;
import io.tucket.runners.Progress;
import io.tucket.runners.watch.FolderSender;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description = "Write files to a deployed job: each network's definition, its data in time order, and a flush.")
public final class SendCommand implements Subcommand {

    @Parameters(
            paramLabel = "INPUT",
            description = "As for run. With none, only the --definition and --withdraw are sent.")
    List<String> inputs = new ArrayList<>();

    @Mixin
    KafkaFlags kafka = new KafkaFlags();

    @Option(names = "--folder", paramLabel = "DIR", description = "Write to a job's watched folder, in place of Kafka.")
    @Nullable
    Path folder;

    @Mixin
    InputFlags input = new InputFlags();

    @Mixin
    StrictFlag strict = new StrictFlag();

    @Override
    public void run(Printer printer, Path scratch) throws IOException {
        Account account = new Account(printer::say);
        try (RecordSink job = folder == null ? kafka.connectForData() : new FolderSender(folder)) {
            long sent = send(printer, scratch, job, account);
            job.complete();
            if (folder == null) {
                printer.say(String.format(
                        Locale.ROOT, "sent %,d records; any that the job refuses go to its dead letters", sent));
            }
        }
        strict.check(account);
    }

    private long send(Printer printer, Path scratch, RecordSink job, Account account) throws IOException {
        if (inputs.isEmpty() && !input.withdraws()) {
            if (input.definition == null) {
                throw new BadInput("give an INPUT, a --definition to send alone, or --withdraw");
            }
            List<Definition> definitions = input.definitionsAlone(input.definition);
            definitions.forEach(definition -> job.feed(Inbound.of(definition)));
            return definitions.size();
        }
        List<NetworkData> networks = input.readToSend(inputs, scratch, account);
        Progress progress = new Progress(printer::say, "sent", networks);
        for (NetworkData data : networks) {
            Definition definition = data.definition();
            if (definition.getModes().isEmpty()) {
                printer.say("network " + Text.quote(definition.getNetwork()) + ": no definition is sent, so the job's"
                        + " own must have revise; --definition FILE --revise sends one that has");
            } else {
                job.feed(Inbound.of(forOldestJob(definition)));
            }
            progress.replayData(data, job::feed);
        }
        return networks.stream().mapToLong(NetworkData::records).sum();
    }

    /** A job does not need the settings for files, so they are left out where they alone would need a newer job. */
    private static Definition forOldestJob(Definition definition) {
        Definition without = Definition.newBuilder(definition).setFiles(null).build();
        return WireSchemas.oldestWhole(without, Projection.Encoding.AVRO).format() == 1 ? without : definition;
    }
}
