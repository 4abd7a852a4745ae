package io.tucket.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tucket.core.Samples;
import io.tucket.core.Tucker;
import io.tucket.core.internal.linalg.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CpTest {
    private static double[] outer(double weight, List<float[]> vectors) {
        double[] product = {weight};
        for (float[] vector : vectors) {
            double[] left = product;
            product = new double[left.length * vector.length];
            Arrays.setAll(product, at -> left[at / vector.length] * vector[at % vector.length]);
        }
        return product;
    }

    private static double[] component(Cp cp, int component, int modes) {
        return outer(
                cp.weight(component),
                IntStream.range(0, modes)
                        .mapToObj(mode -> cp.vector(component, mode))
                        .toList());
    }

    private static double norm(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(x -> x * x).sum());
    }

    private static double trueError(Cp cp, int modes, double[] tensor) {
        double[] rest = tensor.clone();
        for (int c = 0; c < cp.components(); c++) {
            double[] component = component(cp, c, modes);
            Arrays.setAll(rest, at -> rest[at] - component[at]);
        }
        return norm(rest) / norm(tensor);
    }

    private static double[] joined(List<float[]> slices) {
        return slices.stream()
                .flatMapToDouble(slice -> Arrays.stream(Precision.widen(slice)))
                .toArray();
    }

    private static double[] weights(Cp cp) {
        return IntStream.range(0, cp.components()).mapToDouble(cp::weight).toArray();
    }

    /** Finite falling weights, unit vectors, and a positive largest entry in every mode but time. */
    private static void assertCanonical(Cp cp, Tucker tucker) {
        assertThat(cp.relativeError()).isBetween(0.0, 1.0);
        for (int c = 0; c < cp.components(); c++) {
            assertThat(cp.weight(c)).isBetween(0.0, c == 0 ? Double.MAX_VALUE : cp.weight(c - 1));
            for (int mode = 0; mode < tucker.modes(); mode++) {
                double[] vector = Precision.widen(cp.vector(c, mode));
                assertThat(vector).hasSize(tucker.factor(mode).rows());
                assertThat(norm(vector)).isCloseTo(1, within(1e-4));
                if (mode > 0) {
                    assertThat(Arrays.stream(vector).max().orElseThrow())
                            .isGreaterThanOrEqualTo(-Arrays.stream(vector).min().orElseThrow());
                }
            }
        }
    }

    static Stream<int[]> sizes() {
        return Stream.of(new int[] {40, 30, 6}, new int[] {20, 5, 24}, new int[] {12, 7, 20, 4});
    }

    @ParameterizedTest
    @MethodSource("sizes")
    void plantedComponentsAreFoundOneByOne(int[] sizes) {
        Random random = new Random(3);
        List<double[]> planted = Stream.of(9.0, 3.0, 1.0)
                .map(weight -> {
                    double[] product = outer(
                            1,
                            IntStream.of(sizes)
                                    .mapToObj(size -> Samples.gaussian(random, size, 1))
                                    .toList());
                    double length = norm(product);
                    return Arrays.stream(product).map(x -> weight * x / length).toArray();
                })
                .toList();
        double[] sum = new double[planted.get(0).length];
        planted.forEach(component -> Arrays.setAll(sum, at -> sum[at] + component[at]));
        int cells = sum.length / sizes[0];
        List<float[]> slices = IntStream.range(0, sizes[0])
                .mapToObj(t -> Precision.narrow(Arrays.copyOfRange(sum, t * cells, (t + 1) * cells)))
                .toList();
        Tucker tucker = Decompositions.atStoredRanks(slices, Arrays.copyOfRange(sizes, 1, sizes.length));
        Cp cp = Cp.of(tucker, 3);
        assertCanonical(cp, tucker);
        for (int c = 0; c < 3; c++) {
            assertThat(Samples.largestDifference(component(cp, c, sizes.length), planted.get(c)))
                    .isLessThan(1e-3);
            assertThat(cp.cancels(c)).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6})
    void theStatedErrorCountsWhatTheCoreLostAndWhatTheFitLost(int components) {
        int[] shape = {40, 6};
        List<float[]> slices = Samples.lowRank(1, 100, shape, 5, 0.7);
        Tucker tucker = Decompositions.atStoredRanks(slices, shape);
        Cp cp = Cp.of(tucker, components);
        assertThat(cp.relativeError())
                .isGreaterThan(tucker.relativeError())
                .isCloseTo(trueError(cp, 3, joined(slices)), withinPercentage(1));
    }

    @Test
    void aMatrixGivesItsSingularValues() {
        Cp cp = Cp.of(Decompositions.ofCore(new int[] {3, 3}, 0, 0, -2, 3, 4, 0, 0, 0, 0), 2);
        assertThat(weights(cp)).containsExactly(new double[] {5, 2}, within(1e-4));
        assertThat(cp.vector(0, 1)).containsExactly(new float[] {0.6f, 0.8f, 0}, within(1e-5f));
        assertThat(cp.vector(1, 0)).containsExactly(new float[] {-1, 0, 0}, within(1e-5f));
    }

    @Test
    void theSameCoreGivesTheSameComponents() {
        Tucker tucker = Decompositions.ofCore(
                new int[] {6, 5, 4}, new Random(1).doubles(120, -1, 1).toArray());
        Cp first = Cp.of(tucker, 5);
        Cp second = Cp.of(tucker, 5);
        for (int c = 0; c < 5; c++) {
            assertThat(component(second, c, 3)).isEqualTo(component(first, c, 3));
        }
    }

    @Test
    void componentsThatCancelEachOtherAreFlagged() {
        // This tensor has rank 3, but two ever larger and opposite components come as close to it as one likes.
        double[] values = {0, 1, 1, 0, 1, 0, 0, 0};
        Cp cp = Cp.of(Decompositions.ofCore(new int[] {2, 2, 2}, values), 2);
        assertThat(cp.cancels(0)).containsExactly(1);
        assertThat(cp.cancels(1)).containsExactly(0);
        assertThat(cp.weight(1)).isGreaterThan(norm(values));
        assertThat(cp.relativeError()).isCloseTo(trueError(cp, 3, values), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-100, 1e100})
    void theScaleOfTheDataChangesOnlyTheWeights(double scale) {
        int[] shape = {4, 3, 3};
        double[] values = new Random(2).doubles(36, -1, 1).toArray();
        Cp plain = Cp.of(Decompositions.ofCore(shape, values), 2);
        Cp scaled = Cp.of(
                Decompositions.ofCore(
                        shape, Arrays.stream(values).map(x -> x * scale).toArray()),
                2);
        assertThat(scaled.weight(0) / scale).isCloseTo(plain.weight(0), within(1e-3));
        assertThat(scaled.relativeError()).isCloseTo(plain.relativeError(), within(1e-6));
    }

    @Test
    void aZeroCoreGivesComponentsOfNoWeight() {
        Tucker tucker = Decompositions.atStoredRanks(List.of(new float[12], new float[12]), new int[] {4, 3});
        Cp cp = Cp.of(tucker, 3);
        assertCanonical(cp, tucker);
        assertThat(weights(cp)).containsExactly(0, 0, 0);
        assertThat(cp.relativeError()).isZero();
    }

    static Stream<int[]> tinySizes() {
        return Stream.of(
                new int[] {1, 5, 3},
                new int[] {9, 1, 3},
                new int[] {9, 1, 1},
                new int[] {1, 1, 1},
                new int[] {9, 4},
                new int[] {2, 2, 2},
                new int[] {3, 3, 3});
    }

    @ParameterizedTest
    @MethodSource("tinySizes")
    void moreComponentsThanTheCoreSupportsHoldItWhole(int[] sizes) {
        int[] shape = Arrays.copyOfRange(sizes, 1, sizes.length);
        List<float[]> slices = Samples.lowRank(4, sizes[0], shape, 2, 1);
        Tucker tucker = Decompositions.atStoredRanks(slices, shape);
        Cp cp = Cp.of(tucker, 32);
        assertCanonical(cp, tucker);
        assertThat(cp.components()).isEqualTo(32);
        assertThat(cp.weight(31)).isZero();
        assertThat(trueError(cp, sizes.length, joined(slices))).isLessThan(1e-3);
    }

    @Test
    void aCoreOfOneComponentIsNotSplitAmongSeveral() {
        double[] values = new double[64];
        values[0] = 2;
        Cp cp = Cp.of(Decompositions.ofCore(new int[] {4, 4, 4}, values), 3);
        assertThat(weights(cp)).containsExactly(new double[] {2, 0, 0}, within(1e-6));
    }

    @Test
    void badArgumentsAreRefused() {
        Tucker tucker = Decompositions.ofCore(new int[] {2, 2}, 1, 0, 0, 1);
        assertThatIllegalArgumentException().isThrownBy(() -> Cp.of(tucker, 0)).withMessageContaining("1 to 32");
        assertThatIllegalArgumentException().isThrownBy(() -> Cp.of(tucker, 33)).withMessageContaining("1 to 32");
        assertThatIndexOutOfBoundsException().isThrownBy(() -> Cp.of(tucker, 1).vector(1, 0));
    }
}
