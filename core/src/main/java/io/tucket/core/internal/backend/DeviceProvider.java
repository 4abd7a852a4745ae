package io.tucket.core.internal.backend;

import java.util.ServiceLoader;

/** Opens a device. Providers are found by {@link ServiceLoader}. */
public interface DeviceProvider {
    /**
     * Opens the device of this index.
     *
     * @param fromNvidiaSmi whether the index is nvidia-smi's, and not CUDA's
     * @throws DeviceException with one sentence on what is missing, if there is no usable device
     */
    Device open(int index, boolean fromNvidiaSmi, long memoryLimit);
}
