package io.tucket.gpu;

import io.tucket.core.internal.backend.DeviceQueue;
import io.tucket.core.internal.backend.MatrixView;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.JCudaDriver;

/**
 * A place in a card's memory.
 *
 * @param block where its allocation starts. One copy may not reach into two allocations
 */
record Address(long block, long value) {
    private static final long ALIGNMENT = (long) DeviceQueue.ALIGNMENT * Float.BYTES;

    /** JCuda shows a pointer's value only to a subclass. */
    private static final class Allocated extends CUdeviceptr {
        long value() {
            return getNativePointer() + getByteOffset();
        }
    }

    static Address allocate(Card card, long bytes) {
        Allocated pointer = new Allocated();
        card.driver("cuMemAlloc", JCudaDriver.cuMemAlloc(pointer, bytes));
        return new Address(pointer.value(), pointer.value());
    }

    static Address of(MatrixView matrix) {
        return ((Address) matrix.memory()).plus((long) matrix.offset() * Float.BYTES);
    }

    static long aligned(long bytes) {
        return (bytes + ALIGNMENT - 1) & -ALIGNMENT;
    }

    Address plus(long bytes) {
        return new Address(block, value + bytes);
    }

    MatrixView matrix(int rows, int columns) {
        return new MatrixView(this, 0, rows, columns, false);
    }

    CUdeviceptr pointer() {
        return new CUdeviceptr().withByteOffset(value);
    }

    void free() {
        JCudaDriver.cuMemFree(pointer());
    }
}
