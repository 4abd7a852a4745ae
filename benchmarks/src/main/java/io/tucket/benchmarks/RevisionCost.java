package io.tucket.benchmarks;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Mode;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Origin;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.protocol.client.PendingQuery;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.flink.FlinkRunner;
import io.tucket.runners.flink.FlinkSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** What changes to the past cost in the embedded job, on a long history in RocksDB. */
final class RevisionCost {
    private static final String NETWORK = "long";
    private static final int HISTORY = 21_000;
    private static final int DAY = 24;
    private static final int WEEK = 168;
    private static final int MONTH = 744;
    private static final int ROUNDS = 5;
    private static final long HOUR = 3_600_000;

    private final Data data = Data.narrow();
    private final FlinkRunner job;
    private final QueryClient client;
    private final List<String> features;
    private final Random random = new Random(1);
    /** The number of hours that the network has. */
    private int end;

    private RevisionCost(FlinkRunner job) throws IOException {
        this.job = job;
        client = new QueryClient(job);
        features = numbers("f", data.shape()[1]);
    }

    static String section(Path scratch) throws IOException, InterruptedException {
        FlinkSettings settings = new FlinkSettings(
                scratch, 1, "rocksdb", BackendOptions.named("simd"), null, scratch.resolve("checkpoints"));
        try (FlinkRunner job = new FlinkRunner(settings, letter -> {
            throw new IllegalStateException(letter.getMessage());
        })) {
            return new RevisionCost(job).measure();
        }
    }

    private static List<String> numbers(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(row -> prefix + row).toList();
    }

    private String measure() throws InterruptedException {
        List<Mode> modes = List.of(
                new Mode("station", numbers("s", data.shape()[0]), null, null),
                new Mode("feature", features, null, null));
        job.feed(Inbound.of(Definition.newBuilder()
                .setNetwork(NETWORK)
                .setModes(modes)
                .setStep("1h")
                .setRevise("all")
                .build()));
        job.feed(Inbound.of(Records.definition("other", data.shape())));
        IntStream.range(0, MONTH)
                .forEach(hour -> job.feed(Inbound.of(Records.slice("other", null, data.shape(), data.slice(hour)))));
        end = HISTORY;
        millis(() -> sendSlices(0, HISTORY, 0));
        String costs = costs();
        return """
                ## Revisions

                The embedded job holds %,d hourly slices and more of %s, repeated, under `revise: all`. It runs on RocksDB, in one slot and with a heap of
                at most %d MB. Each time runs from the first record to the first answer after the flush, and is the median of %d turns after a warm-up.
                A month is %d hours of all stations.

                %s
                %s""".formatted(
                HISTORY, data.name(), Runtime.getRuntime().maxMemory() >> 20, ROUNDS, MONTH, costs, wholeRebuild());
    }

    private String costs() {
        Map<String, List<Double>> times = new LinkedHashMap<>();
        for (int round = 0; round <= ROUNDS; round++) {
            times.values().forEach(round == 1 ? List::clear : _each -> {});
            BiConsumer<String, Runnable> time = (what, work) ->
                    times.computeIfAbsent(what, _what -> new ArrayList<>()).add(millis(work));
            float error = 1 + round;
            time.accept("a new month, as readings", () -> sendNewReadings(0));
            time.accept("that month corrected", () -> sendCorrections(end - MONTH, error));
            time.accept("a month corrected a year back", () -> sendCorrections(end - 12 * MONTH, error));
            time.accept("a new month with 1% of its readings a day late", () -> sendNewReadings(0.01));
            time.accept("one reading corrected a week back", () -> send(end - WEEK, 0, error, true));
            time.accept("a new month, as slices", () -> {
                sendSlices(end, end + MONTH, 0);
                end += MONTH;
            });
            time.accept("that month corrected, as slices", () -> sendSlices(end - MONTH, end, error));
        }
        Markdown table = new Markdown("what is sent", "ms", "over a new month");
        times.forEach((what, millis) -> {
            double first = TreeTiming.median(requireNonNull(
                    times.get(what.endsWith("slices") ? "a new month, as slices" : "a new month, as readings")));
            table.row(what, TreeTiming.median(millis), TreeTiming.median(millis) / first);
        });
        return table.toString();
    }

    /** Corrects the first hour, and asks another network and takes checkpoints until the replay has ended. */
    private String wholeRebuild() throws InterruptedException {
        Query small = Records.query("", "other");
        IntStream.range(0, 2_000).forEach(_round -> job.await(ask(small)));
        job.checkpoint();
        long started = System.nanoTime();
        send(0, 0, 1, true);
        job.feed(Inbound.of(new Flush(NETWORK)));
        CompletableFuture<Long> rebuilt = job.afterData(NETWORK).thenApply(_status -> System.nanoTime());
        CompletableFuture<List<Double>> checkpoints = CompletableFuture.supplyAsync(() -> {
            List<Double> millis = new ArrayList<>();
            while (!rebuilt.isDone()) {
                double took = TreeTiming.micros(job::checkpoint) / 1e3;
                millis.addAll(rebuilt.isDone() ? List.of() : List.of(took));
                job.pause(Duration.ofMillis(500));
            }
            return millis;
        });
        List<Double> queries = new ArrayList<>();
        while (!rebuilt.isDone()) {
            queries.add(TreeTiming.micros(() -> job.await(ask(small))) / 1e3);
            Thread.sleep(5);
        }
        Markdown table = new Markdown("meanwhile", "completed", "median, ms", "longest, ms")
                .row(
                        "queries to another network in the slot",
                        queries.size(),
                        TreeTiming.median(queries),
                        Collections.max(queries));
        List<Double> taken = job.await(checkpoints);
        table.row("checkpoints, half a second apart", taken.size(), TreeTiming.median(taken), Collections.max(taken));
        return "A correction of the very first hour replays all %,d slices, which takes %s s beside this work:\n\n%s"
                .formatted(end, Markdown.round((double) (job.await(rebuilt) - started) / 1e9), table);
    }

    private CompletableFuture<List<Answer>> ask(Query query) {
        return new PendingQuery(client::ask, query).answers();
    }

    /** The status comes behind the data, and is answered only once the flush has been applied. */
    private double millis(Runnable send) {
        return TreeTiming.micros(() -> {
                    send.run();
                    job.feed(Inbound.of(new Flush(NETWORK)));
                    NetworkStatus status = job.await(job.afterData(NETWORK)).orElseThrow();
                    Answer answer = job.await(ask(Records.query("", NETWORK, end - MONTH, end)))
                            .get(0);
                    if (status.getPending() > 0
                            || answer.getStatus() != Status.OK
                            || answer.getObservedShare() < 1
                            || answer.getRevision() != status.getRevision()) {
                        throw new IllegalStateException("the answer lacks some of what was sent: " + status);
                    }
                })
                / 1e3;
    }

    private void sendSlices(int from, int to, float error) {
        for (int hour = from; hour < to; hour++) {
            float[] values = data.slice(hour).clone();
            values[0] += error;
            Slice slice = Records.slice(NETWORK, hour * HOUR, data.shape(), values);
            slice.setReplace(error != 0);
            job.feed(Inbound.of(slice));
        }
    }

    private void sendNewReadings(double lateShare) {
        Map<Integer, List<Integer>> late = new HashMap<>();
        for (int hour = end; hour < end + MONTH + DAY; hour++) {
            for (int station = 0; hour < end + MONTH && station < data.shape()[0]; station++) {
                if (random.nextDouble() < lateShare) {
                    late.computeIfAbsent(hour, _hour -> new ArrayList<>()).add(station);
                } else {
                    send(hour, station, 0, false);
                }
            }
            for (int station : late.getOrDefault(hour - DAY, List.of())) {
                send(hour - DAY, station, 0, false);
            }
        }
        end += MONTH;
    }

    private void sendCorrections(int from, float error) {
        for (int hour = from; hour < from + MONTH; hour++) {
            for (int station = 0; station < data.shape()[0]; station++) {
                send(hour, station, error / 100, true);
            }
        }
    }

    private void send(int hour, int station, float error, boolean replace) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int feature = 0; feature < features.size(); feature++) {
            values.put(features.get(feature), (double) data.slice(hour)[station * features.size() + feature] + error);
        }
        Reading reading = new Reading(NETWORK, hour * HOUR, List.of("s" + station), values, replace);
        job.feed(Inbound.of(reading, new Origin(null, null, null, "readings.csv", 1L), null));
    }
}
