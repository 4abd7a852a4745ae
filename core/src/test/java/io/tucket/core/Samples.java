package io.tucket.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeQueue;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.backend.ScalarKernels;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.reference.ScratchAls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntPredicate;

/** Tensors for tests, as lists of slices, and checks on their decompositions. */
public final class Samples {
    private Samples() {}

    public static float[] gaussian(Random random, int length, double deviation) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) (deviation * random.nextGaussian());
        }
        return values;
    }

    /** A sum of outer products with falling weights, plus noise. */
    public static List<float[]> lowRank(long seed, int length, int[] shape, int rank, double noise) {
        Random random = new Random(seed);
        float[][] patterns = new float[rank][];
        for (int k = 0; k < rank; k++) {
            patterns[k] = new float[] {(float) Math.pow(0.8, k)};
            for (int size : shape) {
                patterns[k] = outer(patterns[k], gaussian(random, size, 1));
            }
        }
        List<float[]> slices = new ArrayList<>();
        for (int t = 0; t < length; t++) {
            float[] slice = gaussian(random, Shapes.cells(shape), noise);
            for (float[] pattern : patterns) {
                float weight = (float) random.nextGaussian();
                for (int i = 0; i < slice.length; i++) {
                    slice[i] += weight * pattern[i];
                }
            }
            slices.add(slice);
        }
        return slices;
    }

    /** Readings that share three slow waves, each cell with its own mix of them, and have noise of deviation 0.1. */
    public static List<float[]> waves(long seed, int length, int cells) {
        Random random = new Random(seed);
        float[] mixes = gaussian(random, 3 * cells, 1);
        List<float[]> slices = new ArrayList<>();
        for (int step = 0; step < length; step++) {
            float[] slice = gaussian(random, cells, 0.1);
            double[] waves = {Math.sin(step / 3.8), Math.sin(step / 6.1 + 1), Math.sin(step / 11.3 + 2)};
            for (int at = 0; at < mixes.length; at++) {
                slice[at / 3] += (float) (mixes[at] * waves[at % 3]);
            }
            slices.add(slice);
        }
        return slices;
    }

    private static float[] outer(float[] left, float[] right) {
        float[] product = new float[left.length * right.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = left[i / right.length] * right[i % right.length];
        }
        return product;
    }

    public static TuckerTree tree(List<float[]> slices, int[] shape, TreeOptions options) {
        TuckerTree tree = new TuckerTree(shape, options);
        slices.forEach(tree::append);
        return tree;
    }

    /** Appends the slices from one array that is used again, and checks that no stitch fell back to the CPU. */
    public static TreeSpan build(
            String backendName, TreeLayout layout, NodeStore store, List<float[]> slices, IntPredicate endsBatch) {
        try (Backend backend = Backend.open(backendName)) {
            NodeQueue queue = backend.queue(store);
            SegmentTree tree = queue.tree(layout, queue);
            TreeSpan span = TreeSpan.EMPTY;
            float[] reused = new float[layout.cells()];
            for (int index = 0; index < slices.size(); index++) {
                System.arraycopy(slices.get(index), 0, reused, 0, reused.length);
                span = tree.append(span, reused);
                span = endsBatch.test(index) ? span.plusBytes(queue.finish()) : span;
            }
            span = span.plusBytes(queue.finish());
            assertThat(backend.fallbacks()).isZero();
            return span;
        }
    }

    /** Runs the work on so many threads, which all start together. */
    public static <T> List<T> atOnce(int threads, Callable<T> work) throws Exception {
        CyclicBarrier start = new CyclicBarrier(threads);
        Callable<T> together = () -> {
            start.await();
            return work.call();
        };
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<T> results = new ArrayList<>();
            for (Future<T> result : pool.invokeAll(Collections.nCopies(threads, together))) {
                results.add(result.get());
            }
            return results;
        } finally {
            pool.shutdown();
        }
    }

    public static double excess(Tucker answer, List<float[]> slices, int[] shape, int... ranks) {
        return ScratchAls.excess(Backends.fastestKernels(), answer, slices, shape, ranks);
    }

    /** Finite, orthonormal, in order of strength, and each column's largest entry positive. */
    public static void assertCanonical(Tucker tucker) {
        assertThat(Arrays.stream(tucker.core().values()).allMatch(Double::isFinite))
                .isTrue();
        for (int mode = 0; mode < tucker.modes(); mode++) {
            Matrix factor = tucker.factor(mode);
            SmallMatrix gram = new SmallMatrix(factor.rows(), factor.columns(), Precision.widen(factor.values()))
                    .transpose()
                    .rowGram();
            assertThat(gram.values())
                    .containsExactly(SmallMatrix.identity(gram.rows()).values(), within(1e-4));
            assertThat(ScalarKernels.signs(factor.values(), factor.columns())).containsOnly(1f);
            double[] strengths = tucker.strengths(mode);
            for (int i = 1; i < strengths.length; i++) {
                assertThat(strengths[i]).isLessThanOrEqualTo(strengths[i - 1] + 1e-5 * strengths[0]);
            }
        }
    }

    /** NaN if either array holds one. AssertJ's containsExactly takes quadratic time, which is too slow for large arrays. */
    public static double largestDifference(double[] actual, double[] expected) {
        assertThat(actual).hasSameSizeAs(expected);
        double largest = 0;
        for (int at = 0; at < actual.length; at++) {
            largest = Math.max(largest, Math.abs(actual[at] - expected[at]));
        }
        return largest;
    }
}
