package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.core.Samples;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeTiming;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Tests that need the stand-in's counters or its errors on demand. */
abstract class OnStandIn {
    static final int[] SHAPE = {200, 40};
    static final int[] RANKS = {4, 4, 4};
    static final List<float[]> SLICES = Samples.lowRank(1, 45, SHAPE, 4, 0.1);

    @BeforeEach
    void standIn() throws IOException {
        StandIn.require();
    }

    @AfterEach
    void nothingIsLeftAndNoRuleBroken() {
        if (!StandIn.onRealCard() && Files.exists(StandIn.FOLDER.resolve("libcuda.so.1"))) {
            assertThat(List.of(StandIn.LIVE_OBJECTS.get(), StandIn.LIVE_BYTES.get(), StandIn.VIOLATIONS.get()))
                    .containsOnly(0L);
        }
    }

    static void forgetLeaks() {
        StandIn.LIVE_OBJECTS.set(0);
        StandIn.LIVE_BYTES.set(0);
    }

    static TreeLayout layout(int... shape) {
        return TreeLayout.forRanks(shape, RANKS);
    }

    /** A layout that keeps each of the slices as a decomposition. */
    static TreeLayout wideLayout() {
        return TreeLayout.of(SHAPE, new int[] {6, 6, 6});
    }

    static TreeTiming tree(TreeLayout layout, Backend backend) {
        TreeTiming tree = new TreeTiming(layout, backend, SLICES);
        tree.build();
        return tree;
    }

    static Tucker ask(TreeTiming tree) {
        return tree.query(new TreeTiming.Span(3, 44, RANKS));
    }

    static Tucker answer(Backend backend) {
        return ask(tree(layout(SHAPE), backend));
    }

    static void assertRight(Tucker answer) {
        Samples.assertCanonical(answer);
        assertThat(Samples.excess(answer, SLICES.subList(3, 44), SHAPE, RANKS)).isLessThan(0.012);
    }
}
