package io.tucket.engine;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Retention;
import io.tucket.avro.Scaling;
import io.tucket.avro.Status;
import io.tucket.core.Samples;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadingsTest {
    private final Rig rig = new Rig();

    private static Query readings() {
        return Records.query("q", "n", QueryKind.READINGS);
    }

    /** Station b misses the second hour, and c never reports. */
    private void threeHours() {
        rig.send(Definition.newBuilder(Rig.hourly("n", "a", "b", "c"))
                .setFill(FillRule.LAST)
                .setScaling(new Scaling(List.of(79.3, 0.0), List.of(80.1, 3.0)))
                .build());
        rig.send(Rig.reading("n", 0, "a", 65), Rig.reading("n", 0, "b", 1012.3), Rig.reading("n", 1, "a", 0));
        rig.send(Rig.reading("n", 2, "a", -0.25), Rig.reading("n", 2, "b", 79.3), new Flush("n"));
    }

    @Test
    void readingsComeBackAsTheyWereSentWithFillsMarked() {
        threeHours();
        Query query = readings();
        query.setSelect(Map.of("station", List.of("c", "b", "a", "b"), "feature", List.of("x")));
        Answer answer = rig.ask(query);

        assertThat(answer.getModes()).containsExactly("station", "feature");
        assertThat(answer.getReadings().getLabels()).containsExactly(List.of("a", "b", "c"), List.of("x"));
        assertThat(answer.getReadings().getTimes())
                .containsExactly("2020-09-13T12:00:00Z", "2020-09-13T13:00:00Z", "2020-09-13T14:00:00Z");
        assertThat(answer.getReadings().getValues().getShape()).containsExactly(3, 3, 1);
        assertThat(Numbers.doubles(answer.getReadings().getValues()))
                .containsExactly(65, 1012.3, Double.NaN, 0, 1012.3, Double.NaN, -0.25, 79.3, Double.NaN);
        assertThat(Numbers.doubles(answer.getReadings().getObserved())).containsExactly(1, 1, 0, 1, 0, 0, 1, 1, 0);
        assertThat(answer.getWarnings()).singleElement().asString().contains("no data", "'c'");
    }

    @Test
    void aSensorHasValuesFromTheRangeOnThatHoldsItsFirstReading() {
        int[] shape = {2, 1};
        rig.send(Records.definition("n", shape));
        IntStream.range(0, 600)
                .forEach(index -> rig.append("n", shape, List.of(new float[] {3, index == 300 ? 5 : NaN})));
        for (int end : new int[] {1, 256, 257, 300, 301, 512, 600}) {
            Query query = Records.query("q", "n", end - 1, end);
            query.setKind(QueryKind.READINGS);
            assertThat(Numbers.doubles(rig.ask(query).getReadings().getValues()))
                    .as("slice %d", end - 1)
                    .containsExactly(3, end > 300 ? 5 : Double.NaN);
        }
    }

    @Test
    void whatCannotBeAnsweredIsInvalidWithItsCause() {
        threeHours();
        Map<Map<String, List<String>>, String> causes = Map.of(
                Map.of("site", List.of("a")), "the modes are [station, feature]",
                Map.of("station", List.of("z")), "has no label 'z'",
                Map.of("station", List.of()), "names no label");
        causes.forEach((select, cause) -> {
            Query query = readings();
            query.setSelect(select);
            Answer answer = rig.ask(query);
            assertThat(answer.getStatus()).isEqualTo(Status.INVALID);
            assertThat(answer.getMessage()).contains(cause);
        });
        Query decomposition = Records.query("q", "n");
        decomposition.setBothSides(true);
        assertThat(rig.ask(decomposition).getMessage()).contains("only a readings query");
    }

    @Test
    void valuesThatAreRebuiltAreSaidToBeApproximate() {
        int[] shape = {6, 4};
        rig.send(Definition.newBuilder(Records.definition("n", shape))
                .setRetention(new Retention("32", null))
                .build());
        rig.append("n", shape, Samples.waves(1, 512, 24));
        assertThat(rig.ask(readings()).getWarnings()).singleElement().asString().contains("approximate");
        Query newest = readings();
        newest.setLast(10L);
        assertThat(rig.ask(newest).getWarnings()).isEmpty();
    }

    /** Halfway between its two ends, a random walk has half the variance that it has as far from one end alone. */
    @Test
    void bothSidesOfAGapGiveABetterFill() {
        int[] shape = {4, 3};
        Random random = new Random(2);
        List<float[]> truth = new ArrayList<>(List.of(new float[12]));
        rig.send(Records.definition("n", shape));
        for (int index = 0; index < 600; index++) {
            float[] slice = Samples.gaussian(random, 12, 1);
            IntStream.range(0, 12).forEach(cell -> slice[cell] += truth.get(truth.size() - 1)[cell]);
            truth.add(slice.clone());
            random.ints(5, 0, 12).forEach(cell -> slice[cell] = NaN);
            rig.append("n", shape, List.of(slice));
        }
        double[] errors = new double[2];
        for (int sides = 0; sides < 2; sides++) {
            Query query = Records.query("q", "n", 200, 500);
            query.setKind(QueryKind.READINGS);
            query.setBothSides(sides == 1);
            Answer answer = rig.ask(query);
            double[] values = Numbers.doubles(answer.getReadings().getValues());
            double[] observed = Numbers.doubles(answer.getReadings().getObserved());
            for (int at = 0; at < values.length; at++) {
                float miss = (float) values[at] - truth.get(201 + at / 12)[at % 12];
                assertThat(miss * observed[at]).isZero();
                errors[sides] += miss * miss;
            }
        }
        assertThat(errors[1] / errors[0]).isLessThan(0.6);
    }
}
