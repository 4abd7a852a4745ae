package io.tucket.core.internal.backend;

import java.util.List;

/** A device on the heap that counts its stitches, for tests of what is sent to a device and when. */
public final class HeapDevice implements Device, DeviceQueue {
    private final HeapWorkspace heap = new HeapWorkspace(Backends.fastestKernels());

    public int stitches;

    /** Thrown by each stitch while it is set. */
    public Error fault;

    @Override
    public String description() {
        return "the heap";
    }

    @Override
    public DeviceQueue open() {
        if (fault != null) {
            throw fault;
        }
        stitches++;
        return this;
    }

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public MatrixView allocate(int rows, int columns) {
        return heap.allocate(rows, columns);
    }

    @Override
    public void write(float[] values, MatrixView into) {
        System.arraycopy(values, 0, into.memory(), into.offset(), into.length());
    }

    @Override
    public MatrixView node(float[] values, int rows, int columns) {
        return heap.upload(values, rows, columns);
    }

    @Override
    public MatrixView constant(Object key, float[] values, int rows, int columns) {
        return heap.upload(values, rows, columns);
    }

    @Override
    public void multiplyAll(List<Product> products) {
        heap.multiplyAll(products);
    }

    @Override
    public List<float[]> read(List<MatrixView> matrices) {
        return matrices.stream().map(heap::download).toList();
    }

    @Override
    public void close() {
        heap.close();
    }
}
