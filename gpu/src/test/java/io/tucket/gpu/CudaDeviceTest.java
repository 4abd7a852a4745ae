package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.core.Samples;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import io.tucket.core.internal.backend.Workspace;
import io.tucket.core.internal.tree.MapNodeStore;
import io.tucket.core.internal.tree.StreamSegmentTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CudaDeviceTest {
    private static final int[] SHAPE = {200, 40};
    private static final int[] RANKS = {4, 4, 4};
    private static final List<float[]> SLICES = Samples.lowRank(1, 45, SHAPE, 4, 0.1);

    @BeforeEach
    void standIn() throws IOException {
        StandIn.require();
    }

    @AfterEach
    void nothingIsLeftAndNoRuleBroken() {
        if (!StandIn.onRealCard() && Files.exists(Path.of("target/cuda-stand-in/libcuda.so.1"))) {
            assertThat(List.of(StandIn.LIVE_OBJECTS.get(), StandIn.LIVE_BYTES.get(), StandIn.VIOLATIONS.get()))
                    .containsOnly(0L);
        }
    }

    private static TreeLayout layout(int... shape) {
        return TreeLayout.forRanks(shape, RANKS);
    }

    private static Tucker answer(Backend backend) {
        TreeTiming tree = new TreeTiming(layout(SHAPE), backend, SLICES);
        tree.build();
        return tree.query(new TreeTiming.Span(3, 44, RANKS));
    }

    private static void assertRight(Tucker answer) {
        Samples.assertCanonical(answer);
        assertThat(Samples.excess(answer, SLICES.subList(3, 44), SHAPE, RANKS)).isLessThan(0.012);
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "CU_CTX_SET_CURRENT",
                "CU_STREAM_SYNCHRONIZE",
                "CU_MEM_ALLOC",
                "CU_MEMCPY_HTOD",
                "CU_MEMCPY_DTOH",
                "CUBLAS_SDOT",
                "CUBLAS_SGEMM_BATCHED",
                "CUBLAS_SGEMM_STRIDED_BATCHED"
            })
    void anErrorInMidStitchIsRedoneOnTheCpu(StandIn call) {
        try (Backend backend = Backend.open("cuda")) {
            call.failAt(call == StandIn.CU_MEM_ALLOC ? 1 : 3);
            assertRight(answer(backend));
            assertThat(backend.fallbacks()).isEqualTo(1);
            assertThat(backend.lastUsed()).isEqualTo("cuda");
        }
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "CU_INIT",
                "CU_DEVICE_GET_COUNT",
                "CU_DEVICE_GET",
                "CU_CTX_CREATE",
                "CU_STREAM_CREATE",
                "CUBLAS_CREATE",
                "CUBLAS_SET_STREAM"
            })
    void anErrorAtStartFailsCudaAndLeavesAutoOnTheCpu(StandIn call) {
        call.failAt(1);
        assertThatThrownBy(() -> Backend.open("cuda"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("the cuda back end cannot start");
        call.failAt(1);
        try (Backend backend = Backend.open("auto")) {
            assertRight(answer(backend));
            assertThat(backend.hasDevice()).isFalse();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CU_MEM_FREE", "CUBLAS_DESTROY", "CU_STREAM_DESTROY", "CU_CTX_DESTROY"})
    void anErrorOnCloseDoesNotStopTheRest(StandIn call) {
        try (Backend backend = Backend.open("cuda")) {
            assertRight(answer(backend));
            call.failAt(1);
        }
        assertThat(StandIn.LIVE_OBJECTS.get()).isEqualTo(1);
        StandIn.LIVE_OBJECTS.set(0);
        StandIn.LIVE_BYTES.set(0);
    }

    @Test
    void aStitchOverTheMemoryLimitRunsOnTheCpu() {
        try (Backend backend = Backend.open(new BackendOptions("cuda", 0, 0, 20_000))) {
            assertRight(answer(backend));
            assertThat(backend.fallbacks()).isPositive();
            assertThat(StandIn.LIVE_BYTES.get()).isLessThanOrEqualTo(20_000);
        }
    }

    @Test
    void tenThousandAppendsReuseThePool() {
        int[] shape = {24, 6};
        try (Backend backend = Backend.open("cuda")) {
            new TreeTiming(layout(shape), backend, Samples.lowRank(2, 10_000, shape, 3, 0.1)).build();
            assertThat(StandIn.CUBLAS_SGEMM_STRIDED_BATCHED.get()).isGreaterThan(100);
            assertThat(StandIn.CU_MEM_ALLOC.get()).isBetween(1L, 3L);
        }
    }

    @Test
    void byDefaultWideAppendsGoToTheGpuAndSmallOnesDoNot() {
        try (Backend backend = Backend.open("auto")) {
            new TreeTiming(layout(12, 6), backend, Samples.lowRank(3, 600, new int[] {12, 6}, 3, 0.1)).build();
            assertThat(StandIn.CU_STREAM_SYNCHRONIZE.get()).isZero();
            int[] wide = {1084, 96};
            new TreeTiming(TreeLayout.of(wide, new int[] {16, 16, 16}), backend, Samples.lowRank(3, 8, wide, 3, 0.1))
                    .build();
            assertThat(StandIn.CU_STREAM_SYNCHRONIZE.get())
                    .as("eight leaves and their stitches")
                    .isGreaterThan(8);
            assertThat(StandIn.LARGEST_DOWNLOAD.get()).isLessThanOrEqualTo(1084L * 16 * Float.BYTES);
        }
    }

    @Test
    void eachPieceIsUploadedOnce() {
        Device card = new CudaProvider().open(0, BackendOptions.DEFAULT_GPU_MEMORY);
        List<Object> uploads = new ArrayList<>();
        MapNodeStore store = new MapNodeStore();
        try (Dispatcher backend = new Dispatcher(Backends.fastestKernels(), recording(card, uploads), 0)) {
            StreamSegmentTree tree = new StreamSegmentTree(layout(SHAPE), store, backend);
            TreeSpan span = TreeSpan.EMPTY;
            for (float[] slice : SLICES) {
                span = tree.append(span, slice);
            }
            uploads.clear();
            long productsBefore = StandIn.CUBLAS_SGEMM_STRIDED_BATCHED.get();
            tree.fit(span, 0, 40).at(RANKS);
            assertThat(StandIn.CUBLAS_SGEMM_STRIDED_BATCHED.get() - productsBefore)
                    .isGreaterThan(10);
            List<NodeAddress> pieces = tree.layout()
                    .fitCost(span, Choice.range(tree.layout(), 0, 40), RANKS)
                    .pieces();
            assertThat(pieces).hasSizeGreaterThan(1);
            for (NodeAddress piece : pieces) {
                Node node = store.get(piece);
                for (float[] numbers : List.of(node.core(), node.factors()[1], node.factors()[2])) {
                    assertThat(Collections.frequency(uploads, numbers)).isEqualTo(numbers.length == 0 ? 0 : 1);
                }
            }
        }
    }

    private static Device recording(Device card, List<Object> uploads) {
        return new Device() {
            @Override
            public Workspace open() {
                Workspace real = card.open();
                return (Workspace) java.lang.reflect.Proxy.newProxyInstance(
                        getClass().getClassLoader(), new Class<?>[] {Workspace.class}, (_proxy, method, arguments) -> {
                            if (method.getName().equals("upload")) {
                                uploads.addAll(arguments[0] instanceof List<?> parts ? parts : List.of(arguments[0]));
                            }
                            return method.invoke(real, arguments);
                        });
            }

            @Override
            public void close() {
                card.close();
            }
        };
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

    @Test
    void theStandInRefusesWhatACardWould() {
        try (Device card = new CudaProvider().open(0, 1_024);
                Workspace memory = card.open()) {
            MatrixView all = memory.allocate(16, 16);
            assertThat(memory.download(all)[255]).isNaN();
            assertThatThrownBy(() -> memory.download(new MatrixView(all.memory(), 1, 16, 16, false)))
                    .hasMessageContaining("INVALID_VALUE");
            assertThatThrownBy(() -> memory.multiply(Product.of(all, all, all))).hasMessageContaining("INVALID_VALUE");
            assertThatThrownBy(() -> CompletableFuture.runAsync(() -> memory.download(all))
                            .join())
                    .hasMessageContaining("INVALID_CONTEXT");
        }
        assertThat(StandIn.VIOLATIONS.get()).isEqualTo(3);
        StandIn.VIOLATIONS.set(0);
    }
}
