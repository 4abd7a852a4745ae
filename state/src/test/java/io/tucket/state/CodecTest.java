package io.tucket.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Origin;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.avro.Reading;
import io.tucket.avro.Retention;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.Node;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.Parcel;
import io.tucket.engine.store.ReadingParcel;
import io.tucket.engine.store.StoreException;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.StoredRecords;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CodecTest {
    private static final long SENT = 1_700_000_000_123L;
    private static final Origin KAFKA = new Origin("readings", 3, 5_000_000_000L, null, null);
    private static final Origin FILE = new Origin(null, null, null, "données/三月.csv", 42L);
    private static final Node NODE = new Node(
            new int[] {2, 1, 2},
            -70,
            new double[] {1e-300, 2.5},
            new float[] {1.5f, -0f, Float.MIN_VALUE, -4},
            new float[][] {{}, {0.6f, 0.8f, 0}, {}},
            new float[] {0.25f, 0.75f, 0, 0.5f, 0.5f});

    /** Takes the serializer and the value along the ways that Flink does: shipped to a task, written, copied, read. */
    private static <T> T roundTrip(Codec<T> codec, T value) throws Exception {
        TypeSerializer<T> serializer = InstantiationUtil.clone(codec.createSerializer(new SerializerConfigImpl()));
        DataOutputSerializer written = new DataOutputSerializer(16);
        serializer.serialize(value, written);
        DataOutputSerializer copied = new DataOutputSerializer(written.length());
        serializer.copy(new DataInputDeserializer(written.getCopyOfBuffer()), copied);
        copied.writeUTF("next");
        DataInputDeserializer in = new DataInputDeserializer(copied.getCopyOfBuffer());
        T read = serializer.deserialize(in);
        assertThat(in.readUTF()).as("what follows the value").isEqualTo("next");
        return read;
    }

    private static Answer answer() {
        Answer answer = Answers.refusal("März", "北京", Status.PARTIAL, "the range runs past the newest slice");
        answer.setCore(Numbers.array(new int[] {1, 2}, new double[] {1e300, -0.1}));
        answer.setSequence(9L);
        answer.setFinal$(false);
        return answer;
    }

    static Stream<SpecificRecordBase> contents() {
        Query query = Records.query("q", "北京", 3, 9);
        query.setCompareTo(new Range("2024-01", null, null, null, null));
        query.setReconstruct(Map.of("station", List.of("东四")));
        return Stream.of(
                new Reading("北京", -1L, List.of("东四", "𠮷"), Map.of("NO₂", 0.1, "O3", Double.NaN, "CO", -0.0)),
                new Reading("n", Long.MAX_VALUE, List.of(), Map.of()),
                new Reading("n", 0L, List.of("é".repeat(1_000)), Map.of("x", Double.NEGATIVE_INFINITY)),
                Records.slice("n", 7L, new int[] {1, 3}, new float[] {1, Float.NaN, -3}),
                Records.slice("n", null, new int[] {300, 100}, new float[30_000]),
                new Flush("n"),
                Definition.newBuilder(Records.definition("n", 4, 2))
                        .setRetention(new Retention("90d", null))
                        .setVersion(3L)
                        .build(),
                query,
                Records.query("pattern", "n*"),
                Records.query("q", "", QueryKind.CANCEL));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("contents")
    void anInboundKeepsItsContentOriginOriginalTokenAndTime(SpecificRecordBase content) throws Exception {
        for (Origin origin : Arrays.asList(null, KAFKA, FILE)) {
            for (byte[] original : Arrays.asList(null, new byte[] {0, -1, '{'})) {
                for (long sent : new long[] {0, SENT}) {
                    Inbound given = Inbound.of(content, origin, original).sentAt(sent);
                    assertSame(roundTrip(Codec.INBOUND, given), given);
                }
            }
        }
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("contents")
    void aParcelKeepsOneRecordAndOpensWhatAnOlderCheckpointHoldsInFlight(SpecificRecordBase content) throws Exception {
        Inbound given = Inbound.of(content, KAFKA, new byte[] {0, -1}).sentAt(SENT);
        for (Parcel parcel :
                List.of(roundTrip(Codec.PARCEL, Parcel.of(given)), Codec.PARCEL.decode(Codec.INBOUND.encode(given)))) {
            assertThat(parcel.network()).isEqualTo(given.network());
            assertThat(parcel.records()).singleElement().satisfies(read -> assertSame(read, given));
        }
    }

    /** Release 1's own encoder wrote these bytes. */
    @Test
    void readingsThatRelease1HadInFlightOpen() {
        Reading reading = new Reading("北京", 1_600_000_000_000L, List.of("东四"), Map.of("NO₂", 0.1));
        Map.of(
                        "AQEGAAAA5YyX5LqsAIBuh3QBAAABAAAABgAAAOS4nOWbmwEAAAAFAAAATk/igoKamZmZmZm5PwAIAAAAcmVhZGluZ3MDAAAAAPIFKgEAAAACAAAAAP8=",
                        Inbound.of(reading, KAFKA, new byte[] {0, -1}),
                        "AQEGAAAA5YyX5LqsAIBuh3QBAAABAAAABgAAAOS4nOWbmwEAAAAFAAAATk/igoKamZmZmZm5PwETAAAAZG9ubsOpZXMv5LiJ5pyILmNzdgAAAAAqAAAAAAAAAAAAAAA=",
                        Inbound.of(reading, FILE, null),
                        "AQAxAAAAAMMBc5OkWbPnOSgM5YyX5LqsgID09pBdAgzkuJzlm5sAAgpOT+KCgpqZmZmZmbk/AAAAAAAAAA==",
                        Inbound.of(reading))
                .forEach((base64, given) -> {
                    byte[] bytes = Base64.getDecoder().decode(base64);
                    assertSame(Codec.INBOUND.decode(bytes), given);
                    Parcel parcel = Codec.PARCEL.decode(bytes);
                    assertThat(parcel.network()).isEqualTo("北京");
                    assertThat(parcel.records()).singleElement().satisfies(read -> assertSame(read, given));
                });
    }

    @Test
    void aParcelKeepsEachReadingWhereFeaturesAndSourcesChange() throws Exception {
        List<Map<String, Double>> values =
                List.of(Map.of(), Map.of("NO₂", 0.1, "O3", Double.NaN), Map.of("NO₂", -0.0), Map.of("CO", 7.0));
        List<Origin> origins = Arrays.asList(
                null,
                KAFKA,
                FILE,
                new Origin("readings", 4, 1L, null, null),
                new Origin("readings", 3, 9L, null, null));
        Random random = new Random(1);
        ReadingParcel parcel = new ReadingParcel("北京");
        for (int round = 0; round < 5; round++) {
            List<Inbound.OfReading> given = new ArrayList<>();
            while (!parcel.isFull()) {
                Reading reading = new Reading(
                        "北京",
                        random.nextLong(),
                        List.of("东四", "𠮷").subList(0, random.nextInt(3)),
                        values.get(random.nextInt(values.size())),
                        random.nextBoolean());
                given.add(new Inbound.OfReading(
                        reading,
                        new Inbound.Receipt(
                                origins.get(random.nextInt(origins.size())),
                                random.nextBoolean() ? null : new byte[] {(byte) random.nextInt()},
                                random.nextBoolean() ? 0 : SENT + given.size())));
                parcel.add(given.get(given.size() - 1));
            }
            assertThat(roundTrip(Codec.PARCEL, parcel.finish()).records()).zipSatisfy(given, CodecTest::assertSame);
        }
    }

    private static void assertSame(Inbound read, Inbound given) {
        assertThat(read.content()).isEqualTo(given.content());
        assertThat(read.origin()).isEqualTo(given.origin());
        assertThat(read.original()).isEqualTo(given.original());
        assertThat(read.token()).isEqualTo(given.token());
        assertThat(read.sent()).isEqualTo(given.sent());
    }

    @Test
    void aPatternKeepsTheTokenThatItWasGiven() throws Exception {
        Inbound pattern = Inbound.of(Records.query("q", "n*"));
        assertThat(roundTrip(Codec.INBOUND, pattern).token()).isNotEmpty().isEqualTo(pattern.token());
    }

    @Test
    void aNodeKeepsEveryNumber() throws Exception {
        assertThat(roundTrip(Codec.NODE, NODE)).usingRecursiveComparison().isEqualTo(NODE);
    }

    @ParameterizedTest
    @EnumSource(Reply.Kind.class)
    void aReplyKeepsItsKindTokenAnswerAndCounts(Reply.Kind kind) throws Exception {
        assertThat(roundTrip(Codec.REPLY, new Reply(kind, "token", answer(), 360, 2)))
                .isEqualTo(new Reply(kind, "token", answer(), 360, 2));
    }

    @Test
    void anAnswerAndADeadLetterKeepEveryField() throws Exception {
        assertThat(roundTrip(Codec.ANSWER, answer())).isEqualTo(answer());
        DeadLetter letter =
                new DeadLetter(DeadLetterReason.LATE, "zu spät", "n", FILE, ByteBuffer.wrap(new byte[] {1, -2}), true);
        assertThat(roundTrip(Codec.DEAD_LETTER, letter)).isEqualTo(letter);
    }

    @Test
    void aNodeOfANewerFormatIsRefusedByItsNumber() throws IOException {
        TypeSerializer<Node> serializer = Codec.NODE.createSerializer(new SerializerConfigImpl());
        byte[] bytes = InstantiationUtil.serializeToByteArray(serializer, NODE);
        // The value starts with its format, after the length that the serializer writes.
        assertThat(bytes[Integer.BYTES]).isEqualTo((byte) StoredRecords.FORMAT);
        bytes[Integer.BYTES] = 99;
        assertThatThrownBy(() -> InstantiationUtil.deserializeFromByteArray(serializer, bytes))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll("format 99", "newer Tucket");
    }
}
