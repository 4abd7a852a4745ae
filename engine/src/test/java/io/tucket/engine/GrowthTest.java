package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.Factor;
import io.tucket.avro.Flush;
import io.tucket.avro.Mode;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Retention;
import io.tucket.avro.Scaling;
import io.tucket.avro.Slice;
import io.tucket.core.Tucker;
import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.reference.ScratchAls;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stations and features that join a live network. */
class GrowthTest {
    private static final int OPENS = 700;
    private static final int HOURS = 1_200;

    private final Rig rig = new Rig();

    private static Definition growing(int stations, int features) {
        return Definition.newBuilder()
                .setNetwork("n")
                .setStep("1h")
                .setGrow(true)
                .setModes(List.of(
                        new Mode("station", labels("s", stations), null, null),
                        new Mode("feature", labels("f", features), null, null)))
                .build();
    }

    private static List<String> labels(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(row -> prefix + row).toList();
    }

    private static double value(int hour, int station, int feature) {
        return Math.sin(hour / 4.0 + station % 3) * (1 + feature % 4)
                + Math.cos(hour / 31.0 + feature) * (station % 5) / 2
                + new SplittableRandom(hour * 1_000_000L + station * 1_000L + feature).nextDouble(-0.5, 0.5);
    }

    private void send(int from, int to, int stations, int features) {
        for (int hour = from; hour < to; hour++) {
            for (int station = 0; station < stations; station++) {
                Map<String, Double> values = new LinkedHashMap<>();
                for (int feature = 0; feature < features; feature++) {
                    values.put("f" + feature, value(hour, station, feature));
                }
                rig.send(new Reading("n", Rig.START + hour * Rig.HOUR, List.of("s" + station), values));
            }
        }
        rig.send(new Flush("n"));
    }

    private Answer ask(long from, long to, int... ranks) {
        Query query = Records.query("", "n", from, to);
        query.setRanks(Numbers.list(ranks));
        query.setScores(true);
        query.setClusters(2);
        query.setReconstruct(Map.of());
        return rig.ask(query);
    }

    /** The cases keep a mode whole, start to reduce it, change the lead mode, and grow slices that are decomposed. */
    @ParameterizedTest
    @CsvSource({
        "3,2,4,2,",
        "12,6,13,6,",
        "16,6,17,6,",
        "30,6,31,7,",
        "12,6,12,7,",
        "8,16,20,17,",
        "30,6,31,6,48",
        "12,6,13,7,48",
        "50,40,51,41,"
    })
    void newRowsAreAnsweredForAndOldRangesKeepTheirError(
            int stations, int features, int moreStations, int moreFeatures, String keptSlices) {
        Definition definition = growing(stations, features);
        definition.setRetention(new Retention(keptSlices, null));
        definition.setStoredRanks(stations == 50 ? List.of(8, 5, 5) : null);
        int[] ranks = {4, 3, Math.min(3, features)};
        rig.send(definition);
        send(0, OPENS, stations, features);
        Answer before = ask(37, 650, ranks);
        send(OPENS, OPENS + 9, moreStations, moreFeatures);
        rig.restart();
        send(OPENS + 9, HOURS, moreStations, moreFeatures);
        assertThat(rig.letters).isEmpty();
        assertThat(rig.status("n").getShape()).containsExactly(moreStations, moreFeatures);

        Answer old = ask(37, 650, ranks);
        assertThat(old.getRelativeError())
                .isCloseTo(before.getRelativeError(), within(1e-3 * before.getRelativeError()));
        assertThat(old.getFactors().get(1).getClusters().subList(0, stations))
                .isEqualTo(before.getFactors().get(1).getClusters());
        for (int mode = 1; mode <= 2; mode++) {
            Factor factor = old.getFactors().get(mode);
            List<Double> residuals = factor.getResiduals();
            int had = mode == 1 ? stations : features;
            assertThat(residuals.subList(0, had)).noneMatch(residual -> residual.isNaN());
            assertThat(residuals.subList(had, residuals.size()).stream().filter(residual -> !residual.isNaN()))
                    .isEmpty();
        }
        assertThat(old.getFactors().get(1).getClusters().stream().filter(cluster -> cluster == -1))
                .hasSize(moreStations - stations);

        for (int[] range : new int[][] {{OPENS, HOURS}, {OPENS + 4, OPENS + 260}, {500, 1_100}}) {
            double[] data = new double[(range[1] - range[0]) * moreStations * moreFeatures];
            Arrays.setAll(data, at -> {
                int hour = range[0] + at / (moreStations * moreFeatures);
                int station = at / moreFeatures % moreStations;
                return hour < OPENS && (station >= stations || at % moreFeatures >= features)
                        ? 0
                        : value(hour, station, at % moreFeatures);
            });
            double[] model = Numbers.doubles(
                    ask(range[0], range[1], ranks).getReconstruction().getValues());
            double error = Math.sqrt(IntStream.range(0, data.length)
                            .mapToDouble(at -> Math.pow(data[at] - model[at], 2))
                            .sum()
                    / Arrays.stream(data).map(each -> each * each).sum());
            int cells = moreStations * moreFeatures;
            List<float[]> slices = IntStream.range(0, range[1] - range[0])
                    .mapToObj(slice -> Numbers.narrow(Arrays.copyOfRange(data, slice * cells, (slice + 1) * cells)))
                    .toList();
            Tucker scratch = ScratchAls.decompose(
                    Backends.fastestKernels(), slices, new int[] {moreStations, moreFeatures}, ranks);
            assertThat(error).isLessThan(1.03 * ScratchAls.error(scratch, slices));
        }
    }

    @Test
    void aStationsLateArchiveMovesItsOpeningBack() {
        Definition definition = growing(3, 2);
        definition.setRevise("all");
        rig.send(definition);
        send(0, 300, 3, 2);
        send(300, 400, 4, 2);
        send(100, 300, 4, 2);
        assertThat(ask(0, 100, 2, 2, 2).getFactors().get(1).getObservedShares()).containsExactly(1.0, 1.0, 1.0, 0.0);
        assertThat(ask(100, 400, 2, 2, 2).getObservedShare()).isEqualTo(1);
    }

    @Test
    void withoutGrowAndForARefusedTimeNothingIsAdded() {
        Definition fixed = growing(2, 2);
        fixed.setGrow(null);
        rig.send(fixed);
        send(0, 2, 3, 2);
        Definition longer = growing(3, 2);
        longer.setGrow(null);
        rig.send(longer, growing(2, 2));
        send(0, 1, 3, 2);
        assertThat(rig.reasons())
                .containsExactly("UNKNOWN_LABEL", "UNKNOWN_LABEL", "BAD_DEFINITION", "LATE", "LATE", "LATE");
        assertThat(rig.letters.subList(0, 3))
                .allMatch(letter -> letter.getMessage().contains("--grow"));
        assertThat(rig.status("n").getShape()).containsExactly(2, 2);
    }

    @Test
    void theFirstDefinitionAndItsSlicesAreStillTakenAfterGrowth() {
        Definition first = growing(2, 2);
        first.setScaling(new Scaling(List.of(1.0, 2.0), List.of(3.0, 4.0)));
        first.getModes().get(0).setCoordinates(List.of(List.of(0.0, 0.0), List.of(1.0, 1.0)));
        first.setLateness("5h");
        Definition described = NetworkSpec.of(first).definition();
        rig.send(first, Records.slice("n", Rig.START, new int[] {2, 2}, new float[] {1, 2, 3, 4}));
        rig.send(new Reading("n", Rig.START + Rig.HOUR, List.of("s1"), Map.of("f1", 5.0)));
        rig.send(new Reading("n", Rig.START, List.of("new"), Map.of("f2", 800.0, "empty", Double.NaN)));
        Definition grown = rig.status("n").getDefinition();
        assertThat(grown.getModes())
                .extracting(Mode::getLabels)
                .containsExactly(List.of("s0", "s1", "new"), List.of("f0", "f1", "f2"));
        assertThat(grown.getRanks()).containsExactly(10, 3, 3);
        assertThat(grown.getScaling()).isEqualTo(new Scaling(List.of(1.0, 2.0, 800.0), List.of(3.0, 4.0, 400.0)));
        assertThat(rig.status("n").getWarnings())
                .singleElement()
                .asString()
                .contains("'f2' was guessed", "savepoint rewrite");

        rig.send(first, described);
        assertThat(rig.status("n").getDefinition()).isEqualTo(grown);
        Slice replacing = Records.slice("n", Rig.START, new int[] {2, 2}, new float[] {6, 7, 8, 9});
        replacing.setReplace(true);
        rig.send(replacing, new Flush("n"));
        assertThat(rig.letters).isEmpty();
        double[] readings = rig.readings("n");
        assertThat(IntStream.of(0, 1, 3, 4, 8, 13).mapToObj(at -> readings[at]))
                .containsExactly(6.0, 7.0, 8.0, 9.0, 800.0, 5.0);
    }

    @Test
    void aDefinitionAddsRowsWithTheirScalingAndCannotChangeTheOthers() {
        Definition first = growing(2, 2);
        first.setScaling(new Scaling(List.of(1.0, 2.0), List.of(3.0, 4.0)));
        Definition more = growing(2, 2);
        more.getModes().get(1).setLabels(List.of("added", "f1"));
        more.setScaling(new Scaling(List.of(5.0, 2.0), List.of(6.0, 4.0)));
        rig.send(first, more);
        assertThat(rig.status("n").getDefinition().getScaling())
                .isEqualTo(new Scaling(List.of(1.0, 2.0, 5.0), List.of(3.0, 4.0, 6.0)));
        more.setScaling(new Scaling(List.of(7.0, 2.0), List.of(8.0, 4.0)));
        rig.send(more);
        assertThat(rig.status("n").getDefinition().getScaling().getScale())
                .as("a gained feature keeps its first scaling")
                .containsExactly(3.0, 4.0, 6.0);
        more.setScaling(new Scaling(List.of(5.0, 2.0), List.of(6.0, 9.0)));
        rig.send(more);
        assertThat(rig.letters)
                .singleElement()
                .extracting(DeadLetter::getMessage)
                .asString()
                .contains("cannot change the scaling", "savepoint rewrite");
    }

    @Test
    void aLargerSliceGrowsNumberedRowsAndOneTooLargeIsRefused() {
        Definition numbered = Records.definition("n", 2, 2);
        numbered.setGrow(true);
        rig.heapBytes = 256 << 20;
        rig.open();
        rig.send(
                numbered,
                Records.slice("n", null, new int[] {2, 2}, new float[] {1, 2, 3, 4}),
                Records.slice("n", null, new int[] {3, 2}, new float[] {5, 6, 7, 8, 9, 10}));
        rig.send(
                Records.slice("n", null, new int[] {1_000_000, 2}, new float[2_000_000]),
                Records.slice("n", null, new int[] {1, 2}, new float[2]));
        assertThat(rig.reasons()).containsExactly("TOO_LARGE", "WRONG_SHAPE");
        assertThat(Arrays.toString(rig.readings("n")))
                .isEqualTo("[1.0, 2.0, 3.0, 4.0, NaN, NaN, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0]");
    }
}
