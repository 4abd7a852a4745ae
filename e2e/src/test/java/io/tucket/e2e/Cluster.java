package io.tucket.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A broker, a JobManager and two TaskManagers, run by deploy/local-cluster on free ports. */
final class Cluster {
    /** JVM flags with which a TaskManager spends less time compiling libraries. The file says why. */
    static final String JIT_FLAGS =
            "-XX:+UnlockDiagnosticVMOptions -XX:+DisplayVMOutputToStderr -XX:CompilerDirectivesFile="
                    + Program.ROOT.resolve(".mvn/test-jit.txt");

    /** JVM flags for the processes that do no arithmetic. They start sooner, and leave the cores to the others. */
    private static final String LIGHT_FLAGS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

    /**
     * By default the REST pages are up to 3 s old, so a test could miss a failure or a checkpoint. And a TaskManager that
     * is up before the JobManager would wait 10 s to try again.
     */
    private static final String FLINK_PROPERTIES = """
            web.refresh-interval: 50ms
            cluster.registration.error-delay: 200ms
            env.java.opts.jobmanager: %s
            execution.checkpointing.interval: 2s
            restart-strategy.type: fixed-delay
            restart-strategy.fixed-delay.attempts: 100
            """.formatted(LIGHT_FLAGS);

    private static Cluster shared;

    final Path folder;
    private final Map<String, String> environment = new HashMap<>();

    private Cluster() throws IOException {
        folder = Program.ROOT.resolve("e2e/target/shared-cluster");
        org.apache.flink.util.FileUtils.deleteDirectory(folder.toFile());
        for (String port : List.of("KAFKA_PORT", "KAFKA_CONTROLLER_PORT", "FLINK_REST_PORT", "FLINK_RPC_PORT")) {
            environment.put(port, String.valueOf(Program.freePort()));
        }
        environment.putAll(Map.of(
                "CLUSTER_DIR",
                folder.toString(),
                "TASKMANAGERS",
                "2",
                "SLOTS",
                "2",
                "KAFKA_JAVA_OPTS",
                LIGHT_FLAGS,
                "TASKMANAGER_JAVA_OPTS",
                "--add-modules=jdk.incubator.vector " + JIT_FLAGS,
                "FLINK_PROPERTIES",
                FLINK_PROPERTIES));
    }

    /**
     * A running cluster for all tests, each on topics of its own. A test that kills a process starts it again, except in
     * ClusterIT, which runs last. It stops when the JVM ends, so no test stops it.
     */
    static synchronized Cluster shared() throws IOException, InterruptedException {
        if (shared == null) {
            shared = new Cluster();
            Runtime.getRuntime().addShutdownHook(new Thread(shared::stopAtExit));
            shared.run("start");
        }
        return shared;
    }

    /** Not through Program, whose temporary files cannot be registered during shutdown. */
    private void stopAtExit() {
        // A TaskManager that is asked to stop may hang for 5 s.
        ProcessBuilder stop = new ProcessBuilder(
                "sh",
                "-c",
                "\"$0\" kill taskmanager-1; \"$0\" kill taskmanager-2; \"$0\" stop",
                Program.ROOT.resolve("deploy/local-cluster").toString());
        stop.environment().putAll(environment);
        try {
            stop.start().waitFor();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("the cluster in " + folder + " was not stopped", e);
        }
    }

    String run(Object... arguments) throws IOException, InterruptedException {
        return run(Map.of(), arguments);
    }

    private String run(Map<String, String> more, Object... arguments) throws IOException, InterruptedException {
        Map<String, String> all = new HashMap<>(environment);
        all.putAll(more);
        return new Program(all, Program.ROOT.resolve("deploy/local-cluster"), List.of(arguments)).output();
    }

    /** The first client writes an archive of its classes, which saves each later one a second. */
    private String submitWith(Map<String, String> more, List<Object> arguments)
            throws IOException, InterruptedException {
        Path archive = folder.resolve("client.jsa");
        // It is written aside and renamed, since a JVM would crash on half an archive.
        Path draft = folder.resolve(UUID.randomUUID() + ".jsa");
        String sharing =
                Files.exists(archive) ? "-XX:SharedArchiveFile=" + archive : "-XX:ArchiveClassesAtExit=" + draft;
        Map<String, String> all = new HashMap<>(more);
        all.put("FLINK_ENV_JAVA_OPTS_CLI", LIGHT_FLAGS + " -Xlog:disable " + sharing);
        String output = run(all, "submit", arguments);
        if (Files.exists(draft)) {
            Files.move(draft, archive, StandardCopyOption.ATOMIC_MOVE);
        }
        return output;
    }

    /** Leaves one TaskManager, started with this environment. */
    void replaceTaskManagers(Map<String, String> more) throws IOException, InterruptedException {
        // A TaskManager that is asked to stop may hang for 5 s.
        run("kill", "taskmanager-1");
        run("kill", "taskmanager-2");
        run(more, "start", "taskmanager-1");
    }

    String kafka() {
        return "127.0.0.1:" + environment.get("KAFKA_PORT");
    }

    JsonNode rest(String path) throws IOException, InterruptedException {
        return new ObjectMapper().readTree(Program.http(uri(path), null));
    }

    private JsonNode request(String method, String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(uri(path))
                .version(HttpClient.Version.HTTP_1_1)
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        return new ObjectMapper()
                .readTree(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofString())
                        .body());
    }

    private URI uri(String path) {
        return URI.create("http://127.0.0.1:" + environment.get("FLINK_REST_PORT") + path);
    }

    String log(String name) throws IOException {
        return Files.readString(folder.resolve("log/" + name + ".log"));
    }

    /** Submits another jar than this build's. */
    Job submit(Path jar, Object... arguments) throws IOException, InterruptedException {
        return new Job(Map.of("JOB_JAR", jar.toString()), List.of(arguments));
    }

    /** A submitted job. Closing it cancels it. */
    final class Job implements AutoCloseable {
        final String id;

        Job(Object... arguments) throws IOException, InterruptedException {
            this(Map.of(), List.of(arguments));
        }

        private Job(Map<String, String> more, List<Object> arguments) throws IOException, InterruptedException {
            id = Pattern.compile("JobID (\\w+)")
                    .matcher(submitWith(more, arguments))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
        }

        /** Waits for a checkpoint that began after this call. */
        void checkpoint() throws Exception {
            long now = System.currentTimeMillis();
            // This saves waiting for the next periodic one, which still comes if the job refuses.
            request("POST", "/jobs/" + id + "/checkpoints");
            Program.until(
                    "a checkpoint",
                    () -> Optional.of(rest("/jobs/" + id + "/checkpoints")
                                    .at("/latest/completed/trigger_timestamp")
                                    .asLong())
                            .filter(triggered -> triggered > now));
        }

        /**
         * The checkpoint that the job would restart from. No task may run, since each new checkpoint deletes the one
         * before. It is looked up on disk, because the REST page may still name a deleted one.
         */
        Path lastCheckpoint() throws IOException {
            try (Stream<Path> all = Files.list(folder.resolve("checkpoints").resolve(id))) {
                return all.filter(each -> Files.exists(each.resolve("_metadata")))
                        .max(Comparator.comparingLong(each ->
                                Long.parseLong(each.getFileName().toString().substring("chk-".length()))))
                        .orElseThrow();
            }
        }

        /** The sum of one of Tucket's counters over all subtasks; empty until Flink has fetched it. */
        Optional<Long> metric(String name) throws IOException, InterruptedException {
            for (JsonNode vertex : rest("/jobs/" + id).path("vertices")) {
                String metrics = "/jobs/%s/vertices/%s/subtasks/metrics"
                        .formatted(id, vertex.path("id").asText());
                for (String metric : rest(metrics).findValuesAsText("id")) {
                    if (metric.endsWith(".tucket." + name)) {
                        return Optional.of(rest(metrics + "?get=" + metric)
                                .path(0)
                                .path("sum")
                                .asLong());
                    }
                }
            }
            return Optional.empty();
        }

        int restores() throws IOException, InterruptedException {
            return rest("/jobs/" + id + "/checkpoints")
                    .path("counts")
                    .path("restored")
                    .asInt();
        }

        /** The stack trace of each failure so far. A job with none has never restarted. */
        List<String> failures() throws IOException, InterruptedException {
            return rest("/jobs/" + id + "/exceptions")
                    .required("exceptionHistory")
                    .required("entries")
                    .findValuesAsText("stacktrace");
        }

        String savepoint() throws IOException, InterruptedException {
            return Pattern.compile("Path: file:(\\S+)")
                    .matcher(run("flink", "savepoint", id))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
        }

        /** Makes the requests that flink stop makes, which saves starting its JVM. */
        String stopWithSavepoint() throws IOException, InterruptedException {
            String request = request("POST", "/jobs/" + id + "/stop")
                    .required("request-id")
                    .asText();
            JsonNode result;
            try {
                result = Program.until(
                        "the savepoint",
                        () -> Optional.of(rest("/jobs/" + id + "/savepoints/" + request))
                                .filter(page -> !page.at("/status/id").asText().equals("IN_PROGRESS")));
            } catch (IOException | InterruptedException e) {
                throw e;
            } catch (Exception e) {
                throw new IOException(e);
            }
            String location = result.at("/operation/location").asText();
            assertThat(location).as(result::toString).startsWith("file:");
            return location.substring("file:".length());
        }

        @Override
        public void close() throws Exception {
            request("PATCH", "/jobs/" + id);
            Program.until(
                    "the job's end",
                    () -> Optional.of(rest("/jobs/" + id).path("state").asText())
                            .filter(Set.of("CANCELED", "FINISHED", "FAILED")::contains));
        }
    }
}
