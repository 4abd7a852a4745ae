package io.tucket.gpu;

import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceProvider;

/** Opens a CUDA device. It names no JCuda type, so it loads where JCuda is absent. */
public final class CudaProvider implements DeviceProvider {
    @Override
    public Device open(int index, boolean fromNvidiaSmi, long memoryLimit) {
        JCudaLoader.load();
        return CudaDevice.open(fromNvidiaSmi ? Cards.ofNvidiaSmi(index) : Cards.ofOrdinal(index), memoryLimit);
    }
}
