package io.tucket.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.core.Samples;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.backend.BackendContract;
import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceQueue;
import io.tucket.core.internal.backend.MatrixView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** These tests run on the stand-in and on a real card. */
class CudaContractTest extends BackendContract {
    @BeforeEach
    void device() {
        StandIn.requireDevice();
    }

    @Override
    protected String name() {
        return "cuda";
    }

    @Test
    void copiesOfAnySizeArriveThoughTheirBufferIsUsedAgain() {
        Random random = new Random(1);
        try (Device card = new CudaProvider().open(0, false, BackendOptions.DEFAULT_GPU_MEMORY);
                DeviceQueue queue = card.open()) {
            List<float[]> sent = new ArrayList<>();
            List<MatrixView> matrices = new ArrayList<>();
            for (int length :
                    new int[] {1, 63, 64, 65, 200_000, 100_000, 5, 900_000, 5_000_000, 7, 3_000_000, 2_000_000}) {
                float[] values = Samples.gaussian(random, length, 1);
                sent.add(values.clone());
                matrices.add(queue.allocate(1, length));
                queue.write(values, matrices.get(matrices.size() - 1));
                Arrays.fill(values, 0);
            }
            assertThat(Arrays.deepEquals(queue.read(matrices).toArray(), sent.toArray()))
                    .isTrue();
        }
    }
}
