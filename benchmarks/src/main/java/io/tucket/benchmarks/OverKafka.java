package io.tucket.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.tucket.avro.Query;
import io.tucket.benchmarks.Turns.Figure;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AvroBytes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;

/** The packaged job on a local cluster, beside release 1's. */
final class OverKafka {
    private static final int MONTH = 744;
    private static final int SLICES_PER_SECOND = 200;
    private static final int QUERIES = 300;
    private static final int ROUNDS = 7;
    private static final int FLOOD = 20_000;

    private final Data data;
    private final List<Query> queries;
    private final ScheduledExecutorService feeder = Executors.newSingleThreadScheduledExecutor();
    private final Markdown rates = new Markdown("format", "release 1, readings/s", "now, readings/s", "times as many");

    private OverKafka() throws IOException {
        data = Data.narrow();
        queries = data.spans(MONTH, FLOOD, data.slices().size()).stream()
                .map(span -> Query.newBuilder(Records.query("", "n", span.from(), span.to()))
                        .setWait("2m")
                        .build())
                .toList();
    }

    static String section() throws Exception {
        OverKafka run = new OverKafka();
        try {
            return run.measure();
        } finally {
            run.feeder.shutdown();
        }
    }

    private String measure() throws Exception {
        Path released = Path.of(System.getProperty("release1"), "tucket-job-cluster.jar");
        Path current = Path.of("job/target/tucket-job-cluster.jar").toAbsolutePath();
        String answers;
        try (ClusterJob old = new ClusterJob(released, "avro", 1);
                ClusterJob now = new ClusterJob(current, "avro", 2)) {
            addReadings("Avro", old, now);
            answers = roundTrips(old, now) + flood(now);
            // A new job takes the one slot that is free.
            old.close();
            try (ClusterJob oldInJson = new ClusterJob(released, "json", 1)) {
                now.close();
                try (ClusterJob inJson = new ClusterJob(current, "json", 2)) {
                    addReadings("JSON", oldInJson, inJson);
                }
            }
        }
        return """
                ## Over Kafka

                The client, the broker, the JobManager and two TaskManagers share this machine. One runs the cluster jar and the other release 1's. They
                take turns, and each is halted during the other's. Both take a checkpoint every 5 s. Each figure is the median of %d rounds, after a warm-up.

                %s
                In the next table, each round is a backlog of %,d readings: %,d hours of one network, with %d values in each reading. The time runs from
                the producer's commit to the answer for the last hour. Networks have their default settings, so only today's runs a tracker.

                %s""".formatted(
                        ROUNDS,
                        answers,
                        ReadingRate.HOURS * data.shape()[0],
                        ReadingRate.HOURS,
                        data.slice(0).length / data.shape()[0],
                        rates);
    }

    private String roundTrips(ClusterJob old, ClusterJob now) throws Exception {
        for (ClusterJob job : List.of(old, now)) {
            job.sender.feed(Inbound.of(Records.definition("n", data.shape())));
            data.slices().forEach(slice -> append(job, slice));
        }
        List<Double> oldMillis = new ArrayList<>();
        List<Double> newMillis = new ArrayList<>();
        List<Double> echoMillis = new ArrayList<>();
        byte[] slice = AvroBytes.encode(Records.slice("n", null, data.shape(), data.slice(0)));
        byte[] query = AvroBytes.encode(queries.get(0));
        try (KafkaEcho echo = new KafkaEcho(AvroBytes.encode(now.ask(queries.get(0))))) {
            Turns turns = new Turns();
            Figure before = turns.add(() -> now.whileStopped(() -> medianMillis(old, oldMillis)));
            Figure after = turns.add(() -> old.whileStopped(() -> medianMillis(now, newMillis)));
            Figure least = turns.add(() -> old.whileStopped(() -> now.whileStopped(
                    () -> medianMillis(_values -> echo.feed(slice), _query -> echo.ask(query), echoMillis))));
            turns.take(3 * ROUNDS, ROUNDS);
            Markdown table = new Markdown(
                            "Kafka to Kafka", "release 1, ms", "now, ms", "times as fast", "Kafka alone, ms")
                    .row("median", before.median(), after.median(), before.median() / after.median(), least.median())
                    .row(
                            "p99 of all rounds",
                            p99(oldMillis),
                            p99(newMillis),
                            p99(oldMillis) / p99(newMillis),
                            p99(echoMillis));
            return """
                    In a round, one client asks for %d slices of %s %d times in a row, while the job takes %d slices a second.
                    *Kafka alone* has the same traffic and no job. Plain clients pass on records of the same sizes, and decode nothing.

                    %s
                    """.formatted(MONTH, Limits.text(data.shape()), QUERIES, SLICES_PER_SECOND, table);
        }
    }

    private static double p99(List<Double> millis) {
        return Markdown.percentile(millis.subList(millis.size() - ROUNDS * QUERIES, millis.size()), 0.99);
    }

    private double medianMillis(ClusterJob job, List<Double> all) {
        return medianMillis(slice -> append(job, slice), job::ask, all);
    }

    private double medianMillis(Consumer<float[]> feed, Consumer<Query> ask, List<Double> all) {
        Future<?> feeding = keepFeeding(feed);
        List<Double> millis = queries.stream()
                .skip(all.size())
                .limit(QUERIES)
                .map(query -> TreeTiming.micros(() -> ask.accept(query)) / 1e3)
                .toList();
        feeding.cancel(false);
        all.addAll(millis);
        return TreeTiming.median(millis);
    }

    private Future<?> keepFeeding(Consumer<float[]> feed) {
        int[] next = {0};
        return feeder.scheduleAtFixedRate(
                () -> feed.accept(data.slice(next[0]++)), 0, 1_000_000 / SLICES_PER_SECOND, TimeUnit.MICROSECONDS);
    }

    private void append(ClusterJob job, float[] slice) {
        job.sender.feed(Inbound.of(Records.slice("n", null, data.shape(), slice)));
    }

    private String flood(ClusterJob job) throws IOException, InterruptedException {
        Future<?> feeding = keepFeeding(slice -> append(job, slice));
        long startMillis = System.currentTimeMillis();
        CountDownLatch answered = new CountDownLatch(FLOOD);
        queries.forEach(query ->
                job.client.ask(Query.newBuilder(query).setTimeFactor(false).build(), _answer -> answered.countDown()));
        answered.await();
        double seconds = (double) (System.currentTimeMillis() - startMillis) / 1e3;
        feeding.cancel(false);
        List<JsonNode> checkpoints = StreamSupport.stream(
                        job.checkpoints().path("history").spliterator(), false)
                .filter(checkpoint -> checkpoint.path("trigger_timestamp").asLong() >= startMillis)
                .toList();
        return """
                Then today's job answered a flood of %,d queries in %s s. Of the %d checkpoints meanwhile, %d failed, and the longest took %s s.
                """.formatted(
                FLOOD,
                Markdown.round(seconds),
                checkpoints.size(),
                checkpoints.stream()
                        .filter(checkpoint -> checkpoint.path("status").asText().equals("FAILED"))
                        .count(),
                Markdown.round(checkpoints.stream()
                        .mapToDouble(checkpoint ->
                                checkpoint.path("end_to_end_duration").asDouble() / 1e3)
                        .max()
                        .orElse(0)));
    }

    private void addReadings(String format, ClusterJob old, ClusterJob now) throws Exception {
        try (ReadingRate toOld = new ReadingRate(old, data);
                ReadingRate toNew = new ReadingRate(now, data)) {
            toOld.warmAppends();
            toNew.warmAppends();
            Turns turns = new Turns();
            Figure before = turns.add(() -> toOld.perSecond(now));
            Figure after = turns.add(() -> toNew.perSecond(old));
            turns.take(2 * ROUNDS, ROUNDS);
            rates.row(format, before.median(), after.median(), after.median() / before.median());
        }
    }
}
