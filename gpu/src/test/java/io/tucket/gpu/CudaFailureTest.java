package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.backend.Device;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CudaFailureTest extends OnStandIn {
    @ParameterizedTest
    @EnumSource(
            names = {
                "CU_CTX_SET_CURRENT",
                "CU_STREAM_SYNCHRONIZE",
                "CU_MEM_ALLOC",
                "CU_MEM_HOST_ALLOC",
                "CU_MEMCPY_HTOD_ASYNC",
                "CU_MEMCPY_DTOH_ASYNC",
                "CUBLAS_SGEMM_BATCHED",
                "CUBLAS_SGEMM_STRIDED_BATCHED"
            })
    void anErrorInMidStitchOrMidBatchIsRedoneOnTheCpu(StandIn call) {
        try (Backend backend = Backend.open("cuda")) {
            call.failAt(call.name().endsWith("ALLOC") ? 1 : 3);
            assertRight(ask(tree(wideLayout(), backend)));
            assertThat(backend.fallbacks()).isEqualTo(1);
            assertThat(backend.lastUsed()).isEqualTo("cuda");
        }
    }

    @Test
    void aNodeWhoseCopyFailedIsNotTakenForKept() {
        try (Backend backend = Backend.open("cuda")) {
            TreeTiming tree = tree(wideLayout(), backend);
            ask(tree);
            StandIn.CU_MEMCPY_HTOD_ASYNC.failAt(1);
            assertRight(ask(tree));
            assertRight(ask(tree));
            assertThat(backend.fallbacks()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "CU_INIT",
                "CU_DEVICE_GET_COUNT",
                "CU_DEVICE_GET",
                "CU_DEVICE_GET_NAME",
                "CU_DEVICE_PRIMARY_CTX_RETAIN",
                "CU_CTX_SET_CURRENT",
                "CU_STREAM_CREATE",
                "CUBLAS_CREATE",
                "CUBLAS_GET_VERSION",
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
    @EnumSource(names = {"CU_MEM_FREE", "CU_MEM_FREE_HOST", "CUBLAS_DESTROY", "CU_STREAM_DESTROY"})
    void anErrorOnCloseDoesNotStopTheRest(StandIn call) {
        try (Backend backend = Backend.open("cuda")) {
            assertRight(answer(backend));
            call.failAt(1);
        }
        assertThat(StandIn.LIVE_OBJECTS.get()).isEqualTo(1);
        forgetLeaks();
    }

    @Test
    void aStitchOverTheMemoryLimitRunsOnTheCpu() {
        try (Backend backend = Backend.open(new BackendOptions("cuda", 0, 0, 20_000))) {
            assertRight(answer(backend));
            assertRight(ask(tree(wideLayout(), backend)));
            assertThat(backend.fallbacks()).isPositive();
            assertThat(StandIn.LIVE_BYTES.get()).isLessThanOrEqualTo(20_000);
        }
    }

    /** No other test computes on card 1, which stays lost in this JVM. */
    @Test
    void afterAStickyErrorNoThreadTriesTheCardAgain() {
        BackendOptions options = BackendOptions.named("cuda").onGpu(1, false);
        try (Backend first = Backend.open(options);
                Backend second = Backend.open(options)) {
            StandIn.FAULT_AFTER.set(20);
            assertRight(answer(first));
            long calls = StandIn.CALLS.get();
            try (Backend later = Backend.open(options);
                    Device device = new CudaProvider().open(1, false, 1_024)) {
                for (Backend backend : new Backend[] {first, second, later}) {
                    assertRight(answer(backend));
                    assertThat(backend.fallbacks()).isPositive();
                    assertThat(backend.lastUsed()).isNotEqualTo("cuda");
                }
                assertThatThrownBy(device::open)
                        .hasMessageContainingAll(
                                "GPU 1 is lost", "CUDA_ERROR_ILLEGAL_ADDRESS", "Restart the TaskManager");
                assertThat(StandIn.CALLS.get()).isEqualTo(calls);
            }
        }
        forgetLeaks();
        try (Backend otherCard = Backend.open("cuda")) {
            assertRight(answer(otherCard));
            assertThat(otherCard.fallbacks()).isZero();
        }
    }
}
