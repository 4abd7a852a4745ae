package io.tucket.gpu;

import io.tucket.core.internal.backend.BackendContract;
import org.junit.jupiter.api.BeforeEach;

class CudaContractTest extends BackendContract {
    @BeforeEach
    void device() {
        StandIn.requireDevice();
    }

    @Override
    protected String name() {
        return "cuda";
    }
}
