package io.tucket.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Flush;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.formats.json.Json;
import io.tucket.job.kafka.KafkaSettings;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.ReleasedSchemas;
import io.tucket.protocol.codec.StoredRecords;
import io.tucket.runners.kafka.KafkaRunner;
import io.tucket.runners.kafka.KafkaSender;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

/** The packaged jar and the clients against a real broker: other producers, limits, partitions and secrets. */
class KafkaIT {
    private static final String LIMIT = "max.message.bytes";
    private static final Path JAR = Program.ROOT.resolve("job/target/tucket-job-cluster.jar");

    private static Cluster cluster;
    private static Admin admin;
    private static KafkaProducer<byte[], byte[]> producer;

    @TempDir
    Path folder;

    @BeforeAll
    static void connect() throws Exception {
        cluster = Cluster.shared();
        Map<String, Object> servers = Map.of("bootstrap.servers", cluster.kafka());
        admin = Admin.create(servers);
        producer = new KafkaProducer<>(servers, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @AfterAll
    static void disconnect() {
        admin.close();
        producer.close();
    }

    /** The first code block of this language on a page of the manual. */
    private static String fromPage(String page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Program.ROOT.resolve("docs").resolve(page)))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static Path distribution() throws Exception {
        return Program.launcher().getParent().getParent();
    }

    /** Kept beside the programs that deploy/local-cluster fetches. The mark tells a complete environment. */
    private static Path python() throws Exception {
        Path environment = Path.of(
                requireNonNullElse(System.getenv("XDG_CACHE_HOME"), System.getenv("HOME") + "/.cache"),
                "tucket",
                "python-producer");
        if (!Files.exists(environment.resolve("complete"))) {
            FileUtils.deleteDirectory(environment.toFile());
            String create = "micromamba create -q -y -c conda-forge python=3.12 python-confluent-kafka=2 fastavro=1 -p";
            new Program(Map.of(), List.of(create.split(" ")), environment).output();
            Files.createFile(environment.resolve("complete"));
        }
        return environment.resolve("bin/python");
    }

    private void assertThePythonProducerFeeds(Topics topics, String topic, String encoding) throws Exception {
        Path script = Files.writeString(folder.resolve("producer.py"), fromPage("records.md", "python"));
        List<Object> inDistribution = List.of("sh", "-c", "cd \"$0\" && exec \"$@\"", distribution());
        new Program(Map.of(), inDistribution, python(), script, cluster.kafka(), topic, encoding).output();

        NetworkStatus status = topics.statusOnce("city", each -> each.getSlices() == 48);
        assertThat(status.getAccepted()).isEqualTo(96);
        assertThat(status.getFrom()).startsWith("2025-01-01T00:00");
        assertThat(status.getDefinition().getVersion()).isEqualTo(2);
        Query query = Records.query("cells", "city", 0, 48);
        query.setReconstruct(Map.of("station", List.of("south")));
        double[] sent = IntStream.range(0, 96)
                .mapToDouble(cell -> cell % 2 == 0 ? 30 + cell / 2 % 24 : 13)
                .toArray();
        assertThat(Numbers.doubles(topics.ask(query).getReconstruction().getValues()))
                .containsExactly(sent, within(0.01));

        topics.send(Stream.of(new Flush("city")));
        assertThat(recordsByPartition(topic).filter(count -> count > 0))
                .as("Python and Java chose one partition")
                .containsExactly(1L + 96 + 2);
    }

    private static Stream<Long> recordsByPartition(String topic) throws Exception {
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        admin.describeTopics(List.of(topic))
                .allTopicNames()
                .get()
                .get(topic)
                .partitions()
                .forEach(each -> latest.put(new TopicPartition(topic, each.partition()), OffsetSpec.latest()));
        return admin.listOffsets(latest).all().get().values().stream().map(end -> end.offset());
    }

    private static String limit(String topic) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return admin.describeConfigs(List.of(resource))
                .all()
                .get()
                .get(resource)
                .get(LIMIT)
                .value();
    }

    private static KafkaSettings settings(String prefix, Map<String, String> more) throws IOException {
        Configuration options = Configuration.fromMap(more);
        options.setString("tucket.kafka.servers", cluster.kafka());
        Stream.of("data", "queries", "answers", "dead-letters")
                .forEach(topic -> options.setString("tucket.kafka.topic." + topic, prefix + "-" + topic));
        return new KafkaSettings(options);
    }

    private static List<DeadLetter> deadLetters(Topics topics, int atLeast) throws Exception {
        return Program.until(
                "dead letters",
                () -> Optional.of(topics.read("dead-letters", DeadLetter::new)).filter(all -> all.size() >= atLeast));
    }

    @Test
    void avroFromPythonAndSmallTopicsNeverLoopTheJob() throws Exception {
        admin.createTopics(Stream.of("small-data", "small-answers", "small-dead-letters")
                        .map(name -> new NewTopic(name, 4, (short) 1)
                                .configs(Map.of(LIMIT, name.contains("dead") ? "20000" : "60000")))
                        .toList())
                .all()
                .get();
        try (Topics topics = new Topics(cluster, "small", "avro");
                Cluster.Job job = cluster.new Job(topics.flags(), "-Dtucket.kafka.skip=small-queries:0:0")) {
            topics.send(Stream.of(Records.query("poison", "city")));
            assertThePythonProducerFeeds(topics, "small-data", "avro");

            SimulatedNetwork wide = new SimulatedNetwork(4_000, 6, 3, 1);
            topics.send(Stream.concat(
                    Stream.of(Records.definition("wide", wide.shape())),
                    IntStream.range(0, 4)
                            .mapToObj(index -> Records.slice("wide", null, wide.shape(), wide.slice(index)))));
            Answer first = topics.ask(Records.query("q", "wide", 0, 4));
            assertThat(first.getFactors().get(1).getValues().remaining()).isEqualTo(4_000 * 10 * Float.BYTES);

            byte[] noise = new byte[50_000];
            new Random(1).nextBytes(noise);
            ProducerRecord<byte[], byte[]> unknown = new ProducerRecord<>("small-data", noise);
            unknown.headers().add("tucket.format", "99".getBytes(UTF_8));
            producer.send(unknown).get();
            List<DeadLetter> letters = deadLetters(topics, 2);
            assertThat(letters.get(0).getMessage()).contains("tucket.kafka.skip");
            assertThat(topics.answers("poison", 0)).isEmpty();
            DeadLetter letter = letters.get(1);
            assertThat(letter.getMessage()).contains("unknown format '99'");
            assertThat(letter.getTruncated()).isTrue();
            assertThat(Numbers.bytes(letter.getOriginal())).isEqualTo(Arrays.copyOf(noise, 12_500));
            assertThat(job.failures()).isEmpty();

            job.checkpoint();
            admin.incrementalAlterConfigs(Map.of(
                            new ConfigResource(ConfigResource.Type.TOPIC, "small-answers"),
                            List.of(new AlterConfigOp(new ConfigEntry(LIMIT, "25000"), AlterConfigOp.OpType.SET))))
                    .all()
                    .get();
            Program.until(
                    "the lower limit", () -> Optional.of(limit("small-answers")).filter("25000"::equals));
            assertThat(topics.ask(Records.query("q", "wide", 0, 4)).getFactors())
                    .isEqualTo(first.getFactors());
            job.checkpoint();
            assertThat(job.failures()).singleElement().asString().contains("RecordTooLargeException");
            assertThat(cluster.rest("/overview").path("taskmanagers").asInt()).isEqualTo(2);
        }
    }

    @Test
    @Execution(CONCURRENT)
    void jsonFromPythonAndLaterPartitionsAreReadFromLatest() throws Exception {
        try (Topics topics = new Topics(cluster, "latest", "json");
                KafkaRunner channel = new KafkaRunner(settings("latest", Map.of("tucket.kafka.format", "json")))) {
            topics.send(Stream.of(Records.query("before", "city")));
            try (Cluster.Job job = cluster.new Job(topics.flags(), "-Dtucket.kafka.start=latest")) {
                Program.until(
                        "both sources' first offsets",
                        () -> Optional.of(admin.listConsumerGroupOffsets("latest")
                                        .partitionsToOffsetAndMetadata()
                                        .get())
                                .filter(offsets -> offsets.size() == 4 + 1));
                assertThePythonProducerFeeds(topics, "latest-data", "json");

                Answer planted = Answers.of("planted", "n", Status.OK);
                CompletableFuture<Answer> heard = new CompletableFuture<>();
                channel.listen(
                        answer -> Optional.of(answer).filter(planted::equals).ifPresent(heard::complete));
                Map<String, Object> added = Map.of(
                        "latest-data", Records.definition("later", 2, 2),
                        "latest-queries", Records.query("later", "city", 0, 48),
                        "latest-answers", planted);
                for (String topic : added.keySet()) {
                    admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(5)))
                            .all()
                            .get();
                }
                for (Map.Entry<String, Object> each : added.entrySet()) {
                    producer.send(new ProducerRecord<>(each.getKey(), 4, null, Json.bytes(each.getValue())))
                            .get();
                }
                // Well under the five minutes that Kafka and Flink would take by themselves.
                assertThat(heard.get(2, TimeUnit.MINUTES)).isEqualTo(planted);
                assertThat(topics.statusOnce("later", _status -> true).getShape())
                        .containsExactly(2, 2);
                assertThat(topics.answers("later|before", 1))
                        .extracting(answer -> answer.getId() + " " + answer.getStatus())
                        .containsExactly("later OK");
                assertThat(topics.read("dead-letters", DeadLetter::new)).isEmpty();
                assertThat(job.failures()).isEmpty();
            }
        }
    }

    @Test
    void newTopicsTakeTheLargestRecord() throws Exception {
        try (KafkaSender sender =
                new KafkaSender(settings("large", Map.of("tucket.kafka.max-record-size", "4mb")), 0)) {
            sender.feed(Inbound.of(Records.slice("n", null, new int[] {1_000_000}, new float[1_000_000])));
            sender.complete();
        }
        assertThat(recordsByPartition("large-data").mapToLong(count -> count).sum())
                .isOne();
        for (String topic : List.of("large-queries", "large-answers", "large-dead-letters")) {
            assertThat(Integer.parseInt(limit(topic))).isGreaterThan(4 << 20);
        }
        new KafkaSender(settings("usual", Map.of("tucket.kafka.max-record-size", "128kb")), 0).close();
        assertThat(limit("usual-data"))
                .as("the broker's own limit is not lowered")
                .isEqualTo("1048588");
    }

    @Test
    void missingTopicsAreRefusedByName() throws Exception {
        admin.createTopics(List.of(new NewTopic("some-data", 1, (short) 1), new NewTopic("some-queries", 1, (short) 1)))
                .all()
                .get();
        List<String> flags = Stream.of("data", "queries", "answers", "dead-letters")
                .map(topic -> "-Dtucket.kafka.topic." + topic + "=some-" + topic)
                .toList();
        assertThatThrownBy(() -> cluster.new Job(flags, "-Dtucket.kafka.create-topics=false"))
                .hasMessageContainingAll(
                        "some-answers (tucket.kafka.topic.answers) does not exist", "some-dead-letters")
                .hasMessageNotContaining("some-data");

        KafkaSettings client = settings("some", Map.of("tucket.kafka.create-topics", "false"));
        assertThatThrownBy(() -> new KafkaRunner(client)).hasMessageContaining("some-answers");
        try (KafkaSender sender = new KafkaSender(client, 0)) {
            sender.feed(Inbound.of(new Flush("n")));
            sender.complete();
        }
        assertThat(recordsByPartition("some-data"))
                .as("send needs no other topic")
                .containsExactly(1L);
        assertThat(admin.listTopics().names().get()).doesNotContain("some-answers", "some-dead-letters");
    }

    @Test
    void keyMaterialReachesNoLogAndNoRestPage() throws Exception {
        Path clientLogging = cluster.folder.resolve("conf/log4j-cli.properties");
        String shipped = Files.readString(clientLogging);
        Files.writeString(clientLogging, "\n" + fromPage("kafka.md", "properties"), StandardOpenOption.APPEND);
        Path file = Files.writeString(folder.resolve("client.properties"), "ssl.keystore.password=hunter-in-file");
        try (Topics topics = new Topics(cluster, "masked", "avro");
                Cluster.Job job = cluster
                .new Job(
                        topics.flags(),
                        // Transactions bring more clients, each of which logs its settings.
                        "-Dtucket.exactly-once=true",
                        "-Dtucket.kafka.properties-file=" + file,
                        "-Dtucket.kafka.properties.ssl.keystore.key=-----BEGIN PRIVATE KEY-----\nhunter-unsafe",
                        "-Dtucket.kafka.secrets.ssl.keystore.key=hunter-by-D",
                        JAR,
                        "--tucket.kafka.properties.sasl.jaas.config=Module required key=hunter-as-argument;",
                        "--tucket.kafka.secrets.ssl.truststore.certificates=hunter-as-argument",
                        // The script adds the jar again, and this takes it as its value.
                        "--pipeline.name")) {
            assertThat(topics.ask(Records.query("q", "", QueryKind.STATUS)).getStatus())
                    .isEqualTo(Status.OK);
            StringBuilder shown = new StringBuilder();
            try (Stream<Path> logs = Files.list(cluster.folder.resolve("log"))) {
                for (Path log : logs.toList()) {
                    shown.append(new String(Files.readAllBytes(log), UTF_8));
                }
            }
            for (String page : List.of("", "/config", "/jobmanager/config", "/plan", "/exceptions")) {
                shown.append(cluster.rest("/jobs/" + job.id + page));
            }
            shown.append(cluster.rest("/jobmanager/config"));
            List<String> lines = shown.toString().lines().toList();
            assertThat(lines.stream().filter(line -> line.contains("hunter-"))).isEmpty();
            assertThat(Stream.of(
                            "ssl.keystore.key=******",
                            "ssl.keystore.key = [hidden]",
                            "sasl.jaas.config = [hidden]",
                            "ssl.keystore.password = [hidden]"))
                    .as("the client's log was read, and the secrets reached Kafka's clients")
                    .allMatch(text -> shown.indexOf(text) >= 0);
        } finally {
            Files.writeString(clientLogging, shipped);
        }
    }

    @Test
    void everyShippedSchemaParsesAloneAsItsFormatHasIt() throws Exception {
        String names =
                "Answer ControlMessage DataMessage DeadLetter Definition ExportedNode Flush NumberArray Origin Query Reading Scaling Slice";
        for (int format = 1; format <= StoredRecords.FORMAT; format++) {
            Schema.Parser answer = new Schema.Parser();
            answer.parse(ReleasedSchemas.of(format, "Answer").orElseThrow().toString());
            for (String name : names.split(" ", -1)) {
                Path file = distribution().resolve("schemas/" + (format == 1 ? "" : format + "/") + name + ".avsc");
                Schema released = ReleasedSchemas.of(format, name)
                        .orElse(answer.getTypes().get("io.tucket.avro." + name));
                assertThat(SchemaNormalization.toParsingForm(new Schema.Parser().parse(file.toFile())))
                        .isEqualTo(SchemaNormalization.toParsingForm(released));
            }
        }
    }
}
