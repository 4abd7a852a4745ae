package io.tucket.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.Samples;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.SimulatedNetwork;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusteringTest {
    private static final int WIDTH = 4;

    /** Row i lies near the unit vector {@code i % count}. */
    private static float[] groups(int rows, int count) {
        float[] points = Samples.gaussian(new Random(1), rows * WIDTH, 0.05);
        for (int row = 0; row < rows; row++) {
            points[row * WIDTH + row % count] += 1;
        }
        return points;
    }

    private static int[] inTurns(int rows, int count) {
        return IntStream.range(0, rows).map(row -> row % count).toArray();
    }

    private static double rootMeanSquareDistance(float[] points, int row, IntPredicate others) {
        return Math.sqrt(IntStream.range(0, points.length / WIDTH)
                .filter(other -> other != row && others.test(other))
                .mapToDouble(other -> IntStream.range(0, WIDTH)
                        .mapToDouble(j -> Math.pow(points[row * WIDTH + j] - points[other * WIDTH + j], 2))
                        .sum())
                .average()
                .orElseThrow());
    }

    @Test
    void aGivenCountGivesTheClustersOfRelease1() {
        // These points have no groups, so the seed decides. The expected numbers came from release 1's class.
        Random random = new Random(7);
        float[] points = new float[72];
        for (int at = 0; at < points.length; at++) {
            points[at] = random.nextFloat();
        }
        Tucker tucker = Decompositions.ofPoints(3, points);
        assertThat(Clustering.of(tucker, 1, 3).clusters())
                .containsExactly(0, 1, 0, 2, 1, 2, 2, 1, 0, 2, 1, 2, 1, 2, 2, 2, 2, 1, 0, 0, 0, 2, 1, 0);
        assertThat(Clusters.of(tucker, 9))
                .containsExactly(0, 1, 2, 0, 1, 3, 3, 4, 5, 3, 6, 3, 6, 7, 3, 7, 3, 1, 2, 5, 8, 0, 4, 8);
    }

    @Test
    void firmnessEqualsTheSilhouetteFromAllPairs() {
        float[] points = Samples.gaussian(new Random(2), 40 * WIDTH, 1);
        Clustering clustering = Clustering.of(Decompositions.ofPoints(WIDTH, points), 1, 3);
        int[] clusters = clustering.clusters();
        double[] expected = new double[clusters.length];
        Arrays.setAll(expected, row -> {
            double inside = rootMeanSquareDistance(points, row, other -> clusters[other] == clusters[row]);
            double outside = IntStream.range(0, 3)
                    .filter(cluster -> cluster != clusters[row])
                    .mapToDouble(cluster -> rootMeanSquareDistance(points, row, other -> clusters[other] == cluster))
                    .min()
                    .orElseThrow();
            return (outside - inside) / Math.max(inside, outside);
        });
        assertThat(clustering.firmness()).containsExactly(expected, within(1e-4));
    }

    @Test
    void aRowBetweenTwoGroupsIsNotFirm() {
        float[] points = groups(41, 2);
        System.arraycopy(new float[] {0.5f, 0.5f, 0, 0}, 0, points, 40 * WIDTH, WIDTH);
        double[] firmness =
                Clustering.of(Decompositions.ofPoints(WIDTH, points), 1, 2).firmness();
        assertThat(Arrays.stream(firmness, 0, 40)).allMatch(firm -> firm > 0.75);
        assertThat(firmness[40]).isCloseTo(0, within(0.05));
    }

    @Test
    void firmnessIsZeroWithNothingToCompareAndNaNForARowLeftOut() {
        Tucker tucker = Decompositions.ofPoints(2, 1, 0, 1, 0, 0, 1, -1, -1);
        assertThat(Clustering.of(tucker, 1, 1).firmness()).containsOnly(0);
        BitSet last = new BitSet();
        last.set(3);
        Clustering without = Clustering.of(tucker, 1, 2, last, tucker.ranks());
        assertThat(without.clusters()).containsExactly(0, 0, 1, -1);
        assertThat(without.firmness()).containsExactly(1, 1, 0, Double.NaN);
    }

    @ParameterizedTest
    @CsvSource({"12, 3", "24, 4", "60, 1", "60, 2", "100, 8"})
    void thePickedCountIsThatOfThePlantedRegions(int stations, int regions) {
        SimulatedNetwork network = new SimulatedNetwork(stations, 6, regions, 1);
        Clustering clustering =
                Clustering.auto(Decompositions.of(Decompositions.slices(network, 0, 336), network.shape()), 1);
        assertThat(clustering.count()).isEqualTo(regions);
        assertThat(clustering.clusters()).isEqualTo(inTurns(stations, regions));
    }

    @Test
    void aCloudWithOnePeakIsOneCluster() {
        for (int seed = 0; seed < 5; seed++) {
            float[] points = Samples.gaussian(new Random(seed), 30 * WIDTH, 1);
            for (int at = 0; at < points.length; at += WIDTH) {
                points[at] *= 3;
            }
            assertThat(Clustering.auto(Decompositions.ofPoints(WIDTH, points), 1)
                            .count())
                    .isEqualTo(1);
        }
    }

    @Test
    void anOutlierJoinsTheNearestPickedClusterLoosely() {
        float[] points = groups(31, 3);
        points[30 * WIDTH + 3] = 6;
        Clustering clustering = Clustering.auto(Decompositions.ofPoints(WIDTH, points), 1);
        assertThat(clustering.clusters()).isEqualTo(inTurns(31, 3));
        assertThat(clustering.firmness()[30]).isLessThan(0.1);
    }

    @Test
    void aPickedCountIgnoresRowsThatAreLeftOut() {
        Tucker tucker = Decompositions.ofPoints(WIDTH, groups(30, 3));
        BitSet leftOut = new BitSet();
        IntStream.range(0, 10).forEach(i -> leftOut.set(3 * i + 2));
        assertThat(Clustering.auto(tucker, 1, leftOut, tucker.ranks()).clusters())
                .isEqualTo(Arrays.stream(inTurns(30, 3))
                        .map(cluster -> cluster == 2 ? -1 : cluster)
                        .toArray());
        leftOut.set(0, 30);
        assertThat(Clustering.auto(tucker, 1, leftOut, tucker.ranks()).count()).isZero();
    }

    @Test
    void fewOrEqualRowsAreOneCluster() {
        for (int rows = 1; rows <= 9; rows++) {
            Clustering clustering = Clustering.auto(Decompositions.ofPoints(2, new float[2 * rows]), 1);
            assertThat(clustering.clusters()).isEqualTo(new int[rows]);
            assertThat(clustering.firmness()).containsOnly(0);
        }
    }

    @Test
    void timeIsClusteredBeyondItsSample() {
        int length = 5_000;
        float[] points = groups(length, 3);
        List<float[]> slices = IntStream.range(0, length)
                .mapToObj(t -> Arrays.copyOfRange(points, t * WIDTH, (t + 1) * WIDTH))
                .toList();
        Tucker tucker = Decompositions.of(slices, new int[] {WIDTH});
        assertThat(Clustering.of(tucker, 0, 3).clusters()).isEqualTo(inTurns(length, 3));
        assertThat(Clustering.auto(tucker, 0).clusters()).isEqualTo(inTurns(length, 3));
    }

    @Test
    void theLastModeIsClusteredWithRowsLeftOut() {
        float[] points = groups(12, 3);
        Random random = new Random(5);
        List<float[]> slices = IntStream.range(0, 60)
                .mapToObj(_t -> {
                    float[] levels = Samples.gaussian(random, 2 * WIDTH, 1);
                    float[] slice = new float[2 * 12];
                    for (int at = 0; at < slice.length * WIDTH; at++) {
                        slice[at / WIDTH] +=
                                levels[at / points.length * WIDTH + at % WIDTH] * points[at % points.length];
                    }
                    return slice;
                })
                .toList();
        Tucker tucker = Decompositions.atStoredRanks(slices, new int[] {2, 12});
        BitSet last = new BitSet();
        last.set(11);
        assertThat(Clustering.of(tucker, 2, 3, last, new int[] {10, 2, 4}).clusters())
                .containsExactly(0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, -1);
    }

    @Test
    void badArgumentsAreRefused() {
        Tucker tucker = Decompositions.ofPoints(WIDTH, groups(6, 2));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Clustering.of(tucker, 1, 7))
                .withMessage("clusters must be from 1 to 6, not 7");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Clustering.auto(tucker, 2))
                .withMessage("the mode must be from 0 to 1, not 2");
    }
}
