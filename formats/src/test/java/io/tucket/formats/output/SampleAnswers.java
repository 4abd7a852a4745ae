package io.tucket.formats.output;

import io.tucket.avro.Alert;
import io.tucket.avro.AlertType;
import io.tucket.avro.Answer;
import io.tucket.avro.Comparison;
import io.tucket.avro.CpComponent;
import io.tucket.avro.CpModel;
import io.tucket.avro.Factor;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Move;
import io.tucket.avro.Readings;
import io.tucket.avro.Reconstruction;
import io.tucket.avro.Scaling;
import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.avro.SliceRun;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.util.List;

/** Small answers in which no two numbers are the same, so that a number in the wrong place shows. */
final class SampleAnswers {
    private SampleAnswers() {}

    /** Slices 7 and 8 of a network with no clock, three stations and two numbered features, at ranks 1, 2 and 2. */
    static Answer plain(String id) {
        Answer answer = Answers.of(id, "city", Status.OK);
        answer.setFromIndex(7L);
        answer.setToIndex(9L);
        answer.setRelativeError(0.0625);
        answer.setCore(Numbers.array(new int[] {1, 2, 2}, new double[] {40.1, -3, 2, 1e-300}));
        answer.setFactors(List.of(
                factor("time", List.of(), List.of(41.0), 0.6f, 0.8f),
                factor("station", List.of("a", "b", "c"), List.of(39.0, 5.0), 0.1f, 0.2f, 0.3f, -0.4f, 0.5f, 0.7f),
                factor("feature", List.of(), List.of(38.0, 6.0), 0.25f, -0.75f, 0.125f, 0.375f)));
        return answer;
    }

    /** The same, with clusters and scores for the stations. */
    static Answer scored(String id) {
        Answer answer = plain(id);
        Factor stations = answer.getFactors().get(1);
        stations.setClusters(List.of(0, 2, 1));
        stations.setResiduals(List.of(1.5, 2.5, 3.5));
        stations.setLeverages(List.of(0.01, 0.02, 0.03));
        stations.setObservedShares(List.of(0.91, 0.92, 0.93));
        return answer;
    }

    /** The same, with no data for station b, and with scores for the sensors. */
    static Answer withSilentStation(String id) {
        Answer answer = scored(id);
        Factor stations = answer.getFactors().get(1);
        stations.setClusters(List.of(0, -1, 1));
        stations.setResiduals(List.of(1.5, Double.NaN, 3.5));
        stations.setLeverages(List.of(0.01, Double.NaN, 0.03));
        stations.setObservedShares(List.of(0.91, 0.0, 0.93));
        int[] shape = {3, 2};
        answer.setSensors(new SensorScores(
                List.of(new SensorScore(List.of("c", "1"), 8.0, 0.875), new SensorScore(List.of("a", "1"), 0.75, 0.5)),
                0.725,
                Numbers.array(shape, new double[] {0.625, 0.75, Double.NaN, Double.NaN, 0.7, 8}),
                Numbers.array(shape, new double[] {1, 0.5, 0, 0, 0.25, 0.875})));
        return answer;
    }

    /** Slices 7 and 11, with every finding. The stations are clustered, and the features have scores. */
    static Answer withAllFindings(String id) {
        Answer answer = withSilentStation(id);
        answer.setToIndex(12L);
        answer.setRuns(List.of(new SliceRun(7L, 8L), new SliceRun(11L, 12L)));
        answer.setRanks(List.of(1, 2, 2));
        Factor stations = answer.getFactors().get(1);
        stations.setClusters(List.of(0, 0, 1));
        stations.setFirmness(List.of(0.75, 0.05, 0.0));
        Factor features = answer.getFactors().get(2);
        features.setLabels(List.of("=PM", "NO2"));
        features.setResiduals(List.of(0.25, 0.375));
        features.setLeverages(List.of(0.98, 0.99));
        features.setLeveragesForced(true);
        int[] slice = {3, 2};
        answer.setScaling(new Scaling(
                List.of(1.0, 2.0, 3.0, 4.0, 5.0, 6.0), List.of(1.5, 2.5, 3.5, 4.5, 5.5, 6.5), List.of(3, 2)));
        answer.setMeans(Numbers.array(slice, new double[] {10, 21, Double.NaN, Double.NaN, 30, 41}));
        answer.setReconstruction(new Reconstruction(
                List.of(List.of("c"), List.of("=PM", "NO2")),
                Numbers.array(new int[] {2, 1, 2}, new double[] {17.1, 18.2, 19.3, -20.4})));
        answer.setComparison(new Comparison(
                null,
                null,
                0L,
                2L,
                0.5,
                List.of(
                        new ModeComparison(
                                "station",
                                List.of(0.0, 12.5),
                                List.of(0.1, 0.09, 0.4),
                                List.of(2, 0),
                                List.of(
                                        new Move(2, "c", 0.4, 0.69, null, null),
                                        new Move(0, "a", 0.1, 0.17, null, null),
                                        new Move(1, "b", 0.09, 0.16, 1, 0)),
                                1),
                        new ModeComparison("feature", List.of(0.0, 0.0), List.of(0.0, 0.0), List.of(), List.of(), 2)),
                List.of(0, 1, 1),
                List.of(0.0, 0.5, 0.625)));
        answer.setCp(new CpModel(0.125, List.of(component(90, 1, 0.1f), component(80, 0, -0.2f))));
        return answer;
    }

    private static CpComponent component(double weight, int cancels, float first) {
        return new CpComponent(
                weight,
                List.of(
                        Numbers.array(new int[] {2}, new float[] {first, 0.9f}),
                        Numbers.array(new int[] {3}, new float[] {0.5f, 2 * first, -0.7f}),
                        Numbers.array(new int[] {2}, new float[] {0.8f, 4 * first})),
                List.of(cancels));
    }

    /** Three days of one query with each. The second has no slice, and on the third b sits loosely in c's cluster. */
    static Answer[] periods() {
        Answer[] periods = {plain("all"), empty("all"), plain("all")};
        for (int day = 0; day < periods.length; day++) {
            periods[day].setFrom("2026-01-0" + (day + 1) + "T00:00:00Z");
            periods[day].setSequence((long) day);
            periods[day].setFinal$(day == periods.length - 1);
        }
        periods[0].getFactors().get(1).setClusters(List.of(0, 0, 1));
        periods[2].getFactors().get(1).setClusters(List.of(0, 1, 1));
        periods[2].getFactors().get(1).setFirmness(List.of(0.0, 0.05, 0.5));
        return periods;
    }

    /** One slice of two stations. Of b's cells, one was filled and one has never been read. */
    static Answer readings(String id, long index) {
        Answer answer = Answers.of(id, "city", Status.OK);
        answer.setFromIndex(index);
        answer.setToIndex(index + 1);
        answer.setModes(List.of("station", "feature"));
        int[] shape = {1, 2, 2};
        answer.setReadings(new Readings(
                List.of("T" + index),
                List.of(List.of("=a", "b"), List.of("PM10", "NO2")),
                Numbers.array(shape, new double[] {31.5 + (double) index, -2, 28.123, Double.NaN}),
                Numbers.array(shape, new float[] {1, 1, 0, 0})));
        return answer;
    }

    static Answer alerts(String id) {
        Answer answer = Answers.of(id, "city", Status.OK);
        answer.setModes(List.of("station", "feature"));
        answer.setAlerts(List.of(
                new Alert(
                        AlertType.SPIKE,
                        List.of("=a", "PM10"),
                        "T3",
                        "T4",
                        "T3",
                        3L,
                        4L,
                        3L,
                        false,
                        500.0,
                        65.123,
                        2.5),
                new Alert(AlertType.SILENT, List.of("b", "NO2"), "T5", "T9", "T8", 5L, 9L, 8L, true, null, -7.0, 1.0)));
        return answer;
    }

    static Answer empty(String id) {
        return Answers.refusal(id, "city", Status.EMPTY, "the range holds no slice");
    }

    static void write(AnswerWriter writer, Answer... answers) throws IOException {
        try (writer) {
            for (Answer answer : answers) {
                writer.write(answer);
            }
        }
    }

    private static Factor factor(String mode, List<String> labels, List<Double> strengths, float... values) {
        return Factor.newBuilder()
                .setMode(mode)
                .setLabels(labels)
                .setShape(List.of(values.length / strengths.size(), strengths.size()))
                .setValues(Numbers.toBytes(values))
                .setStrengths(strengths)
                .build();
    }
}
