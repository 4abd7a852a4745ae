package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.avro.Readings;
import io.tucket.avro.Retention;
import io.tucket.avro.Scaling;
import io.tucket.avro.Slice;
import io.tucket.avro.Status;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of late records, corrections and withdrawals, and of the queries beside them. */
class RevisionTest {
    private static final Flush FLUSH = new Flush("n");

    private final Rig rig = new Rig();

    private static Definition revising(String reach) {
        Definition definition = Rig.hourly("n");
        definition.setRevise(reach);
        return definition;
    }

    /** Station a reads its hour, and station b twice that. */
    private void sendHours(int from, int to, String... stations) {
        for (int hour = from; hour < to; hour++) {
            for (String station : stations) {
                rig.send(Rig.reading("n", hour, station, station.equals("a") ? hour : 2 * hour));
            }
        }
        rig.send(FLUSH);
    }

    private static Reading replacing(double hours, String station, double x) {
        Reading reading = Rig.reading("n", hours, station, x);
        reading.setReplace(true);
        return reading;
    }

    private static Withdrawal withdrawal(int from, int to, String station) {
        return new Withdrawal(
                "n",
                new WithdrawnCells(
                        Rig.time(from), Rig.time(to), station == null ? null : Map.of("station", List.of(station))));
    }

    /** Feature x of a station in a slice; NaN if it was filled. */
    private double x(long index, int station) {
        Query query = Records.query("", "n", index, index + 1);
        query.setKind(QueryKind.READINGS);
        Readings readings = rig.ask(query).getReadings();
        return Numbers.doubles(readings.getObserved())[2 * station] == 0
                ? Double.NaN
                : Numbers.doubles(readings.getValues())[2 * station];
    }

    private List<Long> counts() {
        NetworkStatus status = rig.status("n");
        return List.of(
                status.getAccepted(),
                status.getRepeated(),
                status.getReplaced(),
                status.getRejected(),
                status.getRevision());
    }

    @Test
    void withoutReviseLateDataIsRefusedAndARepeatSaysSo() {
        rig.send(Rig.hourly("n"));
        sendHours(0, 4, "a");
        rig.send(
                Rig.reading("n", 1, "b", 2),
                Rig.reading("n", 1, "a", 1),
                replacing(1, "a", 7),
                withdrawal(0, 2, null),
                FLUSH);
        assertThat(rig.reasons()).containsExactly("LATE", "LATE", "LATE", "LATE");
        assertThat(rig.letters).extracting(DeadLetter::getRepeat).containsExactly(false, true, false, false);
        assertThat(rig.letters.get(0).getMessage()).contains("--revise");
        assertThat(counts()).containsExactly(4L, 0L, 0L, 4L, 0L);

        rig.send(revising("all"), Rig.reading("n", 1, "b", 2), FLUSH);
        assertThat(x(1, 1)).as("the advice works").isEqualTo(2);
    }

    @Test
    void lateDataFillsRepeatsConflictsOrReplaces() {
        rig.send(revising("all"));
        sendHours(0, 4, "a");
        rig.send(Rig.reading("n", 1, "b", 5));
        assertThat(x(1, 1)).as("before the flush").isNaN();
        assertThat(rig.status("n").getPending()).isEqualTo(1);
        rig.send(FLUSH);
        assertThat(counts()).containsExactly(5L, 0L, 0L, 0L, 1L);

        rig.send(Rig.reading("n", 1, "b", 5), replacing(2, "a", 2), Rig.reading("n", 1, "a", 9), FLUSH);
        assertThat(counts()).as("nothing has changed").containsExactly(5L, 2L, 0L, 1L, 1L);
        assertThat(rig.reasons()).containsExactly("CONFLICT");
        assertThat(rig.letters.get(0).getMessage()).contains("'a, x'", "the value 1.0", "gives 9.0", "--replace");

        rig.send(replacing(1, "a", 8), replacing(1, "a", 9), replacing(2, "a", Double.NaN), FLUSH);
        assertThat(List.of(x(1, 0), x(1, 1), x(2, 0))).containsExactly(9.0, 5.0, Double.NaN);
        assertThat(counts()).containsExactly(5L, 2L, 3L, 1L, 2L);
        assertThat(rig.ask(Records.query("", "n")).getRevision()).isEqualTo(2);
    }

    @Test
    void samplesWithinAStepAreAveragedAndTheirRepeatIsNoConflict() {
        rig.send(revising("all"));
        sendHours(0, 4, "a");
        for (int round = 0; round < 2; round++) {
            rig.send(Rig.reading("n", 1, "b", 1), Rig.reading("n", 1.25, "b", 2), Rig.reading("n", 1.5, "b", 6), FLUSH);
        }
        assertThat(x(1, 1)).isEqualTo(3);
        assertThat(counts()).containsExactly(7L, 3L, 0L, 0L, 1L);
        rig.send(replacing(1, "b", 10), replacing(1.5, "b", 20), FLUSH);
        assertThat(x(1, 1)).isEqualTo(15);
    }

    @Test
    void anOpenStepTakesReplacementsAndWithdrawalsWithoutRevise() {
        Definition definition = Rig.hourly("n");
        definition.setLateness("9h");
        rig.send(definition);
        IntStream.range(0, 4).forEach(hour -> rig.send(Rig.reading("n", hour, "a", 1), Rig.reading("n", hour, "b", 2)));
        rig.send(replacing(0, "a", 5), replacing(0, "a", 6));
        rig.restart();
        rig.send(replacing(0, "a", 5), Rig.reading("n", 0, "a", 5), Rig.reading("n", 0, "a", 1));
        rig.send(withdrawal(1, 3, "b"), withdrawal(3, 4, null));
        rig.restart();
        rig.send(Rig.reading("n", 2, "b", 2), FLUSH);
        assertThat(List.of(x(0, 0), x(0, 1), x(1, 1), x(2, 1))).containsExactly(5.0, 2.0, Double.NaN, 2.0);
        assertThat(rig.status("n").getSlices()).isEqualTo(3);
        assertThat(rig.reasons()).containsExactly("CONFLICT");
        assertThat(counts()).containsExactly(11L, 1L, 3L, 1L, 0L);
    }

    @Test
    void aWithdrawnStepFarAheadStopsClosingTheOthers() {
        rig.send(revising("all"));
        sendHours(0, 4, "a", "b");
        sendHours(900, 901, "a");
        rig.send(withdrawal(800, 1_000, null));
        rig.send(Rig.reading("n", 4, "a", 1), Rig.reading("n", 5, "a", 1));
        assertThat(rig.status("n"))
                .extracting(NetworkStatus::getSlices, NetworkStatus::getOpenSteps, NetworkStatus::getPending)
                .containsExactly(5L, 1, 0L);

        rig.send(withdrawal(0, 9, null));
        assertThat(rig.ask(Records.query("", "n")).getStatus()).isEqualTo(Status.EMPTY);
        sendHours(1, 3, "a", "b");
        assertThat(x(1, 1)).isEqualTo(4);
    }

    @Test
    void aClockAheadOfTheSendersStillWaitsToBeSeconded() {
        rig.now = Rig.START + 4 * Rig.HOUR;
        rig.send(revising("all"));
        sendHours(0, 4, "a", "b");
        sendHours(9, 10, "a");
        assertThat(rig.reasons()).containsExactly("FUTURE");
    }

    @Test
    void badWithdrawalsNameTheirFault() {
        rig.send(revising("all"));
        sendHours(0, 4, "a", "b");
        rig.send(
                withdrawal(3, 1, null),
                withdrawal(0, 2, "c"),
                new Withdrawal("n", new WithdrawnCells()),
                new Withdrawal("n", new WithdrawnCells("soon", null, null)));
        assertThat(rig.reasons()).containsExactly("UNREADABLE", "UNKNOWN_LABEL", "UNREADABLE", "UNREADABLE");
        rig.send(withdrawal(50, 60, null), withdrawal(-9, -2, "a"), revising("some"));
        assertThat(rig.letters.get(4).getMessage()).contains("revise must be all");
        assertThat(counts()).containsExactly(8L, 2L, 0L, 4L, 0L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"24", "1d"})
    void reviseReachesOnlySoFarBack(String reach) {
        rig.send(revising(reach));
        sendHours(0, 100, "a");
        rig.send(Rig.reading("n", 75, "b", 1), Rig.reading("n", 76, "b", 1), withdrawal(70, 80, "a"), FLUSH);
        assertThat(rig.letters)
                .extracting(DeadLetter::getMessage)
                .hasSize(2)
                .allMatch(message -> message.contains("reaches back only " + reach));
        assertThat(List.of(x(75, 1), x(76, 1), x(78, 0))).containsExactly(Double.NaN, 1.0, 78.0);
    }

    @Test
    void aTrickleIsAppliedInOneReplayWithNoFlush() {
        rig.send(revising("all"));
        sendHours(0, 50, "a");
        for (int hour = 0; hour < 4; hour++) {
            rig.send(Rig.reading("n", hour, "b", 1));
            rig.pass(2_000);
        }
        assertThat(rig.status("n").getRevision()).isZero();
        rig.restart();
        rig.pass(3_000);
        assertThat(counts()).containsExactly(54L, 0L, 0L, 0L, 1L);
    }

    @Test
    void reviseIsNotAdvisedWhereItWouldNotHelp() {
        Definition definition = Rig.hourly("n");
        definition.setRetention(new Retention("10", null));
        rig.send(definition);
        sendHours(0, 600, "a");
        rig.send(Rig.reading("n", 1, "b", 1), withdrawal(0, 9, null));
        assertThat(rig.letters)
                .extracting(DeadLetter::getMessage)
                .hasSize(2)
                .allMatch(message -> message.contains("retention") && !message.contains("--revise"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1_030, 1_100, 1_290})
    void underRetentionEachWholeSliceIsRevisedExactlyAndAnOlderOneIsLate(int hours) {
        Definition definition = revising("all");
        definition.setRetention(new Retention("300", "700"));
        definition.setStoredRanks(List.of(2, 2, 2));
        Rig inOrder = new Rig();
        inOrder.send(definition);
        rig.send(definition);
        Random random = new Random(hours);
        List<Reading> late = new ArrayList<>();
        for (int hour = 0; hour < hours; hour++) {
            Reading a = Rig.reading("n", hour, "a", Math.sin(hour / 5.0) + random.nextDouble());
            Reading b = Rig.reading("n", hour, "b", Math.sin(hour / 5.0) + random.nextDouble());
            boolean gap = hour % 7 == 0;
            inOrder.send(gap ? new Reading[] {a} : new Reading[] {a, b});
            rig.send(a);
            if (!gap) {
                (hour >= hours - 299 ? (Consumer<Reading>) late::add : (Consumer<Reading>) rig::send).accept(b);
            }
        }
        inOrder.send(FLUSH);
        rig.send(FLUSH);
        late.forEach(rig::send);
        rig.send(FLUSH);
        assertThat(rig.letters).isEmpty();
        Compared.assertSame(rig, inOrder, "n", "after retention");

        rig.send(
                Rig.reading("n", hours - 650, "b", 1),
                Rig.reading("n", 0, "b", 1),
                withdrawal(hours - 650, hours, "a"),
                FLUSH);
        assertThat(rig.reasons()).containsExactly("LATE", "LATE", "LATE");
        assertThat(rig.letters)
                .allMatch(letter -> letter.getMessage().contains("retention has dropped the slices before"));
    }

    private static final int[] WIDE = {160, 120};

    private static Slice wideSlice(int hour, long seed, boolean replace) {
        float[] values = new float[WIDE[0] * WIDE[1]];
        Random random = new Random(seed);
        IntStream.range(0, values.length)
                .forEach(cell -> values[cell] = (float) (Math.sin(cell % 120 + hour) + random.nextDouble()));
        Slice slice = Records.slice("n", Rig.START + hour * Rig.HOUR, WIDE, values);
        slice.setReplace(replace);
        return slice;
    }

    private static Slice withGap(Slice slice) {
        slice.getValues().order(ByteOrder.LITTLE_ENDIAN).putFloat(8, Float.NaN);
        return slice;
    }

    private static Definition wide(boolean exact) {
        return Definition.newBuilder(Records.definition("n", WIDE))
                .setStep("1h")
                .setRevise("all")
                .setExactSlices(exact)
                .setStoredRanks(List.of(4, 4, 4))
                .build();
    }

    @Test
    void aCompressedNetworkReplacesWholeSlicesAndRefusesAllElse() {
        Rig inOrder = new Rig();
        inOrder.send(wide(false));
        rig.send(wide(false));
        for (int hour = 0; hour < 70; hour++) {
            inOrder.send(wideSlice(hour, hour, false));
            rig.send(hour == 5 ? withGap(wideSlice(hour, -1, false)) : wideSlice(hour, hour == 41 ? -1 : hour, false));
        }
        inOrder.send(FLUSH);
        rig.send(FLUSH, wideSlice(41, 41, true), wideSlice(5, 5, true), FLUSH);
        for (long[] range : new long[][] {{0, 70}, {3, 67}, {32, 48}}) {
            Query query = Records.query("", "n", range[0], range[1]);
            query.setScores(true);
            assertThat(Arrays.equals(Compared.bytes(rig.ask(query)), Compared.bytes(inOrder.ask(query))))
                    .isTrue();
        }

        rig.send(
                wideSlice(7, 0, false),
                withGap(wideSlice(7, 0, true)),
                wideSlice(-1, 0, true),
                withdrawal(0, 2, null),
                FLUSH,
                wide(true));
        assertThat(rig.reasons()).containsExactly("LATE", "LATE", "LATE", "LATE", "BAD_DEFINITION");
        assertThat(rig.letters.subList(0, 4))
                .allMatch(letter -> letter.getMessage().contains("compression")
                        && letter.getMessage().contains("exactSlices"));
        assertThat(counts()).containsExactly(70L, 0L, 2L, 4L, 1L);
    }

    @Test
    void exactSlicesLetsAWideNetworkTakeAnyRevision() {
        Rig inOrder = new Rig();
        inOrder.send(wide(true));
        rig.send(wide(true));
        IntStream.range(0, 20).forEach(hour -> inOrder.send(withGap(wideSlice(hour, hour, false))));
        IntStream.range(0, 20).map(hour -> 19 - hour).forEach(hour -> rig.send(withGap(wideSlice(hour, hour, false))));
        inOrder.send(FLUSH);
        rig.send(FLUSH);
        Compared.assertSame(rig, inOrder, "n", "wide");
    }

    private static Query standing(String id, long every, Consumer<Query> range) {
        Query query = Records.query(id, "n");
        query.setEvery(every);
        range.accept(query);
        return query;
    }

    private List<String> takeAnswers() {
        List<String> answers = rig.answers.stream()
                .map(answer -> "%s %d..%d r%d"
                        .formatted(answer.getId(), answer.getFromIndex(), answer.getToIndex(), answer.getRevision()))
                .sorted()
                .toList();
        rig.answers.clear();
        return answers;
    }

    @Test
    void aStandingQueryAnswersAgainWhenItsRangeIsRevisedAndKeepsItsPace() {
        rig.send(revising("all"));
        sendHours(0, 50, "a", "b");
        rig.send(
                standing("early", 10, query -> query.setToIndex(20L)),
                standing("last", 10, query -> query.setLast(5L)));
        sendHours(50, 53, "a", "b");
        assertThat(takeAnswers()).containsExactly("early 0..20 r0", "last 45..50 r0");

        rig.send(replacing(10, "a", 99), FLUSH);
        assertThat(takeAnswers()).containsExactly("early 0..20 r1");
        rig.send(replacing(30, "a", 99), FLUSH);
        assertThat(takeAnswers()).isEmpty();
        rig.send(replacing(51, "a", 99), FLUSH);
        assertThat(takeAnswers()).containsExactly("last 48..53 r3");

        sendHours(-100, 0, "a", "b");
        assertThat(takeAnswers()).as("one answer for a backfill").containsExactly("early 0..20 r4", "last 148..153 r4");
        sendHours(53, 61, "a", "b");
        assertThat(takeAnswers()).containsExactly("early 0..20 r4", "last 155..160 r4");
    }

    @Test
    void aQueryWaitsForAReplayAndAReplayForAnAnswerThatIsDue() {
        rig.send(revising("all"), Rig.hourly("other"));
        sendHours(0, 2_000, "a");
        Query query = Records.query("before", "n");
        query.setScores(true);
        query.setWait("0s");
        byte[] before = Compared.bytes(rig.ask(query));
        IntStream.range(0, 2_000).forEach(hour -> rig.offer(Inbound.of(Rig.reading("n", hour, "b", hour))));
        rig.offer(Inbound.of(query));
        // After a restore, a due query starts only at the first tick.
        rig.restart();
        rig.send(FLUSH);
        rig.engine.tick(true);
        while (rig.answers.isEmpty()) {
            assertThat(rig.workers.runNext()).isTrue();
        }
        assertThat(Compared.bytes(rig.answers.remove(0))).isEqualTo(before);
        while (rig.stores.get("n").entry(Keys.REPLAY) == null) {
            assertThat(rig.workers.runNext()).isTrue();
            rig.save();
        }

        // More than queriesPerNetwork wait, and a step closes behind the replay.
        IntStream.range(0, 9).forEach(_each -> rig.offer(Inbound.of(query)));
        rig.offer(Inbound.of(Records.query("other", "other", QueryKind.STATUS)));
        rig.offer(Inbound.of(Rig.reading("n", 2_000, "a", 1)));
        rig.offer(Inbound.of(FLUSH));
        assertThat(rig.answers).extracting(Answer::getId).containsExactly("other");
        rig.restart();
        rig.pass(100);
        assertThat(rig.answers.subList(1, rig.answers.size())).hasSize(9).allSatisfy(answer -> {
            assertThat(answer.getRevision()).isEqualTo(1);
            assertThat(answer.getObservedShare()).isEqualTo(8_002.0 / 8_004);
        });
    }

    @Test
    void aReplayThatFailsLosesNothingAndIsTriedAgain() {
        rig.send(revising("all"));
        sendHours(0, 600, "a", "b");
        rig.offer(Inbound.of(replacing(300, "a", 7)));
        rig.offer(Inbound.of(FLUSH));
        rig.workers.runNext();
        rig.fault = new OutOfMemoryError("full");
        assertThat(rig.ask(Records.query("", "n")).getMessage()).contains("being revised", "full");
        rig.fault = null;
        rig.pass(6_000);
        assertThat(List.of(x(300, 0), x(599, 1))).containsExactly(7.0, 1_198.0);
        assertThat(rig.letters).isEmpty();
    }

    @Test
    void aDeleteInMidReplayLeavesNothing() {
        rig.send(revising("all"));
        sendHours(0, 2_000, "a");
        IntStream.range(-900, 0).forEach(hour -> rig.offer(Inbound.of(Rig.reading("n", hour, "b", 1))));
        rig.offer(Inbound.of(FLUSH));
        while (rig.stores.get("n").entry(Keys.setAside(0)) == null) {
            assertThat(rig.workers.runNext()).isTrue();
        }
        rig.offer(Inbound.of(Rig.reading("n", 3, "b", 1)));
        rig.save();
        assertThat(rig.stores.get("n").entry(Keys.REPLAY)).isNotNull();
        rig.send(Rig.delete("n"));
        assertThat(rig.bytes("n")).isZero();
        assertThat(rig.reasons()).containsExactly("UNKNOWN_NETWORK");
    }

    @Test
    void anAlertEndsIfTheReplayNoLongerFollowsIt() {
        rig.send(revising("all"));
        sendHours(0, 100, "a", "b");
        sendHours(100, 200, "a");
        Definition quiet = revising("all");
        quiet.setSensitivity(0.0);
        rig.send(quiet, replacing(150, "a", 1), FLUSH);
        assertThat(rig.ask(Records.query("", "n", QueryKind.ALERTS)).getAlerts())
                .isNotEmpty()
                .noneMatch(io.tucket.avro.Alert::getOngoing);
    }

    @Test
    void aScalingThatNoLongerFitsIsNamedWithItsCure() {
        Definition definition = revising("all");
        definition.setScaling(new Scaling(List.of(10.0, 1.0), List.of(10.0, 1.0)));
        rig.send(definition);
        sendHours(0, 30, "a", "b");
        assertThat(rig.status("n").getWarnings()).isEmpty();
        sendHours(30, 100, "a", "b");
        rig.restart();
        assertThat(rig.status("n").getWarnings())
                .singleElement()
                .asString()
                .contains("'x' spreads", "--scale standard")
                .doesNotContain("'y'");
        rig.send(withdrawal(30, 100, null));
        assertThat(rig.status("n").getWarnings()).isEmpty();
    }
}
