package io.tucket.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Answer;
import io.tucket.avro.DataMessage;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Reading;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.job.Decoding;
import io.tucket.job.JobOptions;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AvroBytes;
import io.tucket.protocol.codec.Projection;
import io.tucket.protocol.codec.WireSchemas;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryTest {
    private static final Reading READING = new Reading("n", 5L, List.of("007"), Map.of("x", 1.5));
    private static final Flush FLUSH = new Flush("n");
    private static final Schema BARE = WireSchemas.first("Reading");

    private MockRegistry registry;

    @BeforeEach
    void start() throws IOException {
        registry = new MockRegistry();
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    private static Configuration options(String urls, Duration retryTime) {
        return new Configuration()
                .set(JobOptions.FORMAT, JobOptions.Format.CONFLUENT)
                .set(JobOptions.REGISTRY, urls)
                .set(JobOptions.REGISTRY_RETRY_TIME, retryTime);
    }

    private WireFormat impatient() {
        return WireFormat.of(options(registry.url(), Duration.ZERO));
    }

    private static byte[] framed(int id, byte[] plain) {
        return ByteBuffer.allocate(5 + plain.length)
                .put((byte) 0)
                .putInt(id)
                .put(plain)
                .array();
    }

    private static byte[] plain(SpecificRecordBase record) {
        return AvroBytes.encode(
                WireSchemas.output(record, Projection.Encoding.AVRO).value());
    }

    private byte[] bareReading() {
        return framed(registry.add("t-value", Map.of("schema", BARE.toString())), plain(READING));
    }

    private static SpecificRecordBase read(WireFormat format, byte[] value) {
        return format.data(value, new RecordHeaders());
    }

    private void assertSendsEveryKind() {
        Definition versioned = Records.definition("n", 2, 2);
        versioned.setVersion(3L);
        WireFormat sender = impatient();
        for (SpecificRecordBase record : List.of(
                versioned,
                Records.definition("n", 2, 2),
                READING,
                FLUSH,
                new Withdrawal("n", new WithdrawnCells("2026-01-01", null, null)))) {
            assertThat(read(
                            impatient(),
                            sender.encodeInput("t", "n", new DataMessage(record))
                                    .value()))
                    .isEqualTo(record);
        }
    }

    @Test
    void anUnknownIdIsABadRecord() {
        assertThatThrownBy(() -> read(impatient(), framed(9, new byte[1])))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("no schema 9");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    404 | <html>no such page</html>
                    404 | {"error_code": 404, "message": "HTTP 404 Not Found"}
                    404 | {"error_code": 40401, "message": "Subject not found"}
                    401 | {"error_code": 401, "message": "Unauthorized"}
                    403 | {"error_code": 40301, "message": "Denied"}
                    302 | moved
                    200 | <html>sign in</html>
                    200 | {}
                    500 | {"error_code": 50001, "message": "Error in the backend data store"}
                    """)
    void everyOtherFailureIsAnOutageAndIsNotRemembered(int status, String body) {
        byte[] value = bareReading();
        WireFormat format = impatient();
        registry.failures.add(new MockRegistry.Response(status, body));
        assertThatThrownBy(() -> read(format, value))
                .isInstanceOf(Decoding.Outage.class)
                .hasMessageContaining(registry.url(), "status " + status);
        assertThat(read(format, value)).isEqualTo(READING);
    }

    @Test
    void aBusyOrFailingRegistryIsTriedAgain() {
        registry.failures.addAll(
                List.of(MockRegistry.error(429, 42901, "Too many requests"), new MockRegistry.Response(503, "")));
        assertThat(read(WireFormat.of(options(registry.url(), Duration.ofMinutes(1))), bareReading()))
                .isEqualTo(READING);
        assertThat(registry.requests).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s, %s/,%s", "['%s', '%s', %s]"})
    void theNextUrlTakesOverAndIsKept(String list) throws IOException {
        try (MockRegistry failing = new MockRegistry()) {
            MockRegistry stopped = new MockRegistry();
            stopped.close();
            failing.failures.add(new MockRegistry.Response(502, "bad gateway"));
            WireFormat format =
                    WireFormat.of(options(list.formatted(stopped.url(), failing.url(), registry.url()), Duration.ZERO));
            assertThat(read(format, bareReading())).isEqualTo(READING);
            assertThat(read(
                            format,
                            format.encodeInput("t", "n", new DataMessage(FLUSH)).value()))
                    .isEqualTo(FLUSH);
            assertThat(failing.requests).hasSize(1);
        }
    }

    @Test
    void thePasswordIsSentAndNeverShown() {
        registry.login = "user:hunter2";
        Configuration options = options(registry.url(), Duration.ZERO);
        assertThat(read(WireFormat.of(options.set(JobOptions.REGISTRY_AUTH, "user:hunter2")), bareReading()))
                .isEqualTo(READING);
        assertThatThrownBy(
                        () -> WireFormat.of(options(registry.url() + ",http://user:hunter2@127.0.0.1", Duration.ZERO)))
                .hasMessageContaining("basic-auth")
                .hasMessageNotContaining("hunter2");
    }

    /** Runs in a JVM of its own, whose only source of host names is a file. */
    static final class Fetch {
        public static void main(String[] arguments) {
            SchemaRegistry client = new SchemaRegistry(new RegistryHttp(arguments[0], null, Duration.ZERO));
            System.out.print(client.schema(1).getFullName());
        }

        private Fetch() {}
    }

    @Test
    void aHostMayHaveAnUnderscore(@TempDir Path folder) throws Exception {
        registry.add("t-value", Map.of("schema", BARE.toString()));
        Process fetch = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Djdk.net.hosts.file="
                                + Files.writeString(folder.resolve("hosts"), "127.0.0.1 schema_registry"),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Fetch.class.getName(),
                        "http://schema_registry:" + registry.port())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(fetch.getInputStream().readAllBytes(), UTF_8)).endsWith("io.tucket.avro.Reading");
        assertThat(registry.requests).containsExactly("schema_registry:" + registry.port() + "/schemas/ids/1");
    }

    private static Map<String, Object> reference(String name, String subject) {
        return Map.of("name", "io.tucket.avro." + name, "subject", subject, "version", 1);
    }

    @Test
    void referencesAreResolvedAtAnyDepthAndOnce() {
        registry.add("a reading", Map.of("schema", BARE.toString()));
        registry.add("flush", Map.of("schema", WireSchemas.first("Flush").toString()));
        registry.softDeleted.add("flush");
        String envelope = """
                {"type": "record", "namespace": "io.tucket.avro", "name": "DataMessage",
                 "fields": [{"name": "record", "type": ["Reading", "Flush"]}]}""";
        registry.add(
                "envelope",
                Map.of(
                        "schema",
                        envelope,
                        "references",
                        List.of(reference("Reading", "a reading"), reference("Flush", "flush"))));
        int union = registry.add(
                "t-value",
                Map.of(
                        "schema",
                        "[\"io.tucket.avro.DataMessage\", \"io.tucket.avro.Flush\"]",
                        "references",
                        List.of(reference("DataMessage", "envelope"), reference("Flush", "flush"))));
        assertThat(read(impatient(), framed(union, new byte[] {0, 2, 2, 'n'}))).isEqualTo(FLUSH);
        assertThat(read(impatient(), framed(union, new byte[] {2, 2, 'n'}))).isEqualTo(FLUSH);
    }

    @Test
    void aSchemaThatCanNeverBeUsedIsABadRecord() {
        String name = "\"io.tucket.avro.Flush\"";
        Map<String, Integer> ids = Map.of(
                "version 1 of 'gone'",
                registry.add("a", Map.of("schema", name, "references", List.of(reference("Flush", "gone")))),
                "not a valid Avro schema",
                registry.add("loop", Map.of("schema", name, "references", List.of(reference("Flush", "loop")))),
                "'PROTOBUF', not Avro",
                registry.add("b", Map.of("schemaType", "PROTOBUF", "schema", "syntax = \"proto3\";")));
        ids.forEach((cause, id) -> assertThatThrownBy(() -> read(impatient(), framed(id, new byte[1])))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause));
    }

    @Test
    void aSchemaOfEndlessEmptyFieldsIsRefused() {
        String schema = "{'type':'record','name':'E0','fields':[]}";
        for (int level = 1; level <= 25; level++) {
            schema =
                    "{'type':'record','name':'%s','fields':[{'name':'a','type':%s},{'name':'b','type':'E%d'},{'name':'c','type':'E%3$d'}]}"
                            .formatted(level == 25 ? "Flush" : "E" + level, schema, level - 1);
        }
        int id = registry.add("t-value", Map.of("schema", schema.replace('\'', '"')));
        assertThatThrownBy(() -> read(impatient(), framed(id, new byte[0]))).hasMessageContaining("far more fields");
    }

    @Test
    void sendJoinsAProducerOfBareRecords() {
        registry.register("t-value", BARE);
        assertThat(registry.register("t-value", WireSchemas.first("DataMessage"))
                        .status())
                .as("the envelope")
                .isEqualTo(409);
        assertSendsEveryKind();
        assertThat(registry.subjects.get("t-value")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Reading", "DataMessage"})
    void sendLeavesTheTopicsSubjectToWhoeverComesLater(String record) {
        assertSendsEveryKind();
        assertThat(registry.register("t-value", WireSchemas.first(record)).status())
                .isEqualTo(200);
    }

    @Test
    void theEnvelopeOfRelease1IsUsedWhereItIsRegistered() {
        int id = registry.add(
                "t-value", Map.of("schema", WireSchemas.first("DataMessage").toString()));
        assertThat(impatient().encodeInput("t", "n", new DataMessage(READING)).value())
                .isEqualTo(framed(id, plain(new DataMessage(READING))));
        assertSendsEveryKind();
        assertThat(registry.subjects.get("t-value")).containsExactly(id);
    }

    @Test
    void aSubjectThatRefusesIsPassedOver() {
        registry.register("t-io.tucket.avro.Reading", WireSchemas.first("Flush"));
        assertSendsEveryKind();
        assertThat(registry.subjects).containsKey("t-io.tucket.avro.Reading-format-1");
    }

    @Test
    void aUserWithOnlyTheTopicsSubjectCanStillSend() {
        registry.permitted = "t-value"::equals;
        assertSendsEveryKind();
        registry.permitted = _subject -> false;
        assertThatThrownBy(() -> impatient().encodeInput("t", "n", new DataMessage(READING)))
                .hasMessageContaining("t-io.tucket.avro.Reading", "403");
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "release 1", "frozen", "foreign"})
    void answersComeWholeWhateverTheirSubjectHolds(String subject) {
        Schema first = WireSchemas.first("Answer");
        if (!subject.equals("empty")) {
            registry.register("t-value", subject.equals("foreign") ? BARE : first);
        }
        if (subject.equals("frozen")) {
            registry.frozen.add("t-value");
        }
        Answer answer = WireFormatTest.statusOfVersion(3, 2);
        WireRecord record = impatient().encodeOutput("t", "q", answer);
        assertThat(impatient().output(record.value(), record.headers(), new Answer()))
                .isEqualTo(answer);
        assertThat(record.extra().length > 0).isEqualTo(subject.equals("frozen") || subject.equals("foreign"));
        assertThat(registry.register("t-value", first).status())
                .as("release 1's job, after a rollback")
                .isEqualTo(subject.equals("foreign") ? 409 : 200);
    }
}
