package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.DataMessage;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Origin;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Status;
import io.tucket.core.Samples;
import io.tucket.engine.store.MemoryStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AvroBytes;
import io.tucket.protocol.codec.Projection;
import io.tucket.protocol.codec.WireSchemas;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What throws or does not fit is one record's or one query's own affair. */
class FaultTest {
    private static final int[] SHAPE = {2, 2};

    private final Rig rig = new Rig();

    private static Slice hour(int hour) {
        return Records.slice("n", Rig.START + hour * Rig.HOUR, SHAPE, new float[] {hour, 1, 2, 3});
    }

    static Stream<Error> errors() {
        return Stream.of(new OutOfMemoryError("heap"), new NoClassDefFoundError("a/B"), new StackOverflowError("deep"));
    }

    @ParameterizedTest
    @MethodSource("errors")
    void aQueryThatThrowsIsFailedAndTheNextIsAnswered(Error error) {
        rig.send(Rig.hourly("n"), hour(0), hour(1), new Flush("n"));
        rig.fault = error;
        assertThat(rig.ask(Records.query("q", "n")))
                .extracting(Answer::getStatus, Answer::getMessage)
                .containsExactly(Status.FAILED, error.toString());
        rig.send(Records.query("p", "*"));
        assertThat(rig.answers).extracting(Answer::getStatus).containsExactly(Status.FAILED, Status.OK);
        rig.fault = null;
        assertThat(rig.ask(Records.query("q", "n")).getStatus()).isEqualTo(Status.OK);
    }

    @ParameterizedTest
    @MethodSource("errors")
    void anAppendThatThrowsIsADeadLetterWithItsValues(Error error) {
        rig.send(Definition.newBuilder(Rig.hourly("n")).setFill(FillRule.LAST).build(), hour(0), hour(1));
        rig.fault = error;
        rig.send(hour(2));
        rig.fault = null;
        rig.send(new Flush("n"));
        rig.fault = error;
        rig.send(Records.slice("n", null, SHAPE, new float[] {9, 9, 9, 9}));
        rig.fault = null;
        rig.restart();
        rig.send(Records.slice("n", null, SHAPE, new float[] {Float.NaN, 1, 2, 3}));
        assertThat(rig.reasons()).containsExactly("FAILED", "FAILED");
        assertThat(rig.letters.get(0).getOriginal())
                .isEqualTo(ByteBuffer.wrap(
                        AvroBytes.encode(WireSchemas.oldestWhole(new DataMessage(hour(1)), Projection.Encoding.AVRO)
                                .record())));
        assertThat(rig.values("n", 0, 3))
                .as("nothing is filled from what failed")
                .containsExactly(new double[] {0, 1, 2, 3, 2, 1, 2, 3, 2, 1, 2, 3}, within(1e-4));
    }

    @Test
    void anIllegalArgumentFromABugIsFailedAndOnlyTheUsersMistakeIsInvalid() {
        Rig own = new Rig();
        int[] shape = {12, 4};
        own.send(Records.definition("bug", shape));
        own.append("bug", shape, Samples.lowRank(1, 20, shape, 3, 0.2));
        Query tooMany = Records.query("", "bug", 0, 20);
        tooMany.setClusters(13);
        assertThat(own.ask(tooMany))
                .extracting(Answer::getStatus, Answer::getMessage)
                .containsExactly(Status.INVALID, "clusters must be from 1 to 12, not 13");

        own.fault = new IllegalArgumentException("a bug");
        assertThat(own.ask(Records.query("", "bug", 0, 20)))
                .extracting(Answer::getStatus, Answer::getMessage)
                .containsExactly(Status.FAILED, "java.lang.IllegalArgumentException: a bug");
    }

    /** The origin lacks its partition. With a time sent, that throws at once, and otherwise while the reading is stored. */
    @ParameterizedTest
    @ValueSource(longs = {0, Rig.START})
    void aReadingThatThrowsInARunIsRefusedAlone(long sent) {
        rig.send(Definition.newBuilder(Rig.hourly("n")).setRevise("all").build(), hour(0), hour(1), new Flush("n"));
        Origin broken = new Origin("readings", null, 7L, null, null);
        rig.engine.acceptReadings(List.of(
                correction("a", Map.of("x", 5.0), Inbound.Receipt.NONE),
                correction("a", Map.of("y", 6.0), new Inbound.Receipt(broken, null, sent)),
                correction("b", Map.of("y", 7.0), Inbound.Receipt.NONE)));
        rig.restart();
        rig.send(new Flush("n"));
        assertThat(rig.letters)
                .extracting(DeadLetter::getReason, DeadLetter::getOrigin)
                .containsExactly(tuple(DeadLetterReason.FAILED, broken));
        assertThat(rig.values("n", 0, 1)).containsExactly(new double[] {5, 1, 2, 7}, within(1e-4));
    }

    private static Inbound.OfReading correction(String station, Map<String, Double> values, Inbound.Receipt receipt) {
        return new Inbound.OfReading(new Reading("n", Rig.START, List.of(station), values, true), receipt);
    }

    @Test
    void aDamagedNetworkFailsAlone() {
        rig.send(Rig.hourly("n"), Rig.hourly("other"));
        rig.restart();
        rig.stores.get("n").putEntry(Keys.HEADER, new byte[] {2, 100, 0, 0, 0});
        rig.send(hour(0), Records.query("all", "*", QueryKind.STATUS));
        assertThat(rig.reasons()).containsExactly("FAILED");
        assertThat(rig.answers)
                .extracting(answer -> answer.getNetwork() + " " + answer.getStatus())
                .containsExactly("n FAILED", "* OK");
        assertThat(rig.answers.get(1).getNetworks())
                .extracting(NetworkStatus::getNetwork)
                .containsExactly("other");
    }

    @ParameterizedTest
    @CsvSource({"1048576,4", "4194304,1"})
    void aNetworkTooLargeForTheHeapIsRefusedWithASizeThatIsEnough(int rows, int columns) {
        rig.send(Records.definition("n", rows, columns));
        assertThat(rig.reasons()).containsExactly("BAD_DEFINITION");
        rig.heapBytes = adviceInBytes(" needs a slot with (\\d+) MB of heap, and this one has 1024 MB.*-Xmx\\1m");
        rig.restart();
        rig.send(Records.definition("n", rows, columns));
        assertThat(rig.engine.networks()).isEqualTo(1);

        rig.heapBytes = 1L << 30;
        rig.restart();
        rig.send(new Reading("n", Rig.START, List.of("0"), Map.of("0", 1.0)));
        assertThat(rig.reasons()).as("restored into a smaller heap").containsExactly("BAD_DEFINITION", "TOO_LARGE");
    }

    @Test
    void openStepsAreAdmittedAgainstTheHeapAndStoredOneByOne() {
        int[] shape = {256, 256};
        rig.heapBytes = 128 << 20;
        rig.restart();
        rig.send(Definition.newBuilder(Records.definition("n", shape))
                .setStep("1h")
                .setLateness("30d")
                .build());
        int hour = 0;
        for (; rig.letters.isEmpty(); hour++) {
            rig.send(Records.slice("n", Rig.START + hour * Rig.HOUR, shape, new float[256 * 256]));
        }
        assertThat(rig.letters)
                .singleElement()
                .satisfies(letter -> assertThat(letter.getMessage()).contains("a slot with", "send a flush"));
        rig.restart();
        MemoryStore store = rig.stores.get("n");
        assertThat(store.entry(Keys.OPEN_STEPS).length).isLessThan(32 * hour);
        byte[] first = store.entry(Keys.openStep(0, 0));
        rig.send(Records.slice("n", Rig.START + Rig.HOUR, shape, new float[256 * 256]));
        rig.save();
        assertThat(store.entry(Keys.openStep(0, 0)))
                .as("an untouched step is not written again")
                .isNotNull()
                .isSameAs(first);
        rig.send(new Flush("n"));
        assertThat(rig.status("n").getSlices()).isEqualTo(hour - 1L).isGreaterThan(10);
    }

    private long adviceInBytes(String pattern) {
        Matcher advice = Pattern.compile(pattern).matcher(rig.letters.get(0).getMessage());
        assertThat(advice.find()).as(rig.letters.get(0).getMessage()).isTrue();
        return Long.parseLong(advice.group(1)) << 20;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSizesThatAFullBufferNamesHoldTheWholeLateness(boolean asReadings) {
        int[] shape = asReadings ? new int[] {32, 16} : new int[] {64, 64};
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, shape[1]).forEach(feature -> values.put(String.valueOf(feature), 1.0));
        List<SpecificRecordBase> data = new ArrayList<>();
        for (long time = Rig.START; time < Rig.START + 800 * Rig.HOUR; time += Rig.HOUR) {
            for (int station = 0; asReadings && station < shape[0]; station++) {
                data.add(new Reading("n", time, List.of(String.valueOf(station)), values));
            }
            if (!asReadings) {
                data.add(Records.slice("n", time, shape, new float[shape[0] * shape[1]]));
            }
        }
        rig.heapBytes = 56 << 20;
        rig.openBytes = 8 << 20;
        rig.restart();
        rig.send(Definition.newBuilder(Records.definition("n", shape))
                .setStep("1h")
                .setLateness("30d")
                .build());
        int next = 0;
        while (rig.letters.isEmpty()) {
            rig.send(data.get(next++));
        }
        rig.openBytes = adviceInBytes("tucket.data.open-size of (\\d+)mb");
        rig.heapBytes = adviceInBytes("a slot with (\\d+) MB");
        assertThat(rig.openBytes).as("721 steps of about 17 kB").isBetween(11L << 20, 14L << 20);
        rig.restart();
        data.subList(next - 1, data.size()).forEach(rig::send);
        assertThat(rig.reasons()).containsExactly("BUFFER_FULL");
        assertThat(rig.status("n").getAccepted()).isEqualTo(data.size());
    }

    @Test
    void theAdviceNamesTheHeapOptionWhileThatIsSet() {
        rig.heapOption = 64 << 20;
        rig.restart();
        rig.send(Records.definition("n", 1_024, 1_024));
        assertThat(rig.letters.get(0).getMessage())
                .contains("raise tucket.heap-size")
                .doesNotContain("-Xmx");
        rig.heapOption = adviceInBytes("a slot with (\\d+) MB");
        rig.restart();
        rig.send(Records.definition("n", 1_024, 1_024));
        assertThat(rig.engine.networks()).isEqualTo(1);
    }

    @Test
    void stepsAndFillsOfManyChunksComeBackWhole() {
        int[] shape = {300, 300};
        float[] values = Samples.lowRank(1, 1, shape, 2, 0).get(0);
        float[] missing = new float[values.length];
        Arrays.fill(missing, Float.NaN);
        rig.send(Definition.newBuilder(Records.definition("n", shape))
                .setStep("1h")
                .build());
        rig.send(Records.slice("n", Rig.START, shape, values), Records.slice("n", Rig.START + 1, shape, missing));
        rig.restart();
        rig.send(Records.slice("n", Rig.START + 2, shape, values));
        rig.restart();
        rig.send(new Flush("n"));
        rig.restart();
        rig.send(Records.slice("n", null, shape, missing));
        assertThat(rig.status("n").getObservedShare()).isEqualTo(0.5);
        // A row is reconstructed only if it has a reading in the range, so the range holds both slices.
        double[] both = rig.values("n", 0, 2);
        assertThat(both).hasSize(2 * values.length);
        assertThat(IntStream.range(0, both.length)
                        .mapToDouble(at -> Math.abs(both[at] - values[at % values.length]))
                        .max()
                        .orElseThrow())
                .isCloseTo(0, within(1e-2));
        rig.send(Rig.delete("n"));
        assertThat(rig.bytes("n")).isZero();
    }

    @Test
    void aQueryOverItsBudgetsIsRefusedBeforeItStarts() {
        int[] shape = {200_000, 2};
        rig.heapBytes = 4L << 30;
        rig.restart();
        rig.send(Records.definition("n", shape), Records.slice("n", null, shape, new float[400_000]));
        Query query = Records.query("q", "n");
        query.setClusters(100);
        rig.fault = new AssertionError("it was computed");
        assertThat(rig.ask(query).getMessage()).contains("estimated to take", "tucket.query.max-work allows 2m");
        rig.fault = null;
        rig.heapBytes = 64 << 20;
        rig.restart();
        assertThat(rig.ask(Records.query("q", "n")).getMessage()).contains("needs a slot with", "this one has 64 MB");
    }

    @Test
    void aQueryThatFollowsAllDataNeedsHalfTheHeap() {
        int[] shape = {100_000, 4};
        rig.heapBytes = 4L << 30;
        rig.restart();
        rig.send(Records.definition("n", shape), Records.slice("n", null, shape, new float[400_000]));
        rig.heapBytes = 64 << 20;
        rig.restart();
        Query query = Records.query("q", "n");
        long advised = Long.parseLong(rig.ask(query).getMessage().replaceFirst(".* a slot with (\\d+) MB.*", "$1"));
        rig.heapBytes = advised << 19;
        rig.restart();
        assertThat(rig.ask(query).getStatus()).isEqualTo(Status.INVALID);
        rig.dataComesFirst = true;
        rig.restart();
        assertThat(rig.ask(query).getStatus()).isEqualTo(Status.OK);
    }
}
