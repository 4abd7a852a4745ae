package io.tucket.cli.command;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.cli.flags.KafkaFlags;
import io.tucket.cli.flags.OutputFlags;
import io.tucket.cli.flags.QueryFlags;
import io.tucket.cli.flags.SkipFlag;
import io.tucket.cli.flags.TimeoutFlag;
import io.tucket.cli.output.Printer;
import io.tucket.cli.output.Results;
import io.tucket.formats.output.AnswerWriter;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.client.PendingQuery;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.client.Runner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "ask", description = "Ask a deployed job, and print its answers. With no query, list its networks.")
public final class AskCommand implements Subcommand {
    private static final int ANSWERS_AHEAD = 4;

    @Mixin
    KafkaFlags kafka = new KafkaFlags();

    @Option(
            names = "--network",
            paramLabel = "NAME",
            description = "The network or pattern that the flags ask. Default: all networks.")
    String network = "*";

    @Option(names = "--ranks", split = ",", paramLabel = "R", description = "The ranks of each range's answer.")
    @Nullable
    List<Integer> ranks;

    @Option(names = "--follow", description = "With --alerts: print each new alert as it is raised, until Ctrl-C.")
    boolean followAlerts;

    @Mixin
    SkipFlag skip = new SkipFlag();

    @Mixin
    TimeoutFlag timeout = new TimeoutFlag();

    @Mixin
    QueryFlags queries = new QueryFlags();

    @Mixin
    OutputFlags output = new OutputFlags();

    @Override
    public void run(Printer printer, Path scratch) throws IOException, InterruptedException {
        Function<CompletableFuture<List<Answer>>, List<Answer>> waiter = timeout.waiter();
        queries.check(output.hasReport(), printer::say);
        if (followAlerts) {
            followAlerts(printer, waiter);
            return;
        }
        List<SpecificRecordBase> asked = queries.fromFile();
        skip.applyTo(asked);
        try (Results results =
                        output.open(printer, Stream.ofNullable(queries.file).toList());
                Runner runner = kafka.connect()) {
            QueryClient client = new QueryClient(runner);
            List<Definition> drawn = output.hasReport() ? definitions(client, waiter) : List.of();
            if (queries.isGiven()) {
                List<Query> ranges = queries.fromRanges(network, ranks, output.hasReport());
                asked.addAll(output.hasReport() ? ReportQueries.of(ranges, drawn) : ranges);
            } else {
                queries.warnOfNoRange(printer::say);
                asked.add(Records.query("status", network, QueryKind.STATUS));
            }
            Map<Boolean, List<SpecificRecordBase>> standing = asked.stream()
                    .collect(
                            Collectors.partitioningBy(each -> each instanceof Query query && query.getEvery() != null));
            OrderedQueries.ask(client, requireNonNull(standing.get(false)), waiter, results);
            follow(client, runner, requireNonNull(standing.get(true)), results::write);
            results.complete(drawn);
        }
    }

    /** The definitions of the networks that are asked. A status has one only if its query names the network. */
    private List<Definition> definitions(
            QueryClient client, Function<CompletableFuture<List<Answer>>, List<Answer>> waiter) {
        return statuses(client, waiter, network)
                .flatMap(listed -> listed.getDefinition() != null
                        ? Stream.of(listed)
                        : statuses(client, waiter, listed.getNetwork()))
                .flatMap(status -> Stream.ofNullable(status.getDefinition()))
                .toList();
    }

    private static Stream<NetworkStatus> statuses(
            QueryClient client, Function<CompletableFuture<List<Answer>>, List<Answer>> waiter, String asked) {
        Query status = Records.query("status", asked, QueryKind.STATUS);
        status.setWait("0s");
        return waiter.apply(new PendingQuery(client::ask, status).answers()).stream()
                .flatMap(answer -> Stream.ofNullable(answer.getNetworks()))
                .flatMap(List::stream);
    }

    private void followAlerts(Printer printer, Function<CompletableFuture<List<Answer>>, List<Answer>> waiter)
            throws IOException, InterruptedException {
        Query standing = queries.followingAlerts(network);
        skip.applyTo(List.of(standing));
        AnswerWriter feed = output.openFeed(printer);
        try (Runner runner = kafka.connect()) {
            QueryClient client = new QueryClient(runner);
            // With no job behind the topics, the silence would pass for a time with no alerts.
            Stream<NetworkStatus> unused = statuses(client, waiter, network);
            printer.say("following the alerts of " + Text.quote(network) + "; Ctrl-C ends it");
            follow(client, runner, List.of(standing), feed);
        }
    }

    /** Prints standing queries' answers until they end. Ctrl-C cancels them. */
    private static void follow(
            QueryClient client, Runner runner, List<SpecificRecordBase> standing, AnswerWriter results)
            throws IOException, InterruptedException {
        BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();
        Semaphore room = new Semaphore(ANSWERS_AHEAD);
        Thread printer = Thread.currentThread();
        // The listener blocks while the output is blocked, so answers wait in the topic and not on the heap. That is
        // safe because nothing else uses this runner.
        Consumer<Answer> listener = answer -> {
            answers.add(answer);
            if (!Thread.currentThread().equals(printer)) {
                room.acquireUninterruptibly();
            }
        };
        List<QueryClient.Call> calls = standing.stream()
                .map(query -> client.askWithOwnId((Query) query, listener))
                .toList();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            calls.forEach(QueryClient.Call::close);
            runner.close();
        }));
        try {
            for (int open = calls.size(); open > 0; ) {
                Answer answer = answers.take();
                results.write(answer);
                room.release();
                open -= answer.getFinal$() ? 1 : 0;
            }
        } finally {
            room.release(Integer.MAX_VALUE / 2);
            calls.forEach(QueryClient.Call::close);
        }
    }
}
