package io.tucket.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.core.internal.reference.ScratchAls;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TuckerTreeTest {
    @Property(tries = 60, seed = "1")
    void stitchingExactPiecesEqualsDecomposingTheirConcatenation(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int modes, @ForAll boolean published) {
        Random random = new Random(seed);
        int[] shape = random.ints(modes, 1, new int[] {0, 60, 40, 20, 8}[modes]).toArray();
        int[] ranks = new int[modes + 1];
        Arrays.fill(ranks, 3);
        List<float[]> slices = Samples.lowRank(seed, 300, shape, 3, 0);
        TreeOptions options = published ? TreeOptions.published() : TreeOptions.defaults();
        try (TuckerTree tree = Samples.tree(slices, shape, options.withRanks(ranks))) {
            int from = random.nextInt(100);
            int to = from + 1 + random.nextInt(200);
            Tucker answer = tree.query(from, to);
            Samples.assertCanonical(answer);
            assertThat(ScratchAls.error(answer, slices.subList(from, to))).isLessThan(1e-4);
        }
    }

    @Test
    void anAnswerNeverChangesAsSlicesArrive() {
        int[] shape = {300, 6};
        List<float[]> slices = Samples.lowRank(1, 600, shape, 20, 0.3);
        try (TuckerTree tree = Samples.tree(slices.subList(0, 250), shape, TreeOptions.defaults())) {
            Tucker early = tree.query(9, 250);
            slices.subList(250, 600).forEach(tree::append);
            assertThat(tree.query(9, 250)).isEqualTo(early);
        }
    }

    @Test
    void sevenModesWork() {
        int[] shape = {8, 8, 8, 8, 8, 8};
        int[] ranks = {3, 3, 3, 3, 3, 3, 3};
        List<float[]> slices = Samples.lowRank(2, 11, shape, 3, 0.01);
        TreeOptions options = TreeOptions.defaults().withRanks(ranks).withStoredRanks(4, 4, 4, 4, 4, 4, 4);
        try (TuckerTree tree = Samples.tree(slices, shape, options)) {
            Tucker answer = tree.query(1, 11);
            Samples.assertCanonical(answer);
            assertThat(Samples.excess(answer, slices.subList(1, 11), shape, ranks))
                    .isLessThan(0.01);
        }
    }

    @Test
    void slicesComeBackInTheirOwnModeOrder() {
        for (int[] shape : new int[][] {{40, 3}, {3, 40, 2}, {200, 120}, {120, 200}, {20, 90, 30}}) {
            List<float[]> slices = Samples.lowRank(3, 2, shape, 2, 0);
            try (TuckerTree tree = Samples.tree(slices, shape, TreeOptions.defaults())) {
                assertThat(tree.slice(1)).containsExactly(slices.get(1), within(1e-3f));
            }
        }
    }

    @Test
    void aToleranceGivesTheRanksThatReachIt() {
        int[] shape = {50, 8};
        try (TuckerTree tree = Samples.tree(Samples.lowRank(4, 100, shape, 3, 0.01), shape, TreeOptions.defaults())) {
            Tucker enough = tree.queryWithin(0, 100, 0.02);
            assertThat(enough.ranks()).containsExactly(3, 3, 3);
            assertThat(enough.relativeError()).isLessThanOrEqualTo(0.02);
            assertThat(tree.queryWithin(0, 100, 0.001).ranks()).isEqualTo(tree.storedRanks());
        }
    }
}
