package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.core.Samples;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceQueue;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.tree.MapNodeStore;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CudaDeviceTest extends OnStandIn {
    @Test
    void tenThousandAppendsReuseThePools() {
        int[] shape = {24, 6};
        try (Backend backend = Backend.open("cuda")) {
            new TreeTiming(layout(shape), backend, Samples.lowRank(2, 10_000, shape, 3, 0.1)).build();
            assertThat(StandIn.PRODUCTS.get()).isGreaterThan(100);
            assertThat(StandIn.CU_MEM_ALLOC.get()).isBetween(1L, 3L);
            assertThat(StandIn.CU_MEM_HOST_ALLOC.get()).isEqualTo(1);
        }
    }

    @Test
    void byDefaultOnlyBatchesOfVeryWideSlicesGoToTheGpu() {
        try (Backend backend = Backend.open("auto")) {
            for (int[] shape : new int[][] {{376, 6}, {1084, 96}}) {
                appendAndAsk(backend, shape, shape[1] == 6 ? 300 : 16);
            }
            assertThat(StandIn.PRODUCTS.get()).isZero();
            appendAndAsk(backend, new int[] {4347, 85}, 8);
            assertThat(StandIn.BYTES_UP.get() / (8.0 * 4347 * 85 * Float.BYTES)).isBetween(1.0, 1.05);
            assertThat(backend.lastUsed()).as("the query's back end").isNotEqualTo("cuda");
        }
    }

    private static void appendAndAsk(Backend backend, int[] shape, int length) {
        int[] ranks = TreeLayout.defaultRanks(shape, null);
        TreeTiming tree =
                new TreeTiming(TreeLayout.forRanks(shape, ranks), backend, Samples.lowRank(3, length, shape, 3, 0.1));
        tree.build();
        TreeTiming.randomSpans(length, 8, ranks).forEach(tree::query);
    }

    @Test
    void hotNodesAndConstantsAreNotUploadedAgain() {
        float[] node = Samples.gaussian(new Random(1), 640, 1);
        try (Device card = new CudaProvider().open(0, false, 1 << 20)) {
            for (int stitch = 1; stitch <= 4; stitch++) {
                try (DeviceQueue queue = card.open()) {
                    assertThat(queue.read(
                                    List.of(queue.node(node, 64, 10), queue.constant("key", node.clone(), 10, 64))))
                            .containsExactly(node, node);
                }
                assertThat(StandIn.BYTES_UP.get()).isEqualTo((1L + Math.min(stitch, 2)) * node.length * Float.BYTES);
            }
        }
    }

    @Test
    void aQueryOfHotNodesUploadsLittleAndGivesTheSameAnswer() {
        try (Backend backend = Backend.open("cuda")) {
            TreeTiming tree = tree(wideLayout(), backend);
            Tucker cold = ask(tree);
            ask(tree);
            StandIn.BYTES_UP.set(0);
            assertThat(ask(tree).core().values()).isEqualTo(cold.core().values());
            assertThat(StandIn.BYTES_UP.get()).isLessThan(backend.lastSize() * Float.BYTES);
        }
    }

    @Test
    void nodesStayRightWhenTheRoomForThemRunsOut() {
        Random random = new Random(1);
        List<float[]> nodes = Stream.generate(() -> Samples.gaussian(random, 1_000, 1))
                .limit(20)
                .toList();
        try (Device card = new CudaProvider().open(0, false, 200_000)) {
            for (int stitch = 0; stitch < 100; stitch++) {
                List<float[]> some =
                        random.ints(4, 0, nodes.size()).mapToObj(nodes::get).toList();
                try (DeviceQueue queue = card.open()) {
                    List<MatrixView> matrices =
                            some.stream().map(node -> queue.node(node, 100, 10)).toList();
                    assertThat(queue.read(matrices)).containsExactlyElementsOf(some);
                }
            }
            assertThat(StandIn.LIVE_BYTES.get()).isLessThanOrEqualTo(200_000);
        }
    }

    @Test
    void threadsShareOneContextAndHaveAStreamEach() {
        try (Backend first = Backend.open("cuda")) {
            try (Backend second = Backend.open("cuda")) {
                assertRight(answer(second));
                assertThat(StandIn.LIVE_CONTEXTS.get()).isEqualTo(1);
                assertThat(StandIn.CU_STREAM_CREATE.get()).isEqualTo(2);
            }
            assertRight(answer(first));
            assertThat(first.fallbacks()).isZero();
        }
    }

    @Test
    void anAssignedIndexIsThatOfNvidiaSmi() {
        BackendOptions cuda = BackendOptions.named("cuda");
        Backend.open(cuda.onGpu(0, true)).close();
        assertThat(StandIn.LAST_CARD.get()).isEqualTo(2);
        Backend.open(cuda.onGpu(0, false)).close();
        assertThat(StandIn.LAST_CARD.get()).isZero();
        assertThatThrownBy(() -> Backend.open(cuda.onGpu(3, true))).hasMessageContaining("CUDA_VISIBLE_DEVICES");
        assertThatThrownBy(() -> Backend.open(cuda.onGpu(7, true)))
                .hasMessageContainingAll("No devices were found", "set tucket.gpu.index");
        assertThatThrownBy(() -> Backend.open(cuda.onGpu(3, false))).hasMessageContaining("the driver sees 3");
    }

    @Test
    void aTreeGoesOnAcrossBackEndsAndThreads() {
        MapNodeStore store = new MapNodeStore();
        try (Backend gpu = CompletableFuture.supplyAsync(() -> Backend.open("cuda"))
                        .join();
                Backend cpu = Backend.open("simd")) {
            TreeSpan span = TreeSpan.EMPTY;
            for (int i = 0; i < SLICES.size(); i++) {
                span = (i < 20 ? gpu : cpu).tree(layout(SHAPE), store).append(span, SLICES.get(i));
            }
            for (Backend backend : List.of(gpu, cpu)) {
                assertRight(backend.tree(layout(SHAPE), store).fit(span, 3, 44).at(RANKS));
            }
            assertThat(gpu.fallbacks()).isZero();
        }
    }
}
