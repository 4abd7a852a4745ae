package io.tucket.core.analysis;

import io.tucket.core.Matrix;
import io.tucket.core.Samples;
import io.tucket.core.Tensor;
import io.tucket.core.TreeOptions;
import io.tucket.core.Tucker;
import io.tucket.core.TuckerTree;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** Decompositions for the tests of findings. */
final class Decompositions {
    private Decompositions() {}

    static List<float[]> slices(SimulatedNetwork network, int from, int to) {
        return LongStream.range(from, to).mapToObj(network::slice).toList();
    }

    static Tucker of(List<float[]> slices, int[] shape) {
        try (TuckerTree tree = Samples.tree(slices, shape, TreeOptions.defaults())) {
            return tree.query(0, slices.size());
        }
    }

    static Tucker atStoredRanks(List<float[]> slices, int[] shape) {
        try (TuckerTree tree = Samples.tree(slices, shape, TreeOptions.defaults())) {
            return tree.query(0, slices.size(), tree.storedRanks());
        }
    }

    /** The tensor itself as the core, with identities as factors. */
    static Tucker ofCore(int[] shape, double... values) {
        return new Tucker(
                new Tensor(shape, values),
                Arrays.stream(shape).mapToObj(Decompositions::identity).toList(),
                Arrays.stream(values).map(x -> x * x).sum());
    }

    /** Components of equal strength, in which the second factor's rows are these points. */
    static Tucker ofPoints(int width, float... points) {
        return new Tucker(
                new Tensor(new int[] {width, width}, SmallMatrix.identity(width).values()),
                List.of(identity(width), new Matrix(points.length / width, width, points)),
                width);
    }

    private static Matrix identity(int size) {
        return new Matrix(
                size, size, Precision.narrow(SmallMatrix.identity(size).values()));
    }
}
