package io.tucket.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.Matrix;
import io.tucket.core.Samples;
import io.tucket.core.Tensor;
import io.tucket.core.TreeOptions;
import io.tucket.core.Tucker;
import io.tucket.core.TuckerTree;
import io.tucket.core.internal.api.SimulatedNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;

class AnalysisTest {
    private static final SimulatedNetwork NETWORK = new SimulatedNetwork(60, 6, 4, 1);
    private static final List<float[]> SLICES =
            LongStream.range(0, 1400).mapToObj(NETWORK::slice).toList();

    private static Tucker decompose(List<float[]> slices) {
        try (TuckerTree tree = Samples.tree(slices, NETWORK.shape(), TreeOptions.defaults())) {
            return tree.query(0, slices.size());
        }
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> values[i]))
                .orElseThrow();
    }

    @Test
    void plantedRegionsAndFaultsAreFound() {
        Tucker tucker = decompose(SLICES.subList(0, 720));
        assertThat(Clusters.of(tucker, 4))
                .isEqualTo(IntStream.range(0, 60).map(NETWORK::regionOf).toArray());
        Residuals residuals = new Residuals(tucker, SLICES::get, unused -> new BitSet());
        assertThat(largest(residuals.rootMeanSquares(0))).isEqualTo(SimulatedNetwork.ODD_HOUR);
        assertThat(largest(residuals.rootMeanSquares(1))).isEqualTo(SimulatedNetwork.FAULTY_STATION);
    }

    @Test
    void residualsSkipMissingCellsAndEqualDirectComputation() {
        Tucker tucker = decompose(SLICES.subList(0, 50));
        BitSet missing = new BitSet();
        missing.set(6 * 3 + 1);
        Residuals residuals = new Residuals(tucker, SLICES::get, unused -> missing);
        Tensor model = tucker.reconstruct();
        double sum = 0;
        for (int t = 0; t < 50; t++) {
            for (int feature : new int[] {0, 2, 3, 4, 5}) {
                sum += Math.pow(SLICES.get(t)[6 * 3 + feature] - model.get(t, 3, feature), 2);
            }
        }
        assertThat(residuals.rootMeanSquares(1)[3]).isCloseTo(Math.sqrt(sum / 250), within(1e-9));
        assertThat(residuals.observedShares(1)[3]).isCloseTo(5 / 6.0, within(1e-12));
        assertThat(Arrays.copyOfRange(residuals.cellObservations(), 18, 21)).containsExactly(50, 0, 50);
        double[] cells = Arrays.copyOfRange(residuals.cellRootMeanSquares(), 18, 24);
        assertThat(cells[1]).isZero();
        assertThat(Arrays.stream(cells).map(root -> 50 * root * root).sum()).isCloseTo(sum, within(1e-9));
        assertThat(Arrays.stream(tucker.leverages(1)).sum()).isCloseTo(10, within(1e-4));
    }

    @Test
    void anglesEqualThoseOfAnSvdAndTheStationThatMovedIsFound() {
        List<float[]> later = new ArrayList<>();
        for (float[] slice : SLICES.subList(700, 1400)) {
            later.add(slice.clone());
            System.arraycopy(slice, 6 * 21, later.get(later.size() - 1), 6 * 20, 6);
        }
        Tucker a = decompose(SLICES.subList(0, 700));
        Tucker b = decompose(later);
        double[] cosines = new SingularValueDecomposition(
                        real(a.factor(1)).transpose().multiply(real(b.factor(1))))
                .getSingularValues();
        assertThat(Arrays.stream(Change.angles(a, b, 1))
                        .map(angle -> Math.cos(Math.toRadians(angle)))
                        .toArray())
                .containsExactly(cosines, within(1e-4));
        assertThat(largest(Change.movement(a, b, 1))).isEqualTo(20);
        assertThat(Change.movement(a, a, 1)).containsExactly(new double[60], within(1e-4));
    }

    @Test
    void clusterNumbersAreMatchedAndIdenticalRowsShareOne() {
        assertThat(Clusters.match(new int[] {0, 0, 1, 1, 2}, new int[] {2, 2, 0, 1, 0}))
                .containsExactly(0, 0, 1, 2, 1);
        assertThat(Clusters.of(decompose(List.of(new float[360])), 3)).containsOnly(0);
    }

    /** Two components of equal strength, in which the second factor's rows are these points. */
    private static Tucker withRows(float... points) {
        return new Tucker(
                new Tensor(new int[] {2, 2}, new double[] {1, 0, 0, 1}),
                List.of(new Matrix(2, 2, new float[] {1, 0, 0, 1}), new Matrix(points.length / 2, 2, points)),
                2);
    }

    private static BitSet rows(int... rows) {
        BitSet set = new BitSet();
        Arrays.stream(rows).forEach(set::set);
        return set;
    }

    @Test
    void rowsThatAreLeftOutTakeNoClusterFromTheOthers() {
        Tucker tucker = withRows(-9, 9, 1, 0, 1, 0.1f, 0, 1, 0.1f, 1);
        assertThat(Clusters.of(tucker, 2)).containsExactly(0, 1, 1, 1, 1);
        assertThat(Clusters.of(tucker, 2, rows(0), tucker.ranks())).containsExactly(-1, 0, 0, 1, 1);
        assertThat(Clusters.of(tucker, 5, rows(0, 2), tucker.ranks())).containsExactly(-1, 0, -1, 1, 2);
        assertThat(Clusters.of(tucker, 2, rows(0, 1, 2, 3, 4), tucker.ranks())).containsOnly(-1);
        assertThat(Clusters.match(new int[] {-1, -1, 0, 1, 1}, new int[] {0, 0, 1, 0, -1}))
                .containsExactly(1, 1, 0, 1, -1);
        assertThat(Clusters.match(new int[] {-1}, new int[] {-1})).containsExactly(-1);
    }

    @Test
    void aRowThatIsLeftOutNeitherTurnsNorShrinksTheOthers() {
        // The last three rows are turned by a right angle and halved.
        Tucker a = withRows(0, 0, 0.6f, 0, 0.8f, 0, 0, 1);
        Tucker b = withRows(0.9f, 0.8f, 0, 0.3f, 0, 0.4f, -0.5f, 0);
        double[] movement = Change.movement(a, b, 1, rows(0));
        assertThat(movement[0]).isNaN();
        assertThat(Arrays.copyOfRange(movement, 1, 4)).containsExactly(new double[3], within(1e-6));
        assertThat(Change.movement(a, b, 1)[3]).isGreaterThan(0.1);
        assertThat(Arrays.stream(Change.movement(a, b, 1, rows(0, 1, 2, 3)))).allMatch(moved -> moved.isNaN());
    }

    private static RealMatrix real(Matrix matrix) {
        RealMatrix real = new Array2DRowRealMatrix(matrix.rows(), matrix.columns());
        for (int at = 0; at < matrix.values().length; at++) {
            real.setEntry(at / matrix.columns(), at % matrix.columns(), matrix.values()[at]);
        }
        return real;
    }
}
