package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.core.Samples;
import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceQueue;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;

/** The stand-in must show the faults that a card would, or the other tests prove little. */
class StandInTest extends OnStandIn {
    @Test
    void aBufferThatIsUsedTooEarlyGivesAWrongResult() {
        try (Device card = new CudaProvider().open(0, false, 1_024);
                DeviceQueue queue = card.open()) {
            CUdeviceptr place = Address.of(queue.allocate(1, 1)).pointer();
            CUstream stream = new CUstream();
            Pointer pinned = new Pointer();
            JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING);
            JCudaDriver.cuMemHostAlloc(pinned, 2 * Float.BYTES, 0);
            FloatBuffer numbers =
                    pinned.getByteBuffer().asFloatBuffer().put(0, 1).put(1, 0);

            JCudaDriver.cuMemcpyHtoDAsync(place, pinned, Float.BYTES, stream);
            numbers.put(0, 2);
            JCudaDriver.cuMemcpyDtoHAsync(pinned.withByteOffset(Float.BYTES), place, Float.BYTES, stream);
            assertThat(numbers.get(1)).as("read before the wait").isZero();
            JCudaDriver.cuStreamSynchronize(stream);
            assertThat(numbers.get(1))
                    .as("written after the copy was asked for")
                    .isEqualTo(2);

            assertThat(JCudaDriver.cuMemcpyHtoDAsync(place, Pointer.to(new float[1]), Float.BYTES, stream))
                    .isEqualTo(CUresult.CUDA_ERROR_INVALID_VALUE);
            JCudaDriver.cuMemFreeHost(pinned);
            JCudaDriver.cuStreamDestroy(stream);
        }
        assertViolations(1);
    }

    @Test
    void roundingDependsOnTheSizeOfABatch() {
        try (Device card = new CudaProvider().open(0, false, 1 << 20);
                DeviceQueue queue = card.open()) {
            MatrixView a = queue.node(Samples.gaussian(new Random(1), 256, 1), 16, 16);
            MatrixView alone = queue.allocate(16, 16);
            MatrixView first = queue.allocate(32, 16).rows(0, 16);
            queue.multiplyAll(
                    List.of(Product.of(a, a, alone), Product.of(a, a, first).repeated(2, 0, 0, 256)));
            List<float[]> results = queue.read(List.of(alone, first));
            assertThat(results.get(0)).isNotEqualTo(results.get(1));
        }
    }

    /** No other test computes on card 2, which stays lost in this JVM. */
    @Test
    void itRefusesWhatACardWould() {
        try (Device card = new CudaProvider().open(2, false, 1_200)) {
            DeviceQueue queue = card.open();
            MatrixView all = queue.allocate(16, 16);
            assertThat(queue.read(List.of(all)).get(0)[255]).isNaN();
            assertThatThrownBy(() -> queue.read(List.of(all.in(all.memory(), 64))))
                    .hasMessageContaining("INVALID_VALUE");
            assertThatThrownBy(() -> CompletableFuture.runAsync(() -> queue.read(List.of(all)))
                            .join())
                    .hasMessageContaining("INVALID_CONTEXT");
            queue.multiplyAll(List.of(Product.of(all, all, all)));
            assertThatThrownBy(queue::close).hasMessageContaining("ILLEGAL_ADDRESS");
        }
        assertViolations(3);
        forgetLeaks();
    }

    private static void assertViolations(long count) {
        assertThat(StandIn.VIOLATIONS.get()).isEqualTo(count);
        StandIn.VIOLATIONS.set(0);
    }
}
