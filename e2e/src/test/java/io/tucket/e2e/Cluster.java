package io.tucket.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** A broker, a JobManager and two TaskManagers, run by deploy/local-cluster on free ports. */
final class Cluster {
    final Path folder = Program.ROOT.resolve("e2e/target/cluster");
    private final Map<String, String> environment = new HashMap<>();

    Cluster() throws IOException, InterruptedException {
        org.apache.flink.util.FileUtils.deleteDirectory(folder.toFile());
        for (String port : List.of("KAFKA_PORT", "KAFKA_CONTROLLER_PORT", "FLINK_REST_PORT", "FLINK_RPC_PORT")) {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                environment.put(port, String.valueOf(free.getLocalPort()));
            }
        }
        environment.putAll(
                Map.of(
                        "CLUSTER_DIR",
                        folder.toString(),
                        "TASKMANAGERS",
                        "2",
                        "SLOTS",
                        "2",
                        "FLINK_PROPERTIES",
                        "env.java.opts.jobmanager: -XX:TieredStopAtLevel=1\nexecution.checkpointing.interval: 2s\nrestart-strategy.type: fixed-delay\nrestart-strategy.fixed-delay.attempts: 100"));
    }

    String run(Object... arguments) throws IOException, InterruptedException {
        return run(Map.of(), arguments);
    }

    private String run(Map<String, String> more, Object... arguments) throws IOException, InterruptedException {
        Map<String, String> all = new HashMap<>(environment);
        all.putAll(more);
        return new Program(all, Program.ROOT.resolve("deploy/local-cluster"), List.of(arguments)).output();
    }

    /** Leaves one TaskManager, started with this environment. */
    void replaceTaskManagers(Map<String, String> more) throws IOException, InterruptedException {
        run("stop", "taskmanager-1");
        run("stop", "taskmanager-2");
        run(more, "start", "taskmanager-1");
    }

    String kafka() {
        return "127.0.0.1:" + environment.get("KAFKA_PORT");
    }

    JsonNode rest(String path) throws IOException, InterruptedException {
        return new ObjectMapper().readTree(Program.http(uri(path), null));
    }

    private URI uri(String path) {
        return URI.create("http://127.0.0.1:" + environment.get("FLINK_REST_PORT") + path);
    }

    String log(String name) throws IOException {
        return Files.readString(folder.resolve("log/" + name + ".log"));
    }

    /** A submitted job. Closing it cancels it. */
    final class Job implements AutoCloseable {
        final String id;

        Job(Object... arguments) throws IOException, InterruptedException {
            id = Pattern.compile("JobID (\\w+)")
                    .matcher(run("submit", List.of(arguments)))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
        }

        /** Waits for a checkpoint that began after this call, and returns its path. */
        String checkpoint() throws Exception {
            long now = System.currentTimeMillis();
            return Program.until(
                            "a checkpoint",
                            () -> Optional.of(rest("/jobs/" + id + "/checkpoints")
                                            .path("latest")
                                            .path("completed"))
                                    .filter(done ->
                                            done.path("trigger_timestamp").asLong() > now))
                    .path("external_path")
                    .asText()
                    .replaceFirst("^file:", "");
        }

        int restores() throws IOException, InterruptedException {
            return rest("/jobs/" + id + "/checkpoints")
                    .path("counts")
                    .path("restored")
                    .asInt();
        }

        String stopWithSavepoint() throws IOException, InterruptedException {
            return Pattern.compile("Path: file:(\\S+)")
                    .matcher(run("flink", "stop", id))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
        }

        @Override
        public void close() throws Exception {
            HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(uri("/jobs/" + id))
                                    .version(HttpClient.Version.HTTP_1_1)
                                    .method("PATCH", HttpRequest.BodyPublishers.noBody())
                                    .build(),
                            HttpResponse.BodyHandlers.discarding());
            Program.until(
                    "the job's end",
                    () -> Optional.of(rest("/jobs/" + id).path("state").asText())
                            .filter(Set.of("CANCELED", "FINISHED", "FAILED")::contains));
        }
    }
}
