package io.tucket.core.internal.api;

import java.io.Serializable;
import java.util.List;

/**
 * Which back end to open.
 *
 * @param name {@code auto}, {@code simd}, {@code scalar} or {@code cuda}
 * @param gpuThreshold under {@code auto}, the fewest numbers in a stitch's pieces for which the GPU is used
 * @param gpuMemory the most bytes of device memory to hold
 * @param assigned whether the index comes from Flink's resource, which counts cards as nvidia-smi does
 */
public record BackendOptions(String name, long gpuThreshold, int gpuIndex, long gpuMemory, boolean assigned)
        implements Serializable {
    public static final List<String> NAMES = List.of("auto", "simd", "scalar", "cuda");

    /** Until a card has been measured: a stitch of this size takes the CPU a few times as long as its calls and copies. */
    public static final long DEFAULT_GPU_THRESHOLD = 1 << 21;

    public static final long DEFAULT_GPU_MEMORY = 1L << 30;

    public BackendOptions {
        if (!NAMES.contains(name)) {
            throw new IllegalArgumentException("the back end must be one of " + NAMES + ", not '" + name + "'");
        }
    }

    public BackendOptions(String name, long gpuThreshold, int gpuIndex, long gpuMemory) {
        this(name, gpuThreshold, gpuIndex, gpuMemory, false);
    }

    public BackendOptions onGpu(int index, boolean isAssigned) {
        return new BackendOptions(name, gpuThreshold, index, gpuMemory, isAssigned);
    }

    public static BackendOptions named(String name) {
        return new BackendOptions(name, DEFAULT_GPU_THRESHOLD, 0, DEFAULT_GPU_MEMORY);
    }
}
