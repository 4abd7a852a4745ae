package io.tucket.e2e;

import static io.tucket.e2e.Simulated.HOUR;
import static io.tucket.e2e.Simulated.assertEqualsTheLibrary;
import static io.tucket.e2e.Simulated.definition;
import static io.tucket.e2e.Simulated.hours;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tucket.avro.Answer;
import io.tucket.avro.DataMessage;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Flush;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AvroBytes;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The packaged jar on one session cluster, to which each test submits it again. The last two replace its TaskManagers, so
 * this class runs after all others.
 */
@Order(Integer.MAX_VALUE)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
    private static Cluster cluster;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws Exception {
        cluster = Cluster.shared();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Order(1)
    void aKilledTaskManagerAndABrokerRestartChangeNoAnswer(boolean exactlyOnce) throws Exception {
        try (Topics topics = new Topics(cluster, "failures-" + exactlyOnce, "avro");
                Cluster.Job job = cluster
                .new Job("-p", 3, topics.flags(), "-Dtucket.exactly-once=" + exactlyOnce, "-Dtucket.query.wait=1h")) {
            topics.send(Stream.concat(Stream.of(definition("n")), hours("n", 0, 200)));
            topics.statusOnce("n", status -> status.getSlices() == 199);
            topics.send(IntStream.rangeClosed(1, 12).mapToObj(id -> Records.query("q" + id, "n", id, 50L * id)));
            job.checkpoint();
            topics.send(hours("n", 200, 400));
            cluster.run("kill", "taskmanager-1");
            cluster.run("start", "taskmanager-1");
            topics.send(hours("n", 400, 500));
            cluster.run("stop", "kafka");
            cluster.run("start", "kafka");
            topics.send(hours("n", 500, 601));
            topics.answers("q12", 1);
            job.checkpoint();
            List<Answer> answers = topics.answers("q\\d+", 12);
            assertThat(answers.stream().map(Answer::getId).distinct()).hasSize(12);
            assertThat(answers)
                    .hasSize(exactlyOnce ? 12 : answers.size())
                    .allSatisfy(Simulated::assertEqualsTheLibrary)
                    .extracting(Answer::getStatus)
                    .containsOnly(Status.OK);
            assertThat(job.restores()).isPositive();
        }
    }

    @Test
    @Order(2)
    void everyRecordIsAccountedForAndNoSecretLogged() throws Exception {
        try (Topics topics = new Topics(cluster, "bad", "avro");
                Cluster.Job unused =
                        cluster.new Job(topics.flags(), "-Dtucket.kafka.properties.ssl.key.password=hunter2")) {
            topics.send(Stream.of(
                            hours("n", 0, 5),
                            Stream.of(definition("n")),
                            hours("n", 5, 10),
                            hours("n", 9, 10),
                            hours("n", 2, 3))
                    .flatMap(part -> part));
            byte[] whole = AvroBytes.encode(
                    new DataMessage(hours("n", 10, 11).findFirst().orElseThrow()));
            topics.sendRaw("data", "n", Arrays.copyOf(whole, 100));
            topics.sendRaw("data", "n", null);
            topics.sendRaw("data", "n", HexFormat.of().parseHex("00feffffff0f"));
            topics.send(Stream.of(
                    Records.slice("n", 10 * HOUR, new int[] {2}, new float[2]),
                    new Reading("n", 10 * HOUR, List.of("nobody"), Map.of("0", 1.0)),
                    new Reading("n", 4_080_000_000_000L, List.of("0"), Map.of("0", 1.0))));
            topics.send(Stream.concat(hours("n", 10, 20), Stream.of(new Flush("n"))));
            NetworkStatus status = topics.statusOnce("n", each -> each.getSlices() == 20);
            List<DeadLetter> letters = Program.until(
                    "dead letters",
                    () -> Optional.of(topics.read("dead-letters", DeadLetter::new))
                            .filter(found -> found.size() >= 7));
            assertThat(letters)
                    .extracting(letter -> letter.getReason().name())
                    .containsExactlyInAnyOrder(
                            "LATE", "UNREADABLE", "UNREADABLE", "UNREADABLE", "WRONG_SHAPE", "UNKNOWN_LABEL", "FUTURE");
            assertThat(letters)
                    .allSatisfy(
                            letter -> assertThat(letter.getOrigin().getTopic()).isEqualTo("bad-data"))
                    .extracting(DeadLetter::getOriginal)
                    .contains(ByteBuffer.wrap(whole, 0, 100));
            assertThat(status.getAccepted() + status.getRepeated() + letters.size())
                    .as("sent")
                    .isEqualTo(12 + 3 + 3 + 10);
            assertEqualsTheLibrary(topics.ask(Records.query("q", "n", 0, 20)));

            SimulatedNetwork large = new SimulatedNetwork(30_000, 12, 3, 1);
            topics.send(Stream.concat(
                    Stream.of(Records.definition("large", large.shape())),
                    IntStream.range(0, 2)
                            .mapToObj(index -> Records.slice("large", null, large.shape(), large.slice(index)))));
            assertThat(topics.ask(Records.query("q", "large", 0, 2))
                            .getFactors()
                            .get(1)
                            .getValues()
                            .remaining())
                    .as("slices and answer in parts")
                    .isGreaterThan(1 << 20);
            assertThat(cluster.log("jobmanager") + cluster.log("taskmanager-1") + cluster.log("taskmanager-2"))
                    .doesNotContain("hunter2");
        }
    }

    @Test
    @Order(3)
    void aSavepointAndARescaleLoseNothing() throws Exception {
        try (Topics topics = new Topics(cluster, "rescale", "json")) {
            String savepoint;
            try (Cluster.Job job = cluster.new Job("-p", 1, topics.flags(), "-Dtucket.query.wait=1h")) {
                topics.send(Stream.of("a", "b", "c")
                        .flatMap(network -> Stream.concat(Stream.of(definition(network)), hours(network, 0, 101))));
                for (String network : List.of("a", "b", "c")) {
                    topics.statusOnce(network, status -> status.getSlices() == 100 && status.getOpenSteps() == 1);
                }
                topics.send(Stream.of(
                        Records.query("waiting", "*", 5, 150),
                        Query.newBuilder()
                                .setId("standing")
                                .setNetwork("b")
                                .setLast(20L)
                                .setEvery(25L)
                                .build()));
                topics.answers("standing", 1);
                savepoint = job.stopWithSavepoint();
            }
            topics.send(Stream.of("a", "b", "c").flatMap(network -> hours(network, 101, 151)));
            Path checkpoint;
            try (Cluster.Job job = cluster.new Job("-p", 3, "-s", savepoint, topics.flags(), "-Dtucket.query.wait=1h");
                    Program gateway = Program.tucket("serve", "--port", 0, topics.flags())) {
                List<Answer> waited = topics.answers("waiting", 4);
                assertThat(waited).extracting(Answer::getNetwork).containsExactlyInAnyOrder("a", "b", "c", "*");
                assertThat(topics.answers("standing", 3))
                        .extracting(Answer::getToIndex)
                        .containsExactly(100L, 125L, 150L);
                waited.subList(0, 3).forEach(Simulated::assertEqualsTheLibrary);
                assertThat(topics.read("dead-letters", DeadLetter::new)).isEmpty();
                assertEqualsTheLibrary(Json.read(
                        Program.http(gateway.address().resolve("v1/query"), "{\"network\":\"c\",\"last\":40}")
                                .getBytes(UTF_8),
                        new Answer()));
                job.checkpoint();
                job.close();
                checkpoint = job.lastCheckpoint();
            }
            assertThat(Program.tucket("run", "--from-savepoint", savepoint, "--network", "a")
                            .answers())
                    .extracting(Answer::getToIndex)
                    .containsExactly(100L);
            assertThat(Program.tucket("savepoint", "query", checkpoint, "--network", "a")
                            .answers())
                    .extracting(Answer::getToIndex)
                    .containsExactly(150L);
            Program.tucket("savepoint", "rewrite", savepoint, "--drop", "b", "--output", folder.resolve("rewritten"))
                    .output();
            try (Cluster.Job unused = cluster.new Job("-s", folder.resolve("rewritten"), topics.flags())) {
                assertThat(topics.statusOnce("a", status -> status.getSlices() == 150)
                                .getRejected())
                        .as("Kafka's offsets were kept")
                        .isZero();
            }
        }
    }

    private static Answer answerOfANewJob(String name, String backend) throws Exception {
        try (Topics topics = new Topics(cluster, name, "avro");
                Cluster.Job unused = cluster.new Job(topics.flags(), "-Dtucket.backend=" + backend)) {
            topics.send(Stream.concat(Stream.of(definition("n")), hours("n", 0, 301)));
            topics.statusOnce("n", status -> status.getSlices() == 300);
            return topics.ask(Records.query("q", "n", 3, 300));
        }
    }

    @Test
    @Order(4)
    void withoutTheJvmFlagTheJobIsScalarAndSaysHowToFixIt() throws Exception {
        cluster.replaceTaskManagers(Map.of("TASKMANAGER_JAVA_OPTS", Cluster.JIT_FLAGS));
        assertThat(answerOfANewJob("scalar", "auto").getStats().getBackend()).isEqualTo("scalar");
        assertThat(cluster.log("taskmanager-1"))
                .contains("--add-modules=jdk.incubator.vector; on a cluster, add it to env.java.opts.all");
    }

    @Test
    @Order(5)
    void cudaUsesTheAssignedCardAlsoOnASecondSubmission() throws Exception {
        Path standIn = Program.ROOT.resolve("gpu/target/cuda-stand-in");
        assumeTrue(System.getenv("CI") != null || Files.exists(standIn), "the CUDA stand-in needs gcc");
        try (DirectoryStream<Path> jars =
                Files.newDirectoryStream(Program.ROOT.resolve("cli/target/lib"), "jcu*.jar")) {
            for (Path jar : jars) {
                Files.copy(jar, cluster.folder.resolve("lib").resolve(jar.getFileName()));
            }
        }
        Path discovery = Files.writeString(cluster.folder.resolve("discover-gpu"), "#!/bin/sh\necho 0\n");
        assertThat(discovery.toFile().setExecutable(true)).isTrue();
        Files.writeString(
                cluster.folder.resolve("conf/config.yaml"), """
                external-resources: gpu
                external-resource.gpu.amount: 1
                external-resource.gpu.driver-factory.class: org.apache.flink.externalresource.gpu.GPUDriverFactory
                external-resource.gpu.param.discovery-script.path: %s
                """.formatted(discovery), StandardOpenOption.APPEND);
        cluster.replaceTaskManagers(
                Map.of("LD_LIBRARY_PATH", standIn.toString(), "PATH", standIn + ":" + System.getenv("PATH")));
        for (String name : List.of("cuda-1", "cuda-2")) {
            assertThat(answerOfANewJob(name, "cuda").getStats().getBackend()).isEqualTo("cuda");
        }
        // The stand-in's nvidia-smi counts the cards in the opposite order to CUDA.
        assertThat(cluster.log("taskmanager-1"))
                .contains("All stitches go to GPU 2")
                .doesNotContain("CUDA stand-in", "GPU failure");
    }
}
