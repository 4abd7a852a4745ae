package io.tucket.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackerTest {
    private static final int[] SHAPE = {12, 4};
    private static final int CELLS = 48;

    private static List<float[]> hidden(List<float[]> truth, BiPredicate<Integer, Integer> hides) {
        return IntStream.range(0, truth.size())
                .mapToObj(step -> {
                    float[] slice = truth.get(step).clone();
                    IntStream.range(0, slice.length)
                            .filter(cell -> hides.test(step, cell))
                            .forEach(cell -> slice[cell] = Float.NaN);
                    return slice;
                })
                .toList();
    }

    private static List<float[]> filled(int[] shape, List<float[]> slices) {
        return slices.stream().map(new Tracker(shape)::add).toList();
    }

    /** The root mean square error over the hidden cells, from one slice on. */
    private static double error(List<float[]> truth, List<float[]> given, List<float[]> filled, int from) {
        double sum = 0;
        int count = 0;
        for (int step = from; step < truth.size(); step++) {
            for (int cell = 0; cell < truth.get(step).length; cell++) {
                if (Float.isNaN(given.get(step)[cell])) {
                    sum += Math.pow(filled.get(step)[cell] - truth.get(step)[cell], 2);
                    count++;
                }
            }
        }
        return Math.sqrt(sum / count);
    }

    private static List<Alert> alerts(List<float[]> slices, double sensitivity) {
        Tracker tracker = new Tracker(SHAPE, sensitivity);
        List<Alert> alerts = new ArrayList<>();
        for (float[] slice : slices) {
            tracker.add(slice);
            alerts.addAll(tracker.raised());
        }
        return alerts;
    }

    /** The readings have a deviation of about 1.2, of which 0.1 is noise. */
    @Test
    void aSilentStationIsFilledFromTheOthers() {
        List<float[]> truth = Samples.waves(1, 700, CELLS);
        List<float[]> given = hidden(truth, (step, cell) -> step >= 300 && cell < 8);
        assertThat(error(truth, given, filled(SHAPE, given), 0)).isLessThan(0.2);
    }

    @Test
    void aWideSlicesFeaturesShareTheirStationPatterns() {
        int[] shape = {420, 80};
        List<float[]> truth = Samples.lowRank(2, 60, shape, 3, 0.1);
        List<float[]> given = hidden(truth, (step, cell) -> step >= 50 && cell < 40 * 80);
        List<float[]> zeros = hidden(truth, (_step, _cell) -> false);
        zeros.forEach(slice -> Arrays.fill(slice, 0));
        assertThat(error(truth, given, filled(shape, given), 0) / error(truth, given, zeros, 0))
                .isLessThan(0.5);
    }

    @ParameterizedTest
    @CsvSource({"1,false", "2,false", "1,true", "2,true"})
    void randomWalksAreFilledAboutAsWellAsByTheirLastValues(int seed, boolean outage) {
        Random random = new Random(seed);
        double[] levels =
                random.doubles(CELLS).map(share -> Math.pow(10, 4 * share)).toArray();
        List<float[]> truth = new ArrayList<>();
        for (int step = 0; step < 800; step++) {
            float[] slice = new float[CELLS];
            Arrays.setAll(levels, cell -> levels[cell] * Math.exp(0.01 * random.nextGaussian()));
            IntStream.range(0, CELLS).forEach(cell -> slice[cell] = (float) levels[cell]);
            truth.add(slice);
        }
        List<float[]> given =
                hidden(truth, (step, cell) -> step >= 400 && (outage ? cell < 12 : random.nextDouble() < 0.3));
        assertThat(errorOverThatOfLastValues(truth, given)).isLessThan(1.1);
    }

    /** A station's features share one walk, so they explain each other until the whole station falls silent. */
    @ParameterizedTest
    @CsvSource({"1,0,1,1.05", "2,0,1,1.05", "3,1,1,1.05", "4,1,1,1.05", "5,1,0,0.3", "6,1,0,0.3"})
    void aSilentStationFollowsTheOthersOnlyIfItHasNoWalkOfItsOwn(int seed, double shared, double own, double most) {
        Random random = new Random(seed);
        double[] walks = new double[SHAPE[0]];
        List<float[]> truth = new ArrayList<>();
        for (int step = 0; step < 800; step++) {
            double common = shared * random.nextGaussian();
            Arrays.setAll(walks, station -> walks[station] + common + own * random.nextGaussian());
            float[] slice = new float[CELLS];
            for (int cell = 0; cell < CELLS; cell++) {
                slice[cell] = (float) (walks[cell / SHAPE[1]] + 0.3 * random.nextGaussian());
            }
            truth.add(slice);
        }
        List<float[]> given = hidden(truth, (step, cell) -> step >= 400 && cell < 2 * SHAPE[1]);
        assertThat(errorOverThatOfLastValues(truth, given)).isLessThan(most);
    }

    private static double errorOverThatOfLastValues(List<float[]> truth, List<float[]> given) {
        List<float[]> carried = hidden(given, (_step, _cell) -> false);
        for (int step = 1; step < given.size(); step++) {
            for (int cell = 0; cell < CELLS; cell++) {
                carried.get(step)[cell] = carried.get(Float.isNaN(given.get(step)[cell]) ? step - 1 : step)[cell];
            }
        }
        return error(truth, given, filled(SHAPE, given), 0) / error(truth, given, carried, 0);
    }

    @ParameterizedTest
    @CsvSource({"0,-9999", "0,1e30", "1,1e30", "5,-9999", "5,1e30", "5,-3.4e38", "150,-9999", "150,1e30"})
    void junkDoesNotReachLaterFills(int junkStep, float junk) {
        List<float[]> truth = Samples.waves(3, 400, CELLS);
        List<float[]> given = hidden(truth, (step, cell) -> step >= 200 && cell < 4);
        double clean = error(truth, given, filled(SHAPE, given), 200);
        given.get(junkStep)[1] = junk;
        List<float[]> filled = filled(SHAPE, given);
        assertThat(error(truth, given, filled, 200)).isCloseTo(clean, within(0.05 * clean));
        assertThat(filled.get(junkStep)[1]).as("the reading itself is kept").isEqualTo(junk);
    }

    @Test
    void aRealChangeOfLevelIsBelievedAtItsSecondReading() {
        Tracker tracker = new Tracker(new int[] {1});
        Random random = new Random(1);
        IntStream.range(0, 600).forEach(step -> tracker.add(new float[] {(step < 100 ? 1 : 500) + random.nextFloat()}));
        assertThat(tracker.add(new float[] {Float.NaN})[0]).isCloseTo(500f, within(10f));
    }

    @ParameterizedTest
    @ValueSource(floats = {0, 7, 1e-30f, 1e20f, 3e38f})
    void fillsAreFiniteAtAnySize(float size) {
        List<float[]> given = hidden(Samples.waves(4, 80, CELLS), (step, cell) -> step == 0 || (step + cell) % 3 == 0);
        given.forEach(slice -> IntStream.range(0, CELLS).forEach(cell -> slice[cell] = size * (slice[cell] / 8)));
        for (float[] slice : filled(SHAPE, given)) {
            assertThat(IntStream.range(0, CELLS)
                            .filter(cell -> !Float.isFinite(slice[cell]) || Math.abs(slice[cell]) > size))
                    .isEmpty();
        }
    }

    @Test
    void eachFaultRaisesOneAlertOnItsOwnCell() {
        List<float[]> slices = hidden(Samples.waves(5, 700, CELLS), (step, cell) -> cell == 30 && step >= 600);
        slices.get(300)[3] += 8;
        IntStream.range(350, 450).forEach(step -> slices.get(step)[10] = slices.get(350)[10]);
        IntStream.range(450, 700).forEach(step -> slices.get(step)[20] += (step - 450) / 200f);

        List<Alert> alerts = alerts(slices, 1);
        assertThat(alerts)
                .extracting(Alert::type, Alert::cell)
                .containsExactly(
                        tuple(Alert.Type.SPIKE, 3),
                        tuple(Alert.Type.STUCK, 10),
                        tuple(Alert.Type.DRIFT, 20),
                        tuple(Alert.Type.SILENT, 30));
        assertThat(alerts.get(0).raisedIndex()).isEqualTo(300);
        assertThat(alerts.get(0).value()).isEqualTo(slices.get(300)[3]);
        assertThat(alerts.get(0).expected()).isCloseTo(slices.get(300)[3] - 8, within(0.4));
        assertThat(List.of(alerts.get(1).fromIndex(), alerts.get(1).raisedIndex()))
                .containsExactly(350L, 398L);
        assertThat(alerts.get(2).raisedIndex()).isBetween(470L, 600L);
        assertThat(List.of(alerts.get(3).fromIndex(), alerts.get(3).raisedIndex()))
                .containsExactly(600L, 623L);
        assertThat(alerts).allMatch(alert -> alert.score() >= 1);
        assertThat(alerts(slices, 0)).isEmpty();
    }

    @Test
    void sensitivityMovesTheThreshold() {
        List<float[]> slices = Samples.waves(6, 310, CELLS);
        slices.get(300)[3] += 2;
        double score = alerts(slices, 4).get(0).score();
        assertThat(score).isBetween(0.25, 1.0);
        assertThat(alerts(slices, 0.99 / score)).isEmpty();
        assertThat(alerts(slices, 1.01 / score))
                .extracting(Alert::raisedIndex, Alert::score)
                .containsExactly(tuple(300L, score));
    }

    @Test
    void anEventThatAllCellsShareAndASensorAtItsFloorAreNoFaults() {
        List<float[]> slices = Samples.waves(7, 500, CELLS);
        for (int step = 0; step < 500; step++) {
            float[] slice = slices.get(step);
            slice[5] = 2;
            float gain = step >= 300 && step < 310 ? 3 : 1;
            IntStream.range(6, CELLS).forEach(cell -> slice[cell] *= gain);
            IntStream.range(0, 5).forEach(cell -> slice[cell] *= gain);
        }
        assertThat(alerts(slices, 1)).isEmpty();
    }

    @Test
    void badArgumentsAreRefusedWithTheirCause() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Tracker(SHAPE).add(new float[3]))
                .withMessageContaining("has 48 values, not 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Tracker(SHAPE, -1))
                .withMessageContaining("sensitivity");
    }
}
