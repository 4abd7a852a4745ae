package io.tucket.gpu;

import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceException;
import io.tucket.core.internal.backend.DeviceProvider;

/** Opens a CUDA device. It names no JCuda type, so it loads where JCuda is absent. */
public final class CudaProvider implements DeviceProvider {
    @Override
    public Device open(int index, long memoryLimit) {
        try {
            return CudaDevice.open(index, memoryLimit);
        } catch (LinkageError e) {
            throw new DeviceException(whatIsMissing(), e);
        }
    }

    private static String whatIsMissing() {
        if (CudaProvider.class.getResource("/jcuda/driver/JCudaDriver.class") == null) {
            return "JCuda is not on the class path; on a cluster, its jars go in Flink's lib folder";
        }
        if (!System.getProperty("os.name").equals("Linux")
                || !System.getProperty("os.arch").equals("amd64")) {
            return "the CUDA back end runs only on Linux on x86-64";
        }
        return "NVIDIA's driver (libcuda.so.1) or cuBLAS 12 (libcublas.so.12) is not on the library path";
    }
}
