package io.tucket.engine;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Query;
import io.tucket.avro.Range;
import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.avro.Status;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AnswerJoiner;
import io.tucket.protocol.codec.AnswerParts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The findings and warnings for rows and sensors with little or no data. They hold under any rule for filling. */
class MissingRowsTest {
    private static final int SLICES = 60;
    private static final int[] SHAPE = {8, 3};

    private final Rig rig = new Rig();
    private final float[][] slices = new float[SLICES][24];

    private interface Cells {
        boolean has(int t, int station, int feature);
    }

    /** Even and odd stations follow two different curves, with a little noise. */
    MissingRowsTest() {
        Random random = new Random(1);
        for (int t = 0; t < SLICES; t++) {
            for (int cell = 0; cell < 24; cell++) {
                double curve = cell / 3 % 2 == 0 ? Math.sin(t) : Math.cos(t);
                slices[t][cell] = (float) (10 * curve * (1 + cell % 3) + 0.1 * random.nextGaussian());
            }
        }
    }

    private void add(double amount, Cells cells) {
        for (int t = 0; t < SLICES; t++) {
            for (int cell = 0; cell < 24; cell++) {
                slices[t][cell] += cells.has(t, cell / 3, cell % 3) ? (float) amount : 0;
            }
        }
    }

    private void sendWithout(Cells missing) {
        add(NaN, missing);
        rig.send(Records.definition("n", SHAPE));
        rig.append("n", SHAPE, List.of(slices));
    }

    private Answer findings(long from, long to, int clusters, Range other) {
        Query query = Records.query("q", "n", from, to);
        query.setRanks(List.of(2, 2, 1));
        query.setClusters(clusters);
        query.setScores(true);
        query.setReconstruct(Map.of());
        query.setCompareTo(other);
        Answer answer = rig.ask(query);
        assertThat(answer.getStatus()).as(answer.getMessage()).isEqualTo(Status.OK);
        return answer;
    }

    private Answer findings() {
        return findings(0, SLICES, 2, null);
    }

    private static List<Integer> nanAt(List<Double> values) {
        return IntStream.range(0, values.size())
                .filter(at -> values.get(at).isNaN())
                .boxed()
                .toList();
    }

    @Test
    void completeDataWithNoClockGetsNoWarning() {
        sendWithout((_t, _station, _feature) -> false);
        Answer answer = findings();
        assertThat(answer.getCoverage()).isEqualTo(1);
        assertThat(answer.getWarnings()).isEmpty();
        assertThat(answer.getFactors().get(1).getClusters()).containsExactly(0, 1, 0, 1, 0, 1, 0, 1);
    }

    @Test
    void rowsWithNoDataGetNoFindings() {
        sendWithout((t, station, feature) -> station == 0 || feature == 1 || t == 7 || t == 9);
        Answer answer = findings();
        List<Factor> factors = answer.getFactors();
        assertThat(factors.get(1).getClusters()).containsExactly(-1, 0, 1, 0, 1, 0, 1, 0);
        List<List<Integer>> blank = List.of(List.of(7, 9), List.of(0), List.of(1));
        assertThat(factors.stream().map(factor -> nanAt(factor.getResiduals()))).isEqualTo(blank);
        assertThat(factors.stream().map(factor -> nanAt(factor.getLeverages()))).isEqualTo(blank);
        assertThat(nanAt(Numbers.list(Numbers.doubles(answer.getReconstruction().getValues()))))
                .isEqualTo(IntStream.range(0, SLICES * 24)
                        .filter(at -> at % 24 < 3 || at % 3 == 1)
                        .boxed()
                        .toList());
        assertThat(answer.getWarnings())
                .containsExactly(
                        "no cell was observed in 2 of the range's 60 slices",
                        "1 row of 'mode1' has no data in the range: '0'",
                        "1 row of 'mode2' has no data in the range: '1'");

        Query chosen = Records.query("q", "n", 0, 1);
        chosen.setReconstruct(Map.of("mode1", List.of("3", "0"), "mode2", List.of("1", "2")));
        assertThat(nanAt(Numbers.list(
                        Numbers.doubles(rig.ask(chosen).getReconstruction().getValues()))))
                .containsExactly(0, 2, 3);
    }

    @Test
    void theFillsOfALoudRowTakeNoComponentFromTheOthers() {
        // The loud row's pattern is a constant, along which the others would part by their levels.
        add(500, (_t, station, _feature) -> station == 0);
        add(3, (_t, station, _feature) -> station < 4);
        sendWithout((t, station, _feature) -> station == 0 && t >= 30);
        Query query = Records.query("q", "n", 30, SLICES);
        query.setRanks(List.of(1, 1, 1));
        query.setClusters(2);
        Factor stations = rig.ask(query).getFactors().get(1);
        assertThat(Numbers.floats(stations.getValues())[0]).isGreaterThan(0.99f);
        assertThat(stations.getClusters()).containsExactly(-1, 0, 1, 0, 1, 0, 1, 0);
    }

    @Test
    void thereAreNoMoreClustersThanRowsWithData() {
        sendWithout((_t, station, _feature) -> station > 1);
        Answer answer = findings(0, SLICES, 8, null);
        assertThat(answer.getFactors().get(1).getClusters()).containsExactly(0, 1, -1, -1, -1, -1, -1, -1);
        assertThat(answer.getWarnings())
                .contains("6 rows of 'mode1' have no data in the range: '2', '3', '4', '5', '6' and 1 more");
    }

    @Test
    void theThinnestRowsAreNamedFirst() {
        sendWithout((t, station, _feature) ->
                (station == 2 && t >= 29) || (station == 5 && t >= 6) || (station == 6 && t >= 30));
        assertThat(findings().getWarnings())
                .containsExactly("2 rows of 'mode1' have under half of their cells observed: '5' (10.0%), '2' (48.3%)");
    }

    @Test
    void aRowIsComparedOnlyIfItHasDataInBothRanges() {
        sendWithout((t, station, _feature) -> station == (t < 30 ? 0 : 3));
        Answer answer = findings(0, 30, 2, new Range(null, null, 30L, 60L, null));
        ModeComparison stations = answer.getComparison().getModes().get(0);
        assertThat(nanAt(stations.getMovement())).containsExactly(0, 3);
        assertThat(stations.getMovedMost()).isEmpty();
        assertThat(answer.getFactors().get(1).getClusters()).containsExactly(-1, 0, 1, 0, 1, 0, 1, 0);
        assertThat(answer.getComparison().getClusters()).containsExactly(1, 0, 1, -1, 1, 0, 1, 0);
        assertThat(answer.getWarnings())
                .containsExactly(
                        "1 row of 'mode1' has no data in the range: '0'",
                        "in compareTo, 1 row of 'mode1' has no data in the range: '3'");
    }

    @Test
    void aRangeWithNoObservedCellHasNoFindingsAtAll() {
        sendWithout((t, _station, _feature) -> t >= 50);
        Answer answer = findings(50, SLICES, 2, new Range(null, null, 0L, 50L, null));
        assertThat(answer.getFactors().get(1).getClusters()).containsOnly(-1);
        assertThat(answer.getFactors())
                .allMatch(factor -> factor.getResiduals().stream().allMatch(x -> x.isNaN()));
        assertThat(answer.getSensors()).isNull();
        assertThat(answer.getComparison().getModes())
                .allMatch(mode -> mode.getMovedMost().isEmpty());
        assertThat(answer.getWarnings()).containsExactly("no cell in the range was observed, so every value is filled");
    }

    @Test
    void eachSensorsResidualIsThatOfItsObservedCells() {
        add(2, (t, station, feature) -> station == 4 && feature == 2 && t % 2 == 0);
        sendWithout((t, station, feature) -> (station == 1 && feature == 0) || (station == 4 && t % 4 == 1));
        Answer answer = findings();
        double[] model = Numbers.doubles(answer.getReconstruction().getValues());
        double[] direct = IntStream.range(0, 24)
                .mapToDouble(cell -> Math.sqrt(IntStream.range(0, SLICES)
                        .filter(t -> !Float.isNaN(slices[t][cell]))
                        .mapToDouble(t -> Math.pow(slices[t][cell] - model[24 * t + cell], 2))
                        .average()
                        .orElse(NaN)))
                .toArray();
        SensorScores sensors = answer.getSensors();
        double[] residuals = Numbers.doubles(sensors.getResiduals());
        assertThat(sensors.getResiduals().getShape()).containsExactly(8, 3);
        assertThat(nanAt(Numbers.list(residuals))).containsExactly(3);
        IntStream.range(0, 24)
                .filter(cell -> cell != 3)
                .forEach(cell -> assertThat(residuals[cell]).isCloseTo(direct[cell], within(1e-4)));
        assertThat(Arrays.copyOfRange(Numbers.doubles(sensors.getObservedShares()), 11, 13))
                .containsExactly(1, 0.75);
        Arrays.sort(direct);
        assertThat(sensors.getMedianResidual()).isCloseTo(direct[11], within(1e-4));
        assertThat(sensors.getWorst())
                .hasSize(10)
                .isSortedAccordingTo(Comparator.comparingDouble(sensor -> -sensor.getResidual()));
        SensorScore worst = sensors.getWorst().get(0);
        assertThat(worst.getLabels()).containsExactly("4", "2");
        assertThat(worst.getResidual()).isCloseTo(direct[22], within(1e-4));
        assertThat(worst.getObservedShare()).isEqualTo(0.75);
    }

    /** The worst sensors, when one is always off by 3 and another was read once, and then off by this much. */
    private List<List<String>> worstWithOneReadingOffBy(double amount) {
        add(3, (_t, station, feature) -> station == 4 && feature == 2);
        add(amount, (_t, station, feature) -> station == 1 && feature == 0);
        sendWithout((t, station, feature) -> station == 1 && feature == 0 && t != SLICES - 1);
        SensorScores sensors = findings().getSensors();
        assertThat(Numbers.doubles(sensors.getResiduals())[3]).isGreaterThan(3.1);
        return sensors.getWorst().stream().map(SensorScore::getLabels).toList();
    }

    @Test
    void oneUnluckyReadingDoesNotMakeASensorTheWorst() {
        assertThat(worstWithOneReadingOffBy(-6)).startsWith(List.of("4", "2")).doesNotContain(List.of("1", "0"));
    }

    @Test
    void oneReadingFarOffDoes() {
        assertThat(worstWithOneReadingOffBy(40)).startsWith(List.of("1", "0"), List.of("4", "2"));
    }

    @Test
    void aVeryWideSliceGetsOnlyItsWorstSensors() {
        int[] shape = {257, 256};
        rig.send(Records.definition("wide", shape));
        float[] slice = new float[257 * 256];
        Arrays.fill(slice, 1);
        slice[256 * 200 + 7] = 5;
        rig.append("wide", shape, List.of(slice));
        Query query = Records.query("q", "wide");
        query.setRanks(List.of(1, 1, 1));
        query.setScores(true);
        SensorScores sensors = rig.ask(query).getSensors();
        assertThat(sensors.getWorst().get(0).getLabels()).containsExactly("200", "7");
        assertThat(sensors.getResiduals()).isNull();
        assertThat(sensors.getObservedShares()).isNull();
    }

    @Test
    void missingFindingsSurviveTheFirstFormatAndItsExtraFields() {
        sendWithout((t, station, _feature) -> station == 0 || t >= 50);
        for (long from : new long[] {0, 50}) {
            Answer answer = findings(from, SLICES, 2, new Range(null, null, 0L, 30L, null));
            AnswerJoiner joiner = new AnswerJoiner();
            assertThat(AnswerParts.cut(answer, AnswerParts.MIN_PART_BYTES).stream()
                            .flatMap(part -> joiner.add(part).stream()))
                    .containsExactly(answer);
        }
    }
}
