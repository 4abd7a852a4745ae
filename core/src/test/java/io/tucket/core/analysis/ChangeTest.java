package io.tucket.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.Samples;
import io.tucket.core.TreeOptions;
import io.tucket.core.Tucker;
import io.tucket.core.TuckerTree;
import io.tucket.core.internal.api.SimulatedNetwork;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChangeTest {
    private static final SimulatedNetwork NETWORK = new SimulatedNetwork(60, 6, 4, 1);
    private static final List<float[]> EARLIER = Decompositions.slices(NETWORK, 0, 720);

    private static int[] movedMost(List<float[]> a, List<float[]> b) {
        return Change.movedMost(
                Decompositions.of(a, NETWORK.shape()), Decompositions.of(b, NETWORK.shape()), 1, new BitSet());
    }

    /** The movements that have these sizes. */
    private static double[] ofSizes(double... sizes) {
        return Arrays.stream(sizes).map(size -> size / Math.sqrt(sizes.length)).toArray();
    }

    @Test
    void anglesAreForcedToZeroAsFarAsTheRanksOverlap() {
        int[] shape = {12, 6};
        try (TuckerTree tree = Samples.tree(Samples.lowRank(1, 80, shape, 1, 1), shape, TreeOptions.defaults())) {
            Tucker a = tree.query(0, 40, 10, 10, 2);
            Tucker b = tree.query(40, 80, 10, 10, 2);
            assertThat(Change.forcedAngles(a, b, 1)).isEqualTo(8);
            double[] angles = Change.angles(a, b, 1);
            assertThat(angles[7]).isLessThan(0.01);
            assertThat(angles[8]).isGreaterThan(1);
            assertThat(Change.forcedAngles(a, tree.query(40, 80, 10, 5, 2), 1)).isEqualTo(3);
            assertThat(Change.forcedAngles(a, b, 2)).isZero();
        }
    }

    @Test
    void aSizeIsAShareOfTheLengthOfARow() {
        // Every row has the same length. The last one turns round, and so moves by twice that.
        Tucker a = Decompositions.ofPoints(1, 0.5f, 0.5f, 0.5f, 0.5f);
        Tucker b = Decompositions.ofPoints(1, 0.5f, 0.5f, 0.5f, -0.5f);
        assertThat(Change.sizes(Change.movement(a, b, 1))).containsExactly(new double[] {0, 0, 0, 2}, within(1e-6));
        assertThat(Change.sizes(new double[] {0.5, Double.NaN, 0, 0, 0})).containsExactly(1, Double.NaN, 0, 0, 0);
    }

    @Test
    void nothingMovesBetweenFitsThatDifferByRounding() {
        List<float[]> rescaled = Decompositions.slices(NETWORK, 0, 720);
        for (float[] slice : rescaled) {
            for (int at = 0; at < slice.length; at++) {
                slice[at] *= 1.1f;
            }
        }
        assertThat(movedMost(EARLIER, EARLIER)).isEmpty();
        assertThat(movedMost(EARLIER, rescaled)).isEmpty();
    }

    @Test
    void nothingMovesBetweenPeriodsOfAnUnchangedNetwork() {
        assertThat(movedMost(EARLIER, Decompositions.slices(NETWORK, 720, 1440)))
                .isEmpty();
        assertThat(movedMost(EARLIER.subList(0, 168), Decompositions.slices(NETWORK, 720, 888)))
                .isEmpty();
    }

    @Test
    void onlyTheStationsThatChangedRegionAreListed() {
        List<float[]> later = Decompositions.slices(NETWORK, 720, 1440);
        for (float[] slice : later) {
            System.arraycopy(slice, 6 * 21, slice, 6 * 20, 6);
            System.arraycopy(slice, 6 * 44, slice, 6 * 42, 6);
        }
        assertThat(movedMost(EARLIER, later)).containsExactlyInAnyOrder(20, 42);
    }

    @Test
    void aRowMustMoveFurtherThanNoiseAndThanTheOthers() {
        assertThat(Change.standingOut(ofSizes(0, 0.2, 0, 0.3, 0))).containsExactly(3);
        assertThat(Change.standingOut(ofSizes(0.4, 0.7, 0.4, 0.9, 0.4))).containsExactly(3);
        assertThat(Change.standingOut(new double[] {Double.NaN, 0, 0.5})).containsExactly(2);
        assertThat(Change.standingOut(new double[] {Double.NaN})).isEmpty();
    }

    @Test
    void ifAllRowsMovedFarTheTenFurthestAreListed() {
        double[] sizes = new double[12];
        Arrays.setAll(sizes, row -> 1.1 + 0.01 * row);
        assertThat(Change.standingOut(ofSizes(sizes))).containsExactly(11, 10, 9, 8, 7, 6, 5, 4, 3, 2);
    }
}
