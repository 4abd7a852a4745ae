package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tucket.core.Samples;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.tree.MapNodeStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The CPU's limits on the real arrays in the folder that -Dtucket.data names, with four query threads at once. */
@Tag("slow")
class CudaAccuracyTest {
    @ParameterizedTest
    @CsvSource({
        "beijing_4096x12x11, 10x5x5",
        "air_2048x376x6, 10x10x5",
        "taxi_od_1464x30x30, 10x10x10",
        "mobility_2048x16x8x4, 8x5x5x3",
        "air_daily_72x1084x96, 10x10x10"
    })
    void answersAreCloseToTuckerAlsFromScratch(String name, String rankText) throws Exception {
        Path file = Path.of(System.getProperty("tucket.data", ""), name + ".npy");
        assumeTrue(Files.exists(file), "-Dtucket.data names no folder of real data");
        StandIn.requireDevice();
        int[] sizes = numbers(name.substring(name.lastIndexOf('_') + 1));
        int[] ranks = numbers(rankText);
        TreeLayout layout = TreeLayout.forRanks(Arrays.copyOfRange(sizes, 1, sizes.length), ranks);
        List<float[]> slices = read(file, sizes[0], layout.cells());
        NodeStore store = new MapNodeStore();
        TreeSpan span = Samples.build("cuda", layout, store, slices, _index -> false);

        Queue<TreeTiming.Span> ranges = new ConcurrentLinkedQueue<>(TreeTiming.randomSpans(slices.size(), 16, ranks));
        DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
        Samples.atOnce(4, () -> {
                    DoubleSummaryStatistics own = new DoubleSummaryStatistics();
                    try (Backend backend = Backend.open("cuda")) {
                        for (TreeTiming.Span range = ranges.poll(); range != null; range = ranges.poll()) {
                            Tucker answer = backend.tree(layout, store)
                                    .fit(span, range.from(), range.to())
                                    .at(ranks);
                            own.accept(Samples.excess(
                                    answer, slices.subList(range.from(), range.to()), layout.shape(), ranks));
                        }
                        assertThat(backend.fallbacks()).isZero();
                    }
                    return own;
                })
                .forEach(excess::combine);
        System.out.println(name + ": " + excess);
        assertThat(excess.getCount()).isEqualTo(16);
        assertThat(excess.getAverage()).isLessThan(0.012);
        assertThat(excess.getMax()).isLessThan(0.04);
    }

    private static int[] numbers(String text) {
        return Arrays.stream(text.split("x")).mapToInt(Integer::parseInt).toArray();
    }

    /** The files hold float32, and their numbers come last. */
    private static List<float[]> read(Path file, int length, int cells) throws IOException {
        byte[] all = Files.readAllBytes(file);
        int bytes = length * cells * Float.BYTES;
        FloatBuffer numbers = ByteBuffer.wrap(all, all.length - bytes, bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        List<float[]> slices = new ArrayList<>();
        while (numbers.hasRemaining()) {
            slices.add(new float[cells]);
            numbers.get(slices.get(slices.size() - 1));
        }
        return slices;
    }
}
