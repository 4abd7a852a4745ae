package io.tucket.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.state.StateNames;
import io.tucket.state.savepoint.Snapshot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.plugin.DefaultPluginManager;
import org.apache.flink.core.plugin.DirectoryBasedPluginFinder;
import org.apache.flink.state.api.OperatorIdentifier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

/** The packaged command against a real S3 server. */
class S3IT {
    private static final String HALF = "s3://history/first half";
    private static final String WHOLE = "s3://history/savepoints/whole";

    @TempDir
    static Path folder;

    private static S3Server s3;
    private static Path queries;
    private static List<Answer> expected;
    private static long started;

    @BeforeAll
    static void bootstrapHalfAndAppendTheRest() throws Exception {
        started = System.currentTimeMillis();
        s3 = new S3Server(folder);
        queries = Files.writeString(folder.resolve("q.jsonl"), """
                {"id":"1","network":"a","fromIndex":7,"toIndex":55}
                {"id":"2","network":"b"}
                """);
        List<Object> flags = List.of("--network-column", "net", "--scale", "none");
        expected =
                tucket("run", table("all", 0, 60), flags, "--queries", queries).answers();
        tucket("savepoint", "bootstrap", table("first", 0, 30), flags, "--max-parallelism", 16, "-o", HALF)
                .output();
        Program run = tucket("run", table("second", 30, 60), flags, "--from-savepoint", HALF, "--savepoint", WHOLE);
        run.output();
        assertThat(run.messages())
                .endsWith("savepoint written to " + WHOLE + "\n")
                .doesNotContain("amazonaws");
    }

    @AfterAll
    static void stop() throws InterruptedException {
        if (s3 != null) {
            s3.close();
        }
    }

    @Test
    @Execution(CONCURRENT)
    void queriesEqualThoseOfOneLocalRun() throws Exception {
        assertThat(expected).extracting(Answer::getStatus).containsExactly(Status.OK, Status.OK);
        assertThat(tucket(Map.of("AWS_ACCESS_KEY_ID", "reader"), "savepoint", "query", WHOLE, "--queries", queries)
                        .answers())
                .isEqualTo(expected);
        try (Program serve =
                tucket("serve", "--port", 0, "--warm-up", "1s", "--from-savepoint", WHOLE + "/_metadata")) {
            assertThat(Program.http(serve.address().resolve("v1/query"), "{\"network\":\"b\"}"))
                    .contains("\"status\":\"OK\"", "\"toIndex\":60,");
        }
    }

    @Test
    void aRewriteIsInspectedAndExported() throws Exception {
        tucket("savepoint", "rewrite", WHOLE, "--drop", "a", "-o", WHOLE + "-b").output();
        assertThat(tucket("savepoint", "inspect", WHOLE + "-b/").output())
                .contains("\"maxParallelism\":16", "\"network\":\"b\"", "\"toIndex\":60")
                .doesNotContain("\"network\":\"a\"");
        tucket("savepoint", "export", WHOLE + "-b", "-o", "s3://history/export").output();
        Map<String, Integer> slices = new TreeMap<>();
        try (DataFileStream<GenericRecord> nodes = new DataFileStream<>(
                new ByteArrayInputStream(s3.get("export/nodes.avro")), new GenericDatumReader<>())) {
            nodes.forEach(node -> slices.merge(
                    node.get("network").toString(), node.get("level").equals(0) ? 1 : 0, Integer::sum));
        }
        assertThat(slices).isEqualTo(Map.of("b", 60));
    }

    @Test
    @Execution(CONCURRENT)
    void eachFaultIsOneSentenceThatNamesIt() throws Exception {
        String closed = "http://127.0.0.1:" + Program.freePort();
        List<String> inspect = List.of("savepoint", "inspect", WHOLE);
        refused(Map.of("AWS_ACCESS_KEY_ID", "nobody"), inspect, "does not know the access key");
        refused(Map.of("AWS_SECRET_ACCESS_KEY", "wrong"), inspect, "refuses the secret key");
        refused(Map.of("AWS_ENDPOINT_URL_S3", closed), inspect, "the request to " + closed + " failed");
        refused(Map.of(), List.of("savepoint", "inspect", "s3://absent/x"), "has no bucket 'absent'");
        refused(Map.of(), List.of("savepoint", "inspect", "s3://history/x"), "s3://history/x does not exist");
        refused(Map.of(), List.of("savepoint", "rewrite", HALF, "-o", WHOLE), "is in use");
        refused(
                Map.of("AWS_ACCESS_KEY_ID", "reader"),
                List.of("savepoint", "rewrite", HALF, "-o", "s3://history/new"),
                "s3://history/new cannot be written");
    }

    /** What the job asks when it is submitted, with Flink's file systems set up as a cluster's client has them. */
    @Test
    void aClustersClientChecksWhatItCanReachAndLetsPassTheRest() throws Exception {
        byte[] uid = Arrays.copyOf(
                OperatorIdentifier.forUid(StateNames.NETWORK_UID)
                        .getOperatorId()
                        .getBytes(),
                8);
        s3.put(
                "foreign/_metadata",
                new String(s3.get("savepoints/whole/_metadata"), ISO_8859_1)
                        .replace(new String(uid, ISO_8859_1), "\0".repeat(8))
                        .getBytes(ISO_8859_1));
        s3.put("partial/_metadata", s3.get("savepoints/whole/_metadata"));
        assertThat(Snapshot.openIfReachable(WHOLE)).as("with no plugin").isEmpty();
        try {
            loadPlugin(S3Server.SECRET);
            Snapshot snapshot = Snapshot.openIfReachable(WHOLE).orElseThrow();
            assertThat(snapshot.maxParallelism()).isEqualTo(16);
            assertThat(snapshot.has(StateNames.NETWORK_UID)).isTrue();
            assertThat(snapshot.has("tucket-kafka-queries")).isFalse();
            assertThat(snapshot.writtenAt()).isBetween(started, System.currentTimeMillis());
            assertThatThrownBy(() -> Snapshot.openIfReachable("s3://history/foreign"))
                    .hasMessageContaining("another job");
            assertThatThrownBy(() -> Snapshot.openIfReachable("s3://history/partial"))
                    .hasMessageContaining("incomplete: s3://history/partial/");
            loadPlugin("wrong");
            assertThat(Snapshot.openIfReachable(WHOLE)).as("with a wrong key").isEmpty();
        } finally {
            FileSystem.initialize(new Configuration(), null);
        }
    }

    private static void loadPlugin(String secret) throws IOException {
        Configuration settings = Configuration.fromMap(Map.of(
                "s3.endpoint", s3.endpoint(),
                "s3.path-style-access", "true",
                "s3.use-instance-credentials", "false",
                "s3.access-key", "reader",
                "s3.secret-key", secret));
        FileSystem.initialize(
                settings,
                new DefaultPluginManager(
                        new DirectoryBasedPluginFinder(Program.ROOT.resolve("cli/target/plugins")).findPlugins(),
                        CoreOptions.getPluginParentFirstLoaderPatterns(settings)));
    }

    private static void refused(Map<String, String> changes, List<String> arguments, String cause) throws Exception {
        Program program = tucket(changes, arguments);
        assertThatThrownBy(program::output).isInstanceOf(AssertionError.class);
        assertThat(program.messages().lines().filter(line -> !line.startsWith("WARNING: Using incubator")))
                .singleElement()
                .asString()
                .startsWith("tucket: ")
                .contains(cause)
                .doesNotContain(S3Server.SECRET);
    }

    private static Program tucket(String command, Object... arguments) throws IOException, InterruptedException {
        return tucket(Map.of(), command, List.of(arguments));
    }

    private static Program tucket(Map<String, String> changes, Object... arguments)
            throws IOException, InterruptedException {
        Map<String, String> environment = new HashMap<>(s3.environment());
        environment.putAll(changes);
        environment.put("TUCKET_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        return new Program(environment, Program.launcher(), List.of(arguments));
    }

    private static Path table(String name, int fromHour, int toHour) throws IOException {
        StringBuilder text = new StringBuilder("net,time,station,x,y\n");
        for (String network : List.of("a", "b")) {
            for (int hour = fromHour; hour < toHour; hour++) {
                for (int station = 0; station < 4; station++) {
                    text.append(network + "," + Instant.ofEpochSecond(3_600L * hour) + ",s" + station + ","
                            + (hour * 7 + station * station) % 13 + "," + (hour * station + network.charAt(0)) % 5
                            + "\n");
                }
            }
        }
        return Files.writeString(folder.resolve(name + ".csv"), text);
    }
}
