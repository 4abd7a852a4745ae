package io.tucket.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Answer;
import io.tucket.avro.ControlMessage;
import io.tucket.avro.DataMessage;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Origin;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Status;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.job.Decoding;
import io.tucket.job.JobOptions;
import io.tucket.protocol.Answers;
import io.tucket.protocol.DeadLetters;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AnswerJoiner;
import io.tucket.protocol.codec.AvroBytes;
import io.tucket.protocol.codec.WireSchemas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.util.InstantiationUtil;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WireFormatTest {
    private static final Reading READING = new Reading("n", 5L, List.of("007"), Map.of("x", 1.5));
    private static final Origin ORIGIN = new Origin("t", 1, 2L, null, null);
    private static final long SENT = 1_767_603_600_000L;
    private static final int MAX = 131_072;

    private MockRegistry registry;

    @BeforeEach
    void startRegistry() throws IOException {
        registry = new MockRegistry();
    }

    @AfterEach
    void stopRegistry() {
        registry.close();
    }

    /** Through Java serialization, as it reaches a TaskManager. */
    private WireFormat format(JobOptions.Format kind) {
        return InstantiationUtil.cloneUnchecked(WireFormat.of(new Configuration()
                .set(JobOptions.FORMAT, kind)
                .set(JobOptions.REGISTRY, registry.url())
                .set(JobOptions.REGISTRY_RETRY_TIME, Duration.ZERO)));
    }

    private static Definition definition(Long version) {
        Definition definition = Records.definition("n", 2, 2);
        definition.setVersion(version);
        return definition;
    }

    /** An answer with a field that format 1 lacks, deep inside. */
    static Answer statusOfVersion(long version, int stations) {
        Definition definition = definition(version);
        List<String> labels =
                IntStream.range(0, stations).mapToObj(row -> "station " + row).toList();
        definition.setModes(List.of(new Mode("station", labels, null, null)));
        Answer answer = Answers.of("q", "n", Status.OK);
        answer.setNetworks(List.of(NetworkStatus.newBuilder()
                .setNetwork("n")
                .setShape(List.of(stations))
                .setSlices(1)
                .setBytes(1)
                .setDefinition(definition)
                .build()));
        return answer;
    }

    private Inbound arrive(JobOptions.Format kind, byte[] value, Headers headers) {
        return arrive(kind, value, headers, "");
    }

    private Inbound arrive(JobOptions.Format kind, byte[] value, Headers headers, String skip) {
        List<Inbound> out = new ArrayList<>();
        new KafkaConnectors.Decoder(format(kind), false, SkippedRecords.parse(skip, List.of("t", "q")))
                .deserialize(
                        new ConsumerRecord<>(
                                "t",
                                1,
                                2,
                                SENT,
                                TimestampType.CREATE_TIME,
                                -1,
                                -1,
                                null,
                                value,
                                headers,
                                Optional.empty()),
                        new ListCollector<>(out));
        return out.get(0);
    }

    private List<Answer> joined(JobOptions.Format kind, List<WireRecord> records) {
        AnswerJoiner joiner = new AnswerJoiner();
        WireFormat format = format(kind);
        return records.stream()
                .flatMap(part -> joiner.add(format.output(part.value(), part.headers(), new Answer())).stream())
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void inputsComeBackAndNameOnlyALaterFormat(JobOptions.Format kind) {
        for (SpecificRecordBase content : List.of(READING, definition(null), definition(4L))) {
            WireRecord record = format(kind).encodeInput("t", "n", new DataMessage(content));
            Inbound inbound = arrive(kind, record.value(), record.headers());
            assertThat(inbound.content()).isEqualTo(content);
            assertThat(inbound.sent()).isEqualTo(SENT);
            boolean named = content.equals(definition(4L)) && kind != JobOptions.Format.CONFLUENT;
            assertThat(record.headers())
                    .extracting(header -> header.key() + "=" + new String(header.value(), UTF_8))
                    .isEqualTo(named ? List.of("tucket.format=2") : List.of());
        }
        Query leased = Records.query("q", "n");
        leased.setLease("60s");
        for (Query query : List.of(Records.query("q", "n"), leased)) {
            WireRecord record = format(kind).encodeInput("q", "q", new ControlMessage(query));
            assertThat(format(kind).control(record.value(), record.headers())).isEqualTo(query);
        }
    }

    @ParameterizedTest
    @EnumSource
    void correctionsAndWithdrawalsComeBack(JobOptions.Format kind) {
        Slice slice = Records.slice("n", 5L, new int[] {2}, new float[] {1, Float.NaN});
        slice.setReplace(true);
        WireFormat sender = format(kind);
        for (SpecificRecordBase content : List.of(
                READING,
                new Reading("n", 5L, List.of("007"), Map.of("x", Double.NaN), true),
                slice,
                new Withdrawal("n", new WithdrawnCells("2026-01-01", null, Map.of("station", List.of("007")))))) {
            WireRecord record = sender.encodeInput("t", "n", new DataMessage(content));
            assertThat(arrive(kind, record.value(), record.headers()).content()).isEqualTo(content);
        }
    }

    @Test
    void aWrongFormatIsADeadLetterThatSaysSo() {
        byte[] value = format(JobOptions.Format.AVRO)
                .encodeInput("t", "n", new DataMessage(definition(4L)))
                .value();
        Map<Headers, String> causes = Map.of(
                new RecordHeaders(),
                "with the header tucket.format set to 2",
                new RecordHeaders().add("tucket.format", "99".getBytes(UTF_8)),
                "names the unknown format '99'",
                new RecordHeaders().add("tucket.format", null),
                "names the unknown format ''");
        causes.forEach((headers, cause) -> {
            Inbound inbound = arrive(JobOptions.Format.AVRO, value, headers);
            DeadLetter letter = (DeadLetter) inbound.content();
            assertThat(letter.getMessage()).contains(cause);
            assertThat(Numbers.bytes(letter.getOriginal())).isEqualTo(value);
            assertThat(inbound.sent()).isEqualTo(SENT);
        });
    }

    @Test
    void aProducerOfRelease1MayBeBuiltWithTheNewClasses() {
        WireFormat avro = format(JobOptions.Format.AVRO);
        for (SpecificRecordBase record : List.of(
                READING, Records.slice("n", null, new int[] {1}, new float[] {1}), Records.definition("n", 2))) {
            assertThat(avro.data(AvroBytes.encode(new DataMessage(record)), new RecordHeaders()))
                    .isEqualTo(record);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"AVRO", "JSON"})
    void replacementsAndWithdrawalsArriveWhole(JobOptions.Format kind) {
        for (SpecificRecordBase content : List.of(
                Reading.newBuilder(READING).setReplace(true).build(),
                new Withdrawal("n", new WithdrawnCells("2026-01-01", null, Map.of("station", List.of("a")))))) {
            WireRecord record = format(kind).encodeInput("t", "n", new DataMessage(content));
            assertThat(arrive(kind, record.value(), record.headers()).content()).isEqualTo(content);
        }
    }

    @Test
    void onlyTheRecordsThatAreNamedAreSkipped() {
        JobOptions.Format avro = JobOptions.Format.AVRO;
        WireRecord record = format(avro).encodeInput("t", "n", new DataMessage(READING));
        for (String skip : List.of("t:1:2", "q:0:0, t:1:0-9")) {
            DeadLetter letter = (DeadLetter)
                    arrive(avro, record.value(), record.headers(), skip).content();
            assertThat(letter.getOrigin()).isEqualTo(ORIGIN);
            assertThat(Numbers.bytes(letter.getOriginal())).isEqualTo(record.value());
        }
        assertThat(arrive(avro, record.value(), record.headers(), "t:1:0-1,t:1:3,t:0:2,q:1:2")
                        .content())
                .isEqualTo(READING);
        for (String skip : List.of("t:1", "other:1:2", "t:1:9-0")) {
            assertThatThrownBy(() -> SkippedRecords.parse(skip, List.of("t")))
                    .hasMessageContainingAll("tucket.kafka.skip", skip);
        }
    }

    @Test
    void aLaterRefusalHoldsTheBytesThatArrived() {
        WireFormat format = format(JobOptions.Format.AVRO);
        Slice slice = Records.slice("n", null, new int[] {1}, new float[] {1});
        WireRecord plainSlice = format.encodeInput("t", "n", new DataMessage(slice));
        // A map whose keys are z and then a, and a shape in a block that states its size.
        byte[] reading = HexFormat.of().parseHex("00026e0a0004027a" + "00".repeat(8) + "0261" + "00".repeat(9));
        byte[] blocked = HexFormat.of().parseHex("02026e0001020200080000803f0002");
        for (WireRecord record : List.of(
                plainSlice,
                WireRecord.input("n", reading, 1),
                WireRecord.input("n", blocked, 1),
                format.encodeInput("t", "n", new DataMessage(definition(4L))))) {
            Inbound inbound = arrive(JobOptions.Format.AVRO, record.value(), record.headers());
            assertThat(Numbers.bytes(
                            inbound.refuse(DeadLetterReason.LATE, "late").getOriginal()))
                    .isEqualTo(record.value());
        }
        assertThat(arrive(JobOptions.Format.AVRO, plainSlice.value(), plainSlice.headers())
                        .original())
                .as("a slice is not carried twice")
                .isNull();
    }

    @Test
    void whateverADecoderThrowsIsADeadLetterButAnOutage() {
        for (Error error :
                List.of(new StackOverflowError(), new OutOfMemoryError(), new NoClassDefFoundError("Codec"))) {
            DeadLetter letter = (DeadLetter) Decoding.of(new byte[] {7}, ORIGIN, true, _bytes -> {
                        throw error;
                    })
                    .content();
            assertThat(letter.getMessage())
                    .contains(error instanceof OutOfMemoryError ? "out of memory" : error.toString());
            assertThat(Numbers.bytes(letter.getOriginal())).containsExactly(7);
        }
        assertThat(Decoding.of(new byte[1], ORIGIN, true, _bytes -> {
                            throw new UncheckedIOException(new IOException("in a parser"));
                        })
                        .content())
                .isInstanceOf(DeadLetter.class);
        registry.failures.add(new MockRegistry.Response(503, ""));
        assertThatThrownBy(() -> arrive(JobOptions.Format.CONFLUENT, new byte[6], new RecordHeaders()))
                .isInstanceOf(Decoding.Outage.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"AVRO", "JSON"})
    void whatFormat1LacksTravelsInAHeader(JobOptions.Format kind) {
        Answer answer = statusOfVersion(3, 2);
        List<WireRecord> records = new OutputRecords(format(kind), "t", MAX).answer(answer);
        assertThat(new String(
                        records.get(0).headers().lastHeader("tucket.extra").value(), UTF_8))
                .isEqualTo("{\"networks\":[{\"definition\":{\"version\":3}}]}");
        assertThat(joined(kind, records)).containsExactly(answer);
        answer.getNetworks().get(0).getDefinition().setVersion(null);
        assertThat(format(kind).output(records.get(0).value(), new RecordHeaders(), new Answer()))
                .as("to a reader that ignores headers")
                .isEqualTo(answer);
    }

    @ParameterizedTest
    @EnumSource(names = {"AVRO", "JSON"})
    void theKeyAndTheHeaderCountTowardTheLimit(JobOptions.Format kind) {
        Answer answer = statusOfVersion(3, 2);
        answer.getNetworks().get(0).getDefinition().setMaxAhead("9".repeat(20_000));
        WireRecord whole = format(kind).encodeOutput("t", "q", answer);
        int size = 1 + whole.value().length + "tucket.extra".length() + whole.extra().length;
        assertThat(new OutputRecords(format(kind), "t", size).answer(answer)).hasSize(1);
        List<WireRecord> parts = new OutputRecords(format(kind), "t", size - 1).answer(answer);
        assertThat(parts).hasSizeGreaterThan(1);
        assertThat(joined(kind, parts)).containsExactly(answer);
    }

    @ParameterizedTest
    @EnumSource
    void partsFitAndServeOldAndNewJoiners(JobOptions.Format kind) {
        Answer large = statusOfVersion(3, 2);
        large.setId("\u0001".repeat(500));
        large.setCore(
                Numbers.array(new int[] {50_000}, new Random(1).doubles(50_000).toArray()));
        WireFormat format = format(kind);
        List<WireRecord> parts = new OutputRecords(format, "t", MAX).answer(large);
        assertThat(parts)
                .hasSizeGreaterThan(2)
                .allSatisfy(part -> assertThat(part.size()).isLessThanOrEqualTo(MAX));
        assertThat(joined(kind, parts)).containsExactly(large);

        ByteArrayOutputStream chunks = new ByteArrayOutputStream();
        parts.forEach(part -> chunks.writeBytes(Numbers.bytes(
                format.output(part.value(), new RecordHeaders(), new Answer()).getChunk())));
        large.getNetworks().get(0).getDefinition().setVersion(null);
        assertThat(AvroBytes.decode(chunks.toByteArray(), WireSchemas.first("Answer"), new Answer()))
                .as("as release 1 joins them")
                .isEqualTo(large);
    }

    @ParameterizedTest
    @EnumSource
    void anAnswerThatCannotBeWrittenIsFailed(JobOptions.Format kind) {
        Answer broken = statusOfVersion(3, 2);
        broken.setSequence(8L);
        broken.setFinal$(false);
        broken.getNetworks().get(0).setShape(new ArrayList<>(List.of(1)) {
            @Override
            public Iterator<Integer> iterator() {
                throw new StackOverflowError();
            }
        });
        Answer failed = joined(kind, new OutputRecords(format(kind), "t", MAX).answer(broken))
                .get(0);
        assertThat(failed)
                .extracting(Answer::getId, Answer::getStatus, Answer::getSequence, Answer::getFinal$)
                .containsExactly("q", Status.FAILED, 8L, false);
        assertThat(failed.getMessage()).contains("StackOverflowError");

        assertThat(joined(kind, new OutputRecords(format(kind), "t", 1_000).answer(statusOfVersion(3, 500))))
                .singleElement()
                .extracting(Answer::getMessage)
                .asString()
                .contains("the topic t takes only 1000 bytes");
        assertThat(new OutputRecords(format(kind), "t", 10).answer(statusOfVersion(3, 500)))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aDeadLetterKeepsAsMuchOfItsOriginalAsFits(JobOptions.Format kind) {
        byte[] original = new byte[DeadLetters.MAX_ORIGINAL_BYTES];
        new Random(1).nextBytes(original);
        String noise = "\u0001".repeat(3_000);
        DeadLetter letter = DeadLetters.of(DeadLetterReason.LATE, noise, noise, ORIGIN, original);
        for (int limit : new int[] {MAX, 40_000}) {
            WireRecord record = new OutputRecords(format(kind), "t", limit)
                    .deadLetter(letter)
                    .get(0);
            DeadLetter read = format(kind).output(record.value(), record.headers(), new DeadLetter());
            byte[] kept = Numbers.bytes(read.getOriginal());
            assertThat(record.size()).isLessThanOrEqualTo(limit);
            assertThat(kept).hasSizeGreaterThan(8_000).isEqualTo(Arrays.copyOf(original, kept.length));
            assertThat(read.getTruncated()).isEqualTo(limit < MAX).isEqualTo(kept.length < original.length);
            assertThat(read.getOrigin()).isEqualTo(ORIGIN);
        }
    }
}
