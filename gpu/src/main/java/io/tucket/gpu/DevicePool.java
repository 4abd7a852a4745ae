package io.tucket.gpu;

import io.tucket.core.internal.backend.DeviceException;
import java.util.ArrayList;
import java.util.List;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;

/** Device memory, cut from a few blocks that are kept between stitches, since cuMemAlloc stalls the device. */
final class DevicePool {
    private static final long FIRST_BLOCK_BYTES = 4L << 20;
    private static final long ALIGNMENT = 256;

    private final long limit;
    private final List<Block> blocks = new ArrayList<>();
    private long held;
    private int current;
    private long used;

    private record Block(CUdeviceptr start, long bytes) {}

    DevicePool(long limit) {
        this.limit = limit;
    }

    CUdeviceptr take(long bytes) {
        long size = (Math.max(bytes, 1) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
        while (current < blocks.size() && blocks.get(current).bytes() - used < size) {
            current++;
            used = 0;
        }
        if (current == blocks.size()) {
            grow(size);
        }
        used += size;
        return blocks.get(current).start().withByteOffset(used - size);
    }

    private void grow(long size) {
        if (held + size > limit) {
            throw new DeviceException("the stitch needs more than the limit of " + limit + " bytes of device memory");
        }
        Block block =
                new Block(new CUdeviceptr(), Math.min(limit - held, Math.max(size, Math.max(held, FIRST_BLOCK_BYTES))));
        Cuda.driver("cuMemAlloc", JCudaDriver.cuMemAlloc(block.start(), block.bytes()));
        blocks.add(block);
        held += block.bytes();
    }

    /** Makes all memory available again. */
    void reset() {
        current = 0;
        used = 0;
    }

    void free() {
        blocks.forEach(block -> JCudaDriver.cuMemFree(block.start()));
        blocks.clear();
        held = 0;
        reset();
    }
}
