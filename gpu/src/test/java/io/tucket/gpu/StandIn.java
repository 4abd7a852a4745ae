package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tucket.core.internal.api.Backend;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stand-in's counters and switches, in the file that it shares with this process. */
enum StandIn {
    CALLS,
    PRODUCTS,
    BLOCKING_CALLS,
    BYTES_UP,
    BYTES_DOWN,
    LIVE_OBJECTS,
    LIVE_BYTES,
    LIVE_CONTEXTS,
    LAST_CARD,
    VIOLATIONS,
    FAILING_CALL,
    FAIL_AFTER,
    /** The nth piece of work from now faults, which spoils its context for good. */
    FAULT_AFTER,
    CU_INIT,
    CU_DEVICE_GET_COUNT,
    CU_DEVICE_GET,
    CU_DEVICE_GET_NAME,
    CU_DEVICE_GET_UUID,
    CU_DEVICE_PRIMARY_CTX_RETAIN,
    CU_DEVICE_PRIMARY_CTX_RELEASE,
    CU_CTX_SET_CURRENT,
    CU_STREAM_CREATE,
    CU_STREAM_SYNCHRONIZE,
    CU_STREAM_DESTROY,
    CU_MEM_ALLOC,
    CU_MEM_FREE,
    CU_MEM_HOST_ALLOC,
    CU_MEM_FREE_HOST,
    CU_MEMCPY_HTOD_ASYNC,
    CU_MEMCPY_DTOH_ASYNC,
    CUBLAS_CREATE,
    CUBLAS_GET_VERSION,
    CUBLAS_SET_STREAM,
    CUBLAS_DESTROY,
    CUBLAS_SGEMM_BATCHED,
    CUBLAS_SGEMM_STRIDED_BATCHED;

    static final Path FOLDER = Path.of("target/cuda-stand-in").toAbsolutePath();

    private static @Nullable LongBuffer slots;

    static boolean onRealCard() {
        return Boolean.getBoolean("cuda.real");
    }

    /** Skips the test where the stand-in could not be built, except in CI. */
    static void requireDevice() {
        if (!onRealCard() && System.getenv("CI") == null) {
            assumeTrue(Files.exists(FOLDER.resolve("libcuda.so.1")), "the CUDA stand-in needs gcc on Linux x86-64");
        }
        Backend.open("cuda").close();
    }

    static void require() throws IOException {
        assumeTrue(!onRealCard(), "a real card has no counters and no errors on demand");
        requireDevice();
        try (FileChannel file = FileChannel.open(
                Path.of(System.getenv("CUDA_STAND_IN_STATE")), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            slots = file.map(FileChannel.MapMode.READ_WRITE, 0, file.size())
                    .order(ByteOrder.nativeOrder())
                    .asLongBuffer();
        }
        assertThat(slots.capacity()).isEqualTo(values().length);
        Stream.of(values()).forEach(slot -> slot.set(0));
    }

    private int slot() {
        return List.of(values()).indexOf(this);
    }

    long get() {
        return slots.get(slot());
    }

    void set(long value) {
        slots.put(slot(), value);
    }

    /** Makes the nth such call from now fail. */
    void failAt(long nth) {
        FAILING_CALL.set(slot());
        FAIL_AFTER.set(nth);
    }
}
