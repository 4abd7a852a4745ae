package io.tucket.engine;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Scaling;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.MemoryStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Records;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What missing cells become under the rule last. Ranks are full, so answers give the filled slices back. */
class FillTest {
    private static final int[] SHAPE = {3, 2};

    private final Rig rig = new Rig();

    private static Definition.Builder definition(Integer fillSteps) {
        return Definition.newBuilder(Rig.hourly("n", "a", "b", "c"))
                .setFill(FillRule.LAST)
                .setFillSteps(fillSteps);
    }

    private void send(int hour, float... slice) {
        rig.send(Records.slice("n", Rig.START + hour * Rig.HOUR, SHAPE, slice), new Flush("n"));
        assertThat(rig.letters).isEmpty();
    }

    /** The other cells hold what no fill of the first could be mistaken for. */
    private void sendFirstCell(int hour, float value) {
        send(hour, value, 20, 30, 40, 50, 60);
    }

    private void assertFirstCell(double... expected) {
        double[] values = rig.values("n", 0, 1_000);
        assertThat(IntStream.range(0, values.length / 6)
                        .mapToDouble(t -> values[6 * t])
                        .toArray())
                .containsExactly(expected, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"0,0,false", "1,1,false", "3,3,false", ",24,false", "0,0,true", "3,3,true", ",24,true"})
    void theLastValueFillsSoManyStepsAndThenTheMeanDoes(Integer fillSteps, int filled, boolean restarts) {
        rig.send(definition(fillSteps).build());
        sendFirstCell(0, 2);
        sendFirstCell(1, 10);
        for (int hour = 2; hour < 30; hour++) {
            if (restarts) {
                rig.restart();
            }
            sendFirstCell(hour, NaN);
        }
        assertFirstCell(IntStream.range(0, 30)
                .mapToDouble(hour -> hour == 0 ? 2 : hour <= 1 + filled ? 10 : 6)
                .toArray());
    }

    @Test
    void skippedStepsCountTowardsAValuesAge() {
        rig.send(definition(3).build());
        sendFirstCell(0, 2);
        sendFirstCell(1, 10);
        sendFirstCell(4, NaN);
        sendFirstCell(5, NaN);
        assertFirstCell(2, 10, 10, 6);
    }

    @Test
    void aNewReadingStartsTheCountAgainAndOnlyReadingsMakeTheMean() {
        rig.send(definition(1).build());
        float[] sent = {2, 10, NaN, NaN, 15, Float.POSITIVE_INFINITY, NaN};
        IntStream.range(0, sent.length).forEach(hour -> sendFirstCell(hour, sent[hour]));
        assertFirstCell(2, 10, 10, 6, 15, 15, 9);
    }

    @Test
    void aCellThatWasNeverObservedTakesItsFeaturesMeanInEachSlice() {
        rig.send(definition(null).build());
        send(0, NaN, 1, 4, 3, 8, NaN);
        rig.restart();
        send(1, NaN, 5, 10, 9, 30, NaN);
        // The filled 10 is no reading, so it has no part in the first feature's mean.
        send(2, NaN, 5, NaN, 1, 50, NaN);
        assertThat(rig.values("n", 0, 3))
                .containsExactly(
                        new double[] {6, 1, 4, 3, 8, 2, 20, 5, 10, 9, 30, 7, 50, 5, 10, 1, 50, 3}, within(1e-3));
        assertThat(rig.status("n").getObservedShare()).isCloseTo(11 / 18.0, within(1e-12));
    }

    @Test
    void aFeatureThatNoStationHasReportedTakesItsOffset() {
        rig.send(definition(null)
                .setScaling(new Scaling(List.of(10.0, 70.0), List.of(2.0, 5.0)))
                .build());
        send(0, NaN, NaN, 4, NaN, 8, NaN);
        // A row is reconstructed only if it has a reading in the range.
        send(1, 1, 2, 3, 4, 5, 6);
        assertThat(rig.values("n", 0, 2))
                .containsExactly(new double[] {6, 70, 4, 70, 8, 70, 1, 2, 3, 4, 5, 6}, within(1e-3));
    }

    @Test
    void junkIsNeitherALastValueNorPartOfAMean() {
        rig.send(definition(1).build());
        float[] sent = {2, 10, -9999, NaN, 1e20f, 15, NaN, NaN};
        IntStream.range(0, sent.length).forEach(hour -> sendFirstCell(hour, sent[hour]));
        double[] readings = rig.readings("n");
        assertThat(IntStream.range(0, sent.length).mapToDouble(hour -> readings[6 * hour]))
                .containsExactly(2.0, 10.0, -9999.0, 6.0, 1e20, 15.0, 15.0, 9.0);
    }

    /** The mark lies only ten deviations from the mean. */
    @Test
    void aNegativeMarkIsJunkAmongLargeReadingsThatWereNeverNegative() {
        rig.send(definition(1)
                .setScaling(new Scaling(List.of(1_200.0), List.of(1_100.0)))
                .build());
        float[] sent = {0, 5_000, 10_000, -9999, NaN};
        IntStream.range(0, sent.length).forEach(hour -> sendFirstCell(hour, sent[hour]));
        assertThat(rig.readings("n")[24]).isCloseTo(5_000, within(1e-2));
    }

    /** The first cell's sum holds junk, and the second cell's last value is junk. */
    @Test
    void junkThatFormat1HasLearntIsForgotten() {
        rig.send(definition(0).build());
        sendFirstCell(0, 2);
        rig.save();
        MemoryStore store = rig.stores.get("n");
        store.removeEntry(Keys.VALUES_SEEN);
        store.putEntry(
                Keys.fill(0),
                StoredLayout.encode(new Entries.FillPage(
                        new float[] {25, 1e30f, 30, 40, 50, 60},
                        new long[6],
                        new double[] {1e30, 1e30, 310, 400, 500, 600},
                        new long[] {10, 10, 10, 10, 10, 10})));
        rig.open();
        send(1, NaN, NaN, NaN, 40, 50, 60);
        assertThat(rig.readings("n")).endsWith(25, 50, 31, 40, 50, 60);
    }

    @Test
    void aChangedFillStepsAppliesOnlyToLaterSlices() {
        rig.send(definition(0).build());
        sendFirstCell(0, 2);
        sendFirstCell(1, 10);
        sendFirstCell(2, NaN);
        rig.send(definition(2).setVersion(1L).build());
        sendFirstCell(3, NaN);
        sendFirstCell(4, NaN);
        assertFirstCell(2, 10, 6, 10, 6);
    }
}
