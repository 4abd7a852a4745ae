package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Move;
import io.tucket.avro.Query;
import io.tucket.avro.Retention;
import io.tucket.avro.Scaling;
import io.tucket.avro.SliceRun;
import io.tucket.avro.Status;
import io.tucket.core.Samples;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Subsets, unions, calendar filters, centring, exact fits and CP, as a job answers them. */
class ChosenCellsTest {
    /** Hours 200 to 223 have no slice. */
    private static final Rig TOWN = Town.of(IntStream.range(0, 1_200).filter(hour -> hour < 200 || hour >= 224));

    private static Answer ask(String fields) {
        return TOWN.ask(Town.query(fields));
    }

    private static List<ZonedDateTime> times(Answer answer) {
        return answer.getFactors().get(0).getLabels().stream()
                .map(ZonedDateTime::parse)
                .toList();
    }

    @Test
    void allChoicesAndFindingsCombine() {
        Answer answer = ask("""
                'ranges': [{'from': '2024-03-04', 'to': '2024-03-09'}, {'from': '2024-03-18', 'to': '2024-04-02'}],
                'select': {'station': ['s9', 's1', 's5', 's2', 's8'], 'feature': ['z', 'x']}, 'weekdays': ['mon', 'Friday'],
                'hours': [7, 8, 9], 'center': true, 'exact': true, 'cp': 3, 'clusters': 3, 'scores': true,
                'reconstruct': {'station': ['s8', 's1']}, 'compareTo': {'from': '2024-04-08'}""");
        assertThat(answer.getStatus()).isEqualTo(Status.OK);
        assertThat(answer.getExact()).isTrue();
        assertThat(answer.getWarnings()).isEmpty();
        assertThat(answer.getCoverage()).isEqualTo(1);
        assertThat(answer.getRuns()).hasSize(7).startsWith(new SliceRun(7L, 10L), new SliceRun(103L, 106L));
        // The clocks were put forward on 31 March.
        assertThat(answer.getFactors().get(0).getLabels()).hasSize(21).endsWith("2024-04-01T09:00:00+02:00");
        assertThat(answer.getFactors().get(1).getLabels()).containsExactly("s1", "s2", "s5", "s8", "s9");
        assertThat(answer.getFactors().get(1).getClusters()).containsExactly(0, 0, 1, 2, 2);
        assertThat(answer.getFactors().get(1).getFirmness()).hasSize(5).contains(0.0);
        assertThat(answer.getComparison().getClusters()).containsExactly(0, 0, 1, 2, 2);
        assertThat(answer.getScaling()).isEqualTo(new Scaling(List.of(10.0, 30.0), List.of(1.0, 4.0)));
        assertThat(answer.getSensors().getMedianResidual()).isBetween(0.005, 0.03);
        assertThat(answer.getSensors().getWorst())
                .allMatch(score -> score.getLabels().toString().matches("\\[s[12589], [xz]]"));
        assertThat(answer.getCp().getRelativeError()).isLessThan(0.03);
        assertThat(answer.getCp().getComponents().get(0).getVectors())
                .extracting(vector -> vector.getShape().get(0))
                .containsExactly(21, 5, 2);

        List<float[]> slices = times(answer).stream()
                .map(time -> Town.slice((int) Duration.between(Town.START, time).toHours()))
                .toList();
        assertThat(answer.getMeans().getShape()).containsExactly(5, 2);
        assertThat(Numbers.doubles(answer.getMeans())[7])
                .isCloseTo(
                        slices.stream().mapToDouble(slice -> slice[8 * 3 + 2]).sum() / 21, within(1e-4));
        double[] readings = slices.stream()
                .flatMapToDouble(slice -> IntStream.of(24, 26, 3, 5).mapToDouble(cell -> slice[cell]))
                .toArray();
        assertThat(Numbers.doubles(answer.getReconstruction().getValues())).containsExactly(readings, within(0.3));
    }

    @Test
    void aCalendarFilterCountsCoverageAndHolesInItsOwnSteps() {
        Answer answer = ask("'weekdays': ['tue'], 'months': [3]");
        assertThat(times(answer)).hasSize(3 * 24 + 8).allMatch(time -> time.getDayOfWeek() == DayOfWeek.TUESDAY);
        assertThat(answer.getCoverage()).isEqualTo(80.0 / 96);
        assertThat(answer.getWarnings())
                .containsExactly("the range's coverage is 83.3%, as 16 of its 96 steps have no slice:"
                        + " from 2024-03-12T08:00:00+01:00 to 2024-03-13T00:00:00+01:00 (16 steps)");
        assertThat(List.of(answer.getFrom(), answer.getTo()))
                .containsExactly("2024-03-05T00:00:00+01:00", "2024-03-27T00:00:00+01:00");
    }

    @Test
    void overlapsAndEmptyRangesAreCounted() {
        Answer answer = ask("""
                'ranges': [{'fromIndex': 0, 'toIndex': 100}, {'fromIndex': 60, 'toIndex': 150},
                {'fromIndex': 90, 'toIndex': 110}, {'fromIndex': 7, 'toIndex': 7}]""");
        assertThat(answer.getWarnings())
                .containsExactly(
                        "the ranges overlap in 50 slices; each slice counts once", "1 of the 4 ranges holds no slice");
        assertThat(answer.getRuns()).isNull();
        assertThat(answer.getCore()).isEqualTo(ask("'toIndex': 150").getCore());
    }

    @Test
    void aUnionWaitsForAllOfItsRangesAndIsPartialIfOneIsMissing() {
        Rig rig = Town.of(IntStream.range(0, 30));
        Query union = Town.query("'ranges': [{'toIndex': 5}, {'fromIndex': 28, 'toIndex': 32}]");
        Answer early = rig.ask(Records.copy(union));
        assertThat(early.getStatus()).isEqualTo(Status.PARTIAL);
        assertThat(early.getMessage())
                .startsWith("1 of the 2 ranges is not wholly there; in range 2, the range runs past");
        rig.send(union);
        Town.send(rig, 30, Town.slice(30));
        assertThat(rig.answers).isEmpty();
        Town.send(rig, 31, Town.slice(31));
        assertThat(rig.answers.get(0).getRuns()).containsExactly(new SliceRun(0L, 5L), new SliceRun(28L, 32L));
    }

    @Test
    void lastTakesADurationOnTheNetworksCalendar() {
        assertThat(ask("'last': '2d'").getFrom()).isEqualTo("2024-04-21T01:00:00+02:00");
        assertThat(ask("'last': '1mo'").getFrom()).isEqualTo("2024-03-23T01:00:00+01:00");
        assertThat(times(ask("'last': '10m'"))).hasSize(1);
        assertThat(ask("'last': '1y'").getStatus()).isEqualTo(Status.PARTIAL);
        assertThat(ask("'kind': 'readings', 'last': '3h'").getReadings().getTimes())
                .hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'select': {'station': ['s12']}                    | INVALID | mode 'station' has no label 's12'
            'select': {'site': ['s1']}                        | INVALID | select names 'site', but the modes are [station, feature]
            'select': {'station': []}                         | INVALID | select names no label of 'station'
            'select': {'station': ['s1']}, 'clusters': 2      | INVALID | clusters must be from 1 to 1, not 2
            'select': {'feature': ['x']}, 'reconstruct': {'feature': ['y']} | INVALID | reconstruct names 'y', which select leaves out
            'ranges': []                                      | INVALID | ranges is empty
            'ranges': [{'last': 5}], 'last': 5                | INVALID | give either ranges or one range
            'ranges': [{'fromIndex': 9, 'toIndex': 5}]        | INVALID | the range is reversed
            'ranges': [{'to': '2020-01-01'}, {'last': 0}]     | EMPTY   | none of the 2 ranges holds a slice
            'weekdays': ['Montag']                            | INVALID | weekdays must be mon, tue
            'hours': [24]                                     | INVALID | hours must be from 0 to 23, not 24
            'months': []                                      | INVALID | months is empty
            'months': [7]                                     | EMPTY   | weekdays, hours and months keep none of the 1176 slices
            'months': [4], 'compareTo': {'toIndex': 9}        | EMPTY   | in compareTo, weekdays, hours and months keep none of the 9
            'last': 'a while'                                 | INVALID | 'a while' is not a duration
            'kind': 'readings', 'hours': [1]                  | INVALID | only a decompose query can have weekdays, hours or months
            'cp': 33                                          | INVALID | cp must be from 1 to 32
            'clusterMode': 'feature'                          | INVALID | clusterMode needs clusters
            'clusterMode': 'site', 'clusters': 2              | INVALID | clusterMode names 'site'
            'skip': true                                      | INVALID | only a standing query
            'each': 'monthly'                                 | INVALID | each must be a length such as 1d or 1mo
            'each': '1m'                                      | INVALID | each must be at least the network's step, which is 1h
            'each': '1d', 'every': 1                          | INVALID | give each or every, not both
            'each': '1d', 'months': [7]                       | EMPTY   | no period is left
            """)
    void aBadOrEmptyChoiceGetsItsCause(String fields, Status status, String message) {
        Answer answer = ask(fields);
        assertThat(answer.getStatus()).isEqualTo(status);
        assertThat(answer.getMessage()).startsWith(message);
        assertThat(answer.getFinal$()).isTrue();
    }

    @Test
    void theCountIsPickedAndAnyModeIsClustered() {
        Factor stations = ask("'toIndex': 600, 'clusters': 'auto'").getFactors().get(1);
        assertThat(stations.getClusters()).containsExactly(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2);
        assertThat(stations.getFirmness()).allMatch(firmness -> firmness > 0.9);
        assertThat(ask("'toIndex': 99, 'clusters': 'auto', 'select': {'station': ['s1', 's2', 's3']}")
                        .getWarnings())
                .singleElement()
                .asString()
                .startsWith("the rows of 'station' form no clearer groups than chance");
        List<Factor> factors = ask("'clusters': 3, 'clusterMode': 'feature'").getFactors();
        assertThat(factors.get(1).getClusters()).isNull();
        assertThat(factors.get(2).getClusters()).containsExactly(0, 1, 2);
        assertThat(ask("'last': 40, 'clusters': 2, 'clusterMode': 'time'")
                        .getFactors()
                        .get(0)
                        .getClusters())
                .hasSize(40)
                .containsOnly(0, 1);
    }

    @Test
    void aStationThatMovedSaysWhichClusterItLeftAndJoined() {
        Move move = ask("'fromIndex': 700, 'clusters': 3, 'compareTo': {'toIndex': 600}")
                .getComparison()
                .getModes()
                .get(0)
                .getMoves()
                .get(0);
        assertThat(List.of(move.getLabel(), move.getLeft(), move.getJoined())).isEqualTo(List.of("s0", 1, 0));
        assertThat(move.getSize()).isBetween(1.0, 1.5);
    }

    @Test
    void aRangeHasNotMovedFromItselfAndWhatTheRanksForceIsMarked() {
        Answer answer = ask(
                "'toIndex': 600, 'ranks': [8, 10, 1], 'exact': true, 'scores': true, 'clusters': 3, 'compareTo': {'toIndex': 600}");
        ModeComparison stations = answer.getComparison().getModes().get(0);
        assertThat(stations.getMovedMost()).isEmpty();
        assertThat(stations.getMoves()).isEmpty();
        assertThat(answer.getRanks()).containsExactly(8, 8, 1);
        assertThat(stations.getForcedAngles()).isEqualTo(4);
        assertThat(answer.getFactors()).extracting(Factor::getLeveragesForced).containsExactly(false, true, false);
    }

    @Test
    void gapsAreCountedInTheChosenCellsOnly() {
        Rig rig = Town.of(IntStream.empty());
        for (int hour = 0; hour < 100; hour++) {
            float[] slice = Town.slice(hour);
            for (int cell = 0; cell < slice.length; cell++) {
                // Station 4 is silent, and only station 0 measures z. In the first ten hours it is the only station.
                boolean gap = cell / 3 == 4 || (cell >= 3 && (cell % 3 == 2 || hour < 10));
                slice[cell] = gap ? Float.NaN : slice[cell];
            }
            Town.send(rig, hour, slice);
        }
        Query query = Town.query("'clusters': 2");
        query.setSelect(Map.of("station", Town.STATIONS.subList(1, 12)));
        Answer answer = rig.ask(query);
        assertThat(answer.getObservedShare()).isCloseTo(0.9 * 20 / 33, within(1e-9));
        assertThat(answer.getFactors().get(1).getClusters().indexOf(-1)).isEqualTo(3);
        assertThat(answer.getWarnings())
                .containsExactly(
                        "no chosen cell was observed in 10 of the range's 100 slices",
                        "1 row of 'station' has no data in the chosen cells: 's4'",
                        "1 row of 'feature' has no data in the chosen cells: 'z'");
        Answer measured = rig.ask(Town.query("'select': {'feature': ['x', 'y']}"));
        assertThat(measured.getObservedShare()).isCloseTo((1 + 0.9 * 10) / 12, within(1e-9));
    }

    @Test
    void anAnswerSaysWhatItDidWhereItsSlicesAreGone() {
        int[] shape = {376, 6};
        Rig rig = new Rig();
        rig.send(Definition.newBuilder(Records.definition("town", shape))
                .setRetention(new Retention("32", null))
                .build());
        rig.append("town", shape, Samples.lowRank(1, 256, shape, 5, 0.2));
        Answer exact = rig.ask(Town.query("'fromIndex': 100, 'exact': true"));
        assertThat(exact.getExact()).isFalse();
        assertThat(exact.getWarnings())
                .singleElement()
                .asString()
                .matches(
                        "retention has dropped \\d+ of the 156 chosen slices, so they were rebuilt .* the fit is not exact");
        Answer subset = rig.ask(Town.query("'toIndex': 100, 'select': {'mode1': ['17', '3']}, 'scores': true"));
        assertThat(subset.getFactors().get(1).getLabels()).containsExactly("3", "17");
        assertThat(subset.getWarnings()).singleElement().asString().startsWith("retention has dropped 100 of the 100");
        assertThat(rig.ask(Town.query("'last': 20, 'exact': true")).getExact()).isTrue();
        assertThat(rig.ask(Town.query("'months': [3]")).getMessage()).startsWith("the network has no clock");
    }

    @Test
    void readingSlicesCountsAgainstTheWorkBudget() {
        Rig rig = Town.of(IntStream.range(0, 1_200));
        rig.queryWork = 5;
        rig.restart();
        assertThat(rig.ask(Town.query("")).getStatus()).isEqualTo(Status.OK);
        for (String fields :
                List.of("'exact': true", "'center': true", "'select': {'station': ['s1']}", "'each': '1h'")) {
            assertThat(rig.ask(Town.query(fields)).getMessage()).contains("tucket.query.max-work allows 5ms");
        }
    }
}
