package io.tucket.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Status;
import io.tucket.job.JobOptions;
import io.tucket.job.kafka.KafkaSettings;
import io.tucket.protocol.client.PendingQuery;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.kafka.KafkaRunner;
import io.tucket.runners.kafka.KafkaSender;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.configuration.Configuration;

/** A cluster jar on the local cluster that benchmarks/run starts, with topics of its own and its clients. */
final class ClusterJob implements AutoCloseable {
    static final int DATA_LINGER_MILLIS = 20;

    final KafkaSettings kafka;
    final KafkaSender sender;
    final QueryClient client;
    private final KafkaRunner channel;
    private final Path jar;
    private boolean closed;
    private final String id;
    private final String pid;

    /** The job runs alone in the TaskManager of this number. Every other must be busy, or not started yet. */
    ClusterJob(Path jar, String format, int taskManager) throws IOException, InterruptedException {
        this.jar = jar;
        String process = "taskmanager-" + taskManager;
        cluster(List.of("start", process));
        pid = Files.readString(Path.of(System.getenv("CLUSTER_DIR"), "pid", process))
                .strip();
        kafka = withOwnTopics(format + "-" + taskManager, format);
        sender = new KafkaSender(kafka, DATA_LINGER_MILLIS);
        List<String> submit = new ArrayList<>(List.of("submit", "-Dexecution.checkpointing.interval=5s"));
        kafka.options().toMap().forEach((key, value) -> submit.add("-D" + key + "=" + value));
        id = cluster(submit).replaceFirst("(?s).*JobID (\\p{XDigit}+).*", "$1");
        channel = new KafkaRunner(kafka);
        client = new QueryClient(channel);
    }

    static KafkaSettings withOwnTopics(String name, String format) throws IOException {
        return new KafkaSettings(Configuration.fromMap(Map.of(
                JobOptions.SERVERS.key(), System.getProperty("kafka"),
                JobOptions.FORMAT.key(), format,
                JobOptions.GROUP.key(), name,
                JobOptions.DATA_TOPIC.key(), name + "-data",
                JobOptions.QUERY_TOPIC.key(), name + "-queries",
                JobOptions.ANSWER_TOPIC.key(), name + "-answers",
                JobOptions.DEAD_LETTER_TOPIC.key(), name + "-dead-letters")));
    }

    private String cluster(List<String> arguments) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder("deploy/local-cluster").redirectErrorStream(true);
        command.command().addAll(arguments);
        command.environment().put("JOB_JAR", jar.toString());
        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(output);
        }
        return output;
    }

    /** Measures something else while this job's process stands still, because even an idle job takes time. */
    double whileStopped(Callable<Double> measurement) throws Exception {
        signal("-STOP");
        try {
            return measurement.call();
        } finally {
            signal("-CONT");
        }
    }

    private void signal(String name) throws IOException, InterruptedException {
        if (new ProcessBuilder("kill", name, pid).inheritIO().start().waitFor() != 0) {
            throw new IOException("the TaskManager has ended");
        }
    }

    /** Waits for an answer, which must be OK. */
    Answer ask(Query query) {
        Answer answer = new PendingQuery(client::ask, query).answers().join().get(0);
        if (answer.getStatus() != Status.OK) {
            throw new IllegalStateException(answer.getStatus() + ": " + answer.getMessage());
        }
        return answer;
    }

    JsonNode checkpoints() throws IOException {
        try (InputStream in = URI.create(System.getProperty("flink") + "/jobs/" + id + "/checkpoints")
                .toURL()
                .openStream()) {
            return new ObjectMapper().readTree(in);
        }
    }

    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        sender.close();
        channel.close();
        try {
            cluster(List.of("flink", "cancel", id));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
