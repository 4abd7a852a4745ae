package io.tucket.gpu;

import io.tucket.core.Samples;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeTiming;
import java.util.List;

/** A simulated tensor at the default ranks, and seeded ranges of it. */
record Workload(int length, int stations, int features) {
    /** The slices of the paper's air-quality, traffic and US stock data. */
    static final List<Workload> ALL =
            List.of(new Workload(2_048, 376, 6), new Workload(128, 1_084, 96), new Workload(64, 4_347, 85));

    private static final int RANGES = 32;

    String name() {
        return length + "x" + stations + "x" + features;
    }

    private int[] shape() {
        return new int[] {stations, features};
    }

    List<float[]> slices() {
        return Samples.lowRank(1, length, shape(), 20, 0.1);
    }

    TreeTiming tree(Backend backend, List<float[]> slices) {
        return new TreeTiming(layout(), backend, slices);
    }

    TreeLayout layout() {
        return TreeLayout.forRanks(shape(), TreeLayout.defaultRanks(shape(), null));
    }

    List<TreeTiming.Span> ranges() {
        return TreeTiming.randomSpans(length, RANGES, TreeLayout.defaultRanks(shape(), null));
    }
}
