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
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A broker, a JobManager and two TaskManagers, run by deploy/local-cluster on free ports. */
final class Cluster {
    /** JVM flags with which a TaskManager spends less time compiling libraries. The file says why. */
    static final String JIT_FLAGS =
            "-XX:+UnlockDiagnosticVMOptions -XX:+DisplayVMOutputToStderr -XX:CompilerDirectivesFile="
                    + Program.ROOT.resolve(".mvn/test-jit.txt");

    /** By default the REST pages are up to 3 s old, so a test could miss a failure or a checkpoint. */
    private static final String FLINK_PROPERTIES = """
            web.refresh-interval: 50ms
            env.java.opts.jobmanager: -XX:TieredStopAtLevel=1
            execution.checkpointing.interval: 2s
            restart-strategy.type: fixed-delay
            restart-strategy.fixed-delay.attempts: 100
            """;

    private static Cluster shared;

    final Path folder;
    private final Map<String, String> environment = new HashMap<>();

    /** A cluster for one test class, which starts it, may change or kill its processes, and stops it. */
    Cluster() throws IOException, InterruptedException {
        this("cluster");
    }

    private Cluster(String name) throws IOException {
        folder = Program.ROOT.resolve("e2e/target").resolve(name);
        org.apache.flink.util.FileUtils.deleteDirectory(folder.toFile());
        for (String port : List.of("KAFKA_PORT", "KAFKA_CONTROLLER_PORT", "FLINK_REST_PORT", "FLINK_RPC_PORT")) {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                environment.put(port, String.valueOf(free.getLocalPort()));
            }
        }
        environment.putAll(Map.of(
                "CLUSTER_DIR",
                folder.toString(),
                "TASKMANAGERS",
                "2",
                "SLOTS",
                "2",
                "KAFKA_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1",
                "TASKMANAGER_JAVA_OPTS",
                "--add-modules=jdk.incubator.vector " + JIT_FLAGS,
                "FLINK_PROPERTIES",
                FLINK_PROPERTIES));
    }

    /**
     * A running cluster for all tests that only submit jobs, each on topics of its own. It stops when the JVM ends, so no
     * test stops it.
     */
    static synchronized Cluster shared() throws IOException, InterruptedException {
        if (shared == null) {
            shared = new Cluster("shared-cluster");
            Runtime.getRuntime().addShutdownHook(new Thread(shared::stopAtExit));
            shared.run("start");
        }
        return shared;
    }

    /** Not through Program, whose temporary files cannot be registered during shutdown. */
    private void stopAtExit() {
        ProcessBuilder stop =
                new ProcessBuilder(Program.ROOT.resolve("deploy/local-cluster").toString(), "stop");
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
                    .matcher(run(more, "submit", arguments))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
        }

        /** Waits for a checkpoint that began after this call. */
        void checkpoint() throws Exception {
            long now = System.currentTimeMillis();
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
            return savepointOf("savepoint");
        }

        String stopWithSavepoint() throws IOException, InterruptedException {
            return savepointOf("stop");
        }

        private String savepointOf(String action) throws IOException, InterruptedException {
            return Pattern.compile("Path: file:(\\S+)")
                    .matcher(run("flink", action, id))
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
