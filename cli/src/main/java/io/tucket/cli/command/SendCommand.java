package io.tucket.cli.command;

import io.tucket.avro.Definition;
import io.tucket.cli.flags.InputFlags;
import io.tucket.cli.flags.KafkaFlags;
import io.tucket.cli.output.Printer;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.client.RecordSink;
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

    @Parameters(paramLabel = "INPUT", description = "As for run. With none, only the --definition is sent.")
    List<String> inputs = new ArrayList<>();

    @Mixin
    KafkaFlags kafka = new KafkaFlags();

    @Option(names = "--folder", paramLabel = "DIR", description = "Write to a job's watched folder, in place of Kafka.")
    @Nullable
    Path folder;

    @Mixin
    InputFlags input = new InputFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException {
        try (RecordSink job = folder == null ? kafka.connectForData() : new FolderSender(folder)) {
            long sent = send(printer, scratch, job);
            job.complete();
            if (folder == null) {
                printer.say(String.format(
                        Locale.ROOT, "sent %,d records; any that the job refuses go to its dead letters", sent));
            }
        }
    }

    private long send(Printer printer, Path scratch, RecordSink job) throws IOException {
        if (inputs.isEmpty()) {
            if (input.definition == null) {
                throw new BadInput("give an INPUT, or a --definition to send alone");
            }
            List<Definition> definitions = input.definitionsAlone(input.definition);
            definitions.forEach(definition -> job.feed(Inbound.of(definition)));
            return definitions.size();
        }
        List<NetworkData> networks = input.read(inputs, scratch, printer);
        Progress progress = new Progress(printer::say, "sent", networks);
        for (NetworkData data : networks) {
            progress.replay(data, job::feed);
        }
        return networks.stream().mapToLong(NetworkData::records).sum();
    }
}
