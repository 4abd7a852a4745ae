package io.tucket.engine;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Retention;
import io.tucket.core.Samples;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Records;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which rule fills a network's gaps, what it may learn from, and how its state is kept. */
class TrackedFillTest {
    private static final int[] SHAPE = {6, 4};

    private final Rig rig = new Rig();

    private static Definition.Builder definition(String network) {
        return Definition.newBuilder(Records.definition(network, SHAPE));
    }

    private static List<float[]> withGaps(int length, int cells) {
        Random random = new Random(1);
        List<float[]> slices = Samples.waves(1, length, cells);
        slices.forEach(slice -> random.ints(cells / 8, 0, cells).forEach(cell -> slice[cell] = NaN));
        return slices;
    }

    private FillRule fill(String network) {
        return rig.status(network).getDefinition().getFill();
    }

    @Test
    void aNewNetworkIsTrackedUnlessItsDefinitionSaysOtherwise() {
        rig.send(
                definition("plain").build(),
                definition("steps").setFillSteps(3).build(),
                definition("both").setFillSteps(3).setFill(FillRule.MODEL).build(),
                definition("last").setFill(FillRule.LAST).build());
        assertThat(List.of(fill("plain"), fill("steps"), fill("both"), fill("last")))
                .containsExactly(FillRule.MODEL, FillRule.LAST, FillRule.MODEL, FillRule.LAST);

        rig.send(
                definition("last").build(), definition("plain").setFillSteps(24).build());
        assertThat(List.of(fill("plain"), fill("last"))).containsExactly(FillRule.MODEL, FillRule.LAST);
        assertThat(rig.letters).isEmpty();
    }

    @Test
    void aNetworkWhoseTrackerWouldNotFitGetsTheOldRuleUnlessItAsksForTheModel() {
        rig.heapBytes = 160 << 20;
        rig.open();
        Definition wide = Records.definition("wide", new int[] {4_000, 120});
        rig.send(wide);
        assertThat(fill("wide")).isEqualTo(FillRule.LAST);
        rig.send(Definition.newBuilder(wide).setFill(FillRule.MODEL).build());
        assertThat(rig.letters)
                .singleElement()
                .satisfies(letter -> assertThat(letter.getMessage()).contains("with fill model", "MB of heap"));
    }

    @ParameterizedTest
    @CsvSource({"6,4,300,7", "1,2,70,1", "420,80,12,5"})
    void fillsAndAlertsAreTheSameAfterRestoresAndWhateverComesLater(int rows, int columns, int length, int every) {
        int[] shape = {rows, columns};
        List<float[]> slices = withGaps(length, rows * columns);
        slices.get(length - 9)[1] = 1e30f;
        slices.get(length - 3)[0] = 9;
        Rig plain = new Rig();
        plain.send(Records.definition("n", shape));
        plain.append("n", shape, slices);
        plain.append("n", shape, slices.subList(0, 3));
        rig.send(Records.definition("n", shape));
        for (int index = 0; index < length; index++) {
            rig.append("n", shape, List.of(slices.get(index)));
            if (index % every == 0) {
                rig.restart();
            }
        }
        for (QueryKind kind : List.of(QueryKind.READINGS, QueryKind.ALERTS)) {
            Query query = Records.query("q", "n", 0, length);
            query.setKind(kind);
            Answer answer = rig.ask(query);
            assertThat(answer.equals(plain.ask(query))).as("%s are equal", kind).isTrue();
            assertThat(kind == QueryKind.READINGS ? answer.getReadings().getLabels() : answer.getAlerts())
                    .hasSizeGreaterThanOrEqualTo(length > 60 ? 1 : 0);
        }
    }

    @Test
    void aSliceThatFailsTeachesTheTrackerNothing() {
        List<float[]> slices = withGaps(60, 24);
        rig.send(definition("n").build(), definition("twin").build());
        rig.append("twin", SHAPE, slices);
        rig.append("n", SHAPE, slices.subList(0, 30));
        rig.fault = new OutOfMemoryError("test");
        rig.append("n", SHAPE, slices.subList(0, 1));
        rig.fault = null;
        rig.append("n", SHAPE, slices.subList(30, 60));
        assertThat(rig.reasons()).containsExactly("FAILED");
        assertThat(rig.readings("n")).containsExactly(rig.readings("twin"));
    }

    @ParameterizedTest
    @CsvSource({"MODEL,0,1e30", "MODEL,5,-9999", "LAST,0,1e30", "LAST,5,-9999", "LAST,99,1e30"})
    void junkDoesNotMoveTheErrorOfALaterRange(FillRule rule, int index, float junk) {
        List<float[]> slices = Samples.waves(2, 300, 24);
        slices.subList(100, 300).forEach(slice -> slice[2] = NaN);
        rig.send(
                definition("clean").setFill(rule).build(),
                definition("junk").setFill(rule).build());
        rig.append("clean", SHAPE, slices);
        slices.get(index)[2] = junk;
        rig.append("junk", SHAPE, slices);
        double[] errors = new double[2];
        Arrays.setAll(errors, at -> {
            Query query = Records.query("q", at == 0 ? "clean" : "junk", 100, 300);
            query.setRanks(List.of(3, 4, 3));
            Answer answer = rig.ask(query);
            return answer.getRelativeError()
                    * answer.getFactors().get(0).getStrengths().get(0);
        });
        assertThat(errors[1]).isCloseTo(errors[0], within(0.05 * errors[0]));
    }

    @Test
    void aChangedRuleAppliesToLaterSlicesAndLeavesNoStateOfTheOther() {
        List<float[]> slices = Samples.waves(3, 90, 24);
        slices.subList(30, 90).forEach(slice -> slice[0] = NaN);
        slices.get(89)[1] = NaN;
        rig.send(definition("n").build());
        rig.append("n", SHAPE, slices.subList(0, 70));
        double[] before = rig.readings("n");
        rig.restart();
        rig.send(definition("n").setFill(FillRule.LAST).build());
        rig.append("n", SHAPE, slices.subList(70, 90));
        rig.save();

        assertThat(rig.readings("n")).startsWith(before);
        assertThat((float) rig.readings("n")[89 * 24 + 1]).isEqualTo(slices.get(88)[1]);
        assertThat(rig.ask(Records.query("q", "n", QueryKind.ALERTS)).getAlerts())
                .singleElement()
                .satisfies(silence -> assertThat(List.of(silence.getToIndex(), silence.getOngoing()))
                        .containsExactly(70L, false));
        assertThat(rig.stores.get("n").entry(Keys.TRACKER)).isNull();

        rig.send(definition("n").setFill(FillRule.MODEL).build());
        rig.append("n", SHAPE, slices.subList(0, 1));
        rig.save();
        assertThat(rig.stores.get("n").entry(Keys.fill(0))).isNull();
        assertThat(rig.stores.get("n").entry(Keys.TRACKER)).isNotNull();
    }

    @Test
    void retentionKeepsTheStateFlatAndADeleteLeavesNone() {
        List<float[]> slices = withGaps(512, 24);
        slices.subList(100, 200).forEach(slice -> slice[3] = NaN);
        rig.send(definition("n").setRetention(new Retention(null, "256")).build());
        long[] stored = new long[4];
        long[] counted = new long[4];
        for (int round = 0; round < 4; round++) {
            rig.append("n", SHAPE, slices);
            stored[round] = rig.bytes("n");
            counted[round] = rig.status("n").getBytes();
        }
        assertThat((double) stored[3] / (double) stored[1]).isCloseTo(1, within(0.01));
        assertThat((double) counted[3] / (double) counted[1]).isCloseTo(1, within(0.01));
        rig.send(Rig.delete("n"));
        assertThat(rig.bytes("n")).isZero();
    }

    @Test
    void rowsObservedSharesAreExactForEveryRange() {
        int[] shape = {3, 2, 4};
        List<float[]> slices = withGaps(150, 24);
        // The totals of a clean start are not stored.
        slices.subList(0, 40).forEach(slice -> Arrays.fill(slice, 1));
        rig.send(Records.definition("n", shape));
        rig.append("n", shape, slices.subList(0, 77));
        rig.restart();
        rig.append("n", shape, slices.subList(77, 150));
        for (int[] range : new int[][] {{0, 150}, {5, 129}, {32, 128}, {33, 64}, {64, 97}, {100, 101}}) {
            Query query = Records.query("q", "n", range[0], range[1]);
            query.setScores(true);
            Answer answer = rig.ask(query);
            for (int mode = 0, stride = 8; mode < 3; stride /= mode < 2 ? shape[mode + 1] : 1, mode++) {
                double[] shares = new double[shape[mode]];
                for (float[] slice : slices.subList(range[0], range[1])) {
                    for (int cell = 0; cell < 24; cell++) {
                        shares[cell / stride % shape[mode]] +=
                                Float.isNaN(slice[cell]) ? 0 : shape[mode] / 24.0 / (range[1] - range[0]);
                    }
                }
                assertThat(answer.getFactors().get(mode + 1).getObservedShares().stream()
                                .mapToDouble(share -> share)
                                .toArray())
                        .containsExactly(shares, within(1e-9));
            }
        }
    }

    @Test
    void valuesOutsideTheirRangeAreMissingAndCounted() {
        Definition valid = Definition.newBuilder(Rig.hourly("n"))
                .setFill(FillRule.LAST)
                .setValid(Map.of("x", Arrays.asList(0.0, null)))
                .build();
        rig.send(valid, Rig.reading("n", 0, "a", 4), Rig.reading("n", 0.5, "a", -200), Rig.reading("n", 0, "b", 0));
        rig.restart();
        rig.send(valid, Records.slice("n", Rig.START + Rig.HOUR, new int[] {2, 2}, new float[] {-1, -1, 7, -2}));
        rig.send(new Flush("n"), Records.slice("n", null, new int[] {2, 2}, new float[] {5, 1, -3, 1}));

        assertThat(rig.letters).isEmpty();
        assertThat(rig.readings("n")).containsExactly(4, 1, 0, 1, 4, -1, 7, -2, 5, 1, 7, 1);
        assertThat(rig.status("n").getInvalid()).isEqualTo(3);
    }

    @Test
    void badSettingsAreRefusedWithTheirCause() {
        rig.send(
                definition("a").setSensitivity(-1.0).build(),
                definition("b").setFill(FillRule.UNKNOWN).build(),
                Definition.newBuilder(Rig.hourly("c"))
                        .setValid(Map.of("z", List.of(0.0, 1.0)))
                        .build(),
                Definition.newBuilder(Rig.hourly("d"))
                        .setValid(Map.of("x", List.of(2.0, 1.0)))
                        .build());
        List<String> causes = List.of("from 0 to 10", "model or last", "the features are x, y", "the lower first");
        assertThat(rig.letters).hasSize(4);
        IntStream.range(0, 4)
                .forEach(at -> assertThat(rig.letters.get(at).getMessage()).contains(causes.get(at)));
    }
}
