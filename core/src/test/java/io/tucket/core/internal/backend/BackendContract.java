package io.tucket.core.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.Samples;
import io.tucket.core.TreeOptions;
import io.tucket.core.Tucker;
import io.tucket.core.TuckerTree;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.linalg.Precision;
import io.tucket.core.internal.linalg.Shapes;
import io.tucket.core.internal.tree.MapNodeStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What every back end must do. */
public abstract class BackendContract {
    private static final int[] AWKWARD = {1, 2, 3, 5, 6, 7, 8, 9, 10, 15, 16, 17, 31, 33, 50, 257, 530};

    protected abstract String name();

    @Test
    public void productsEqualPlainSumsAtAwkwardSizes() {
        Random random = new Random(1);
        try (Dispatcher backend = Backends.open(name())) {
            for (int trial = 0; trial < 400; trial++) {
                int[] mnk =
                        random.ints(3, 0, AWKWARD.length).map(i -> AWKWARD[i]).toArray();
                if (Shapes.volume(mnk) < 500_000) {
                    backend.run(0, workspace -> checkProduct(workspace, random, mnk[0], mnk[1], mnk[2]));
                    assertThat(backend.lastUsed()).isEqualTo(name());
                }
            }
        }
    }

    private static float[] checkProduct(Workspace workspace, Random random, int m, int n, int k) {
        int count = 1 + random.nextInt(3);
        int strideA = random.nextBoolean() ? m * k : 0;
        int strideB = random.nextBoolean() ? k * n : 0;
        int strideC = random.nextBoolean() ? m * n : 0;
        float[] left = Samples.gaussian(random, count * m * k, 1);
        float[] right = Samples.gaussian(random, count * k * n, 1);
        MatrixView a = operand(workspace, random, left, m, k);
        MatrixView b = operand(workspace, random, right, k, n);
        int written = strideC == 0 ? m : count * m;
        // One more row, filled beforehand, shows a write beyond the end.
        MatrixView all = workspace.allocate(written + 1, n);
        float[] guard = Samples.gaussian(random, n, 1);
        workspace.multiply(Product.of(
                workspace.upload(new float[] {1}, 1, 1), workspace.upload(guard, 1, n), all.rows(written, 1)));
        Product product = Product.of(a, b, all.rows(0, m)).repeated(count, strideA, strideB, strideC);
        workspace.multiply(product);
        workspace.multiply(product.accumulating(true));

        double[] expected = new double[all.length()];
        for (int at = 0; at < count * m * n; at++) {
            int batch = at / (m * n);
            for (int p = 0; p < k; p++) {
                expected[batch * strideC + at % (m * n)] += 2.0
                        * left[batch * strideA + at / n % m * a.rowStride() + p * a.columnStride()]
                        * right[batch * strideB + p * b.rowStride() + at % n * b.columnStride()];
            }
        }
        System.arraycopy(Precision.widen(guard), 0, expected, written * n, n);
        float[] actual = workspace.download(all);
        assertThat(Samples.largestDifference(Precision.widen(actual), expected))
                .as("%s", product)
                .isLessThanOrEqualTo(1e-3);
        return actual;
    }

    /** A device runs a small product only if an operand is a piece or a node. */
    private static MatrixView operand(Workspace workspace, Random random, float[] values, int rows, int columns) {
        MatrixView all =
                switch (random.nextInt(4)) {
                    case 0 -> workspace.upload(values, 1, values.length);
                    case 1 -> workspace.uploadConstant(new Object(), values, 1, values.length);
                    case 2 -> workspace.uploadNode(values, 1, values.length);
                    default -> workspace.upload(List.of(values), new float[] {1}, values.length);
                };
        return random.nextBoolean() ? all.window(0, columns, rows).transpose() : all.window(0, rows, columns);
    }

    @Test
    public void partsAreScaledJoinedAndSummed() {
        try (Dispatcher backend = Backends.open(name())) {
            float[] joined = backend.run(0, workspace -> {
                MatrixView parts =
                        workspace.upload(List.of(new float[] {1, 2}, new float[] {3, 4}), new float[] {1, 0.5f}, 2);
                assertThat(workspace.sumOfSquares(parts)).isCloseTo(11.25, within(1e-6));
                return workspace.download(parts);
            });
            assertThat(joined).containsExactly(1, 2, 1.5f, 2);
        }
    }

    @Test
    public void treesAnswerWellAtEveryKindOfShape() {
        for (int[] shape : new int[][] {{7, 4}, {300, 6}, {200, 120}, {20, 30, 4}}) {
            List<float[]> slices = Samples.lowRank(1, 75, shape, 14, 0.2);
            try (TuckerTree tree =
                    Samples.tree(slices, shape, TreeOptions.defaults().withBackend(name()))) {
                Tucker answer = tree.query(5, 75);
                assertThat(tree.backend()).isEqualTo(name());
                Samples.assertCanonical(answer);
                assertThat(Samples.excess(answer, slices.subList(5, 75), shape, answer.ranks()))
                        .isLessThan(0.012);
            }
        }
    }

    @Test
    public void queriesOnSeveralThreadsGiveWhatOneThreadGives() throws Exception {
        int[] shape = {150, 24};
        int[] ranks = {6, 6, 5};
        TreeLayout layout = TreeLayout.forRanks(shape, ranks);
        List<float[]> slices = Samples.lowRank(2, 200, shape, 9, 0.2);
        List<TreeTiming.Span> ranges = TreeTiming.randomSpans(slices.size(), 8, ranks);
        NodeStore store = new MapNodeStore();
        TreeSpan span = Samples.build(name(), layout, store, slices, _index -> false);
        Callable<List<Tucker>> askAll = () -> {
            try (Backend backend = Backend.open(name())) {
                // A device keeps nodes from their second use on, so each range is asked three times.
                List<Tucker> answers = Collections.nCopies(3, ranges).stream()
                        .flatMap(List::stream)
                        .map(range -> backend.tree(layout, store)
                                .fit(span, range.from(), range.to())
                                .at(ranks))
                        .toList();
                assertThat(backend.fallbacks()).isZero();
                return answers;
            }
        };
        List<Tucker> alone = askAll.call();
        for (int i = 0; i < ranges.size(); i++) {
            List<float[]> asked =
                    slices.subList(ranges.get(i).from(), ranges.get(i).to());
            assertThat(Samples.excess(alone.get(i), asked, shape, ranks)).isLessThan(0.012);
        }
        for (List<Tucker> answers : Samples.atOnce(4, askAll)) {
            for (int i = 0; i < answers.size(); i++) {
                assertThat(numbers(answers.get(i))).isEqualTo(numbers(alone.get(i % ranges.size())));
            }
        }
    }

    private static float[][] numbers(Tucker answer) {
        return Stream.concat(
                        Stream.of(Precision.narrow(answer.core().values())),
                        IntStream.range(0, answer.modes())
                                .mapToObj(mode -> answer.factor(mode).values()))
                .toArray(float[][]::new);
    }

    @Test
    public void wideSlicesGetTheSameNodesHoweverTheyAreBatched() {
        for (int[] shape : new int[][] {{90, 70}, {50, 120}, {300, 20}, {20, 30, 14}}) {
            int[] stored = new int[shape.length + 1];
            Arrays.fill(stored, 4);
            TreeLayout layout = TreeLayout.of(shape, stored);
            assertThat(layout.compressed()).isTrue();
            List<float[]> slices = awkwardSlices(shape);
            NodeStore alone = new MapNodeStore();
            TreeSpan span = Samples.build(name(), layout, alone, slices, _index -> true);
            for (IntPredicate endsBatch : List.<IntPredicate>of(_index -> false, index -> index % 7 == 2)) {
                NodeStore together = new MapNodeStore();
                assertThat(Samples.build(name(), layout, together, slices, endsBatch))
                        .isEqualTo(span);
                for (int index = 0; index < slices.size(); index++) {
                    for (NodeAddress address : layout.nodesEndingWith(index)) {
                        assertThat(together.get(address))
                                .usingRecursiveComparison()
                                .isEqualTo(alone.get(address));
                    }
                }
            }
            assertKeptAsOnTheCpu(layout, alone, span, slices);
        }
    }

    /** Their factorisations take different numbers of rounds. */
    private static List<float[]> awkwardSlices(int[] shape) {
        List<float[]> slices = new ArrayList<>(Samples.lowRank(3, 21, shape, 6, 0.1));
        slices.set(2, new float[Shapes.cells(shape)]);
        slices.set(5, Samples.lowRank(4, 1, shape, 1, 0).get(0));
        slices.set(6, Samples.lowRank(5, 1, shape, 2, 1e-3).get(0));
        slices.set(9, Samples.gaussian(new Random(6), Shapes.cells(shape), 1e30));
        slices.set(17, Samples.gaussian(new Random(7), Shapes.cells(shape), 1e-30));
        return slices;
    }

    private static void assertKeptAsOnTheCpu(TreeLayout layout, NodeStore store, TreeSpan span, List<float[]> slices) {
        try (Backend cpu = Backend.openCpu()) {
            SegmentTree expected = cpu.tree(layout, new MapNodeStore());
            TreeSpan built = TreeSpan.EMPTY;
            for (float[] slice : slices) {
                built = expected.append(built, slice);
                long index = built.end() - 1;
                double[] values = Precision.widen(slice);
                double[] kept = Precision.widen(cpu.tree(layout, store).slice(span, index));
                assertThat(Samples.largestDifference(kept, Precision.widen(expected.slice(built, index))))
                        .isLessThanOrEqualTo(1e-3 * Samples.largestDifference(values, new double[values.length]));
            }
        }
    }
}
