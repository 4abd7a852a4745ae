package io.tucket.gpu;

import io.tucket.core.internal.backend.DeviceQueue;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stitch's matrices and work, on its thread's stream. */
final class CudaQueue implements DeviceQueue {
    private final CudaDevice device;
    private final Gemm gemm;

    CudaQueue(CudaDevice device) {
        this.device = device;
        gemm = new Gemm(device, this);
    }

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public MatrixView allocate(int rows, int columns) {
        return device.pool.take((long) rows * columns * Float.BYTES).matrix(rows, columns);
    }

    @Override
    public void write(float[] values, MatrixView into) {
        device.transfers.write(values, into.length(), Address.of(into));
    }

    @Override
    public MatrixView node(float[] values, int rows, int columns) {
        return keptOrWritten(device.kept.node(values, rows * columns), values, rows, columns);
    }

    @Override
    public MatrixView constant(Object key, float[] values, int rows, int columns) {
        return keptOrWritten(device.kept.constant(key, values, rows * columns), values, rows, columns);
    }

    private MatrixView keptOrWritten(@Nullable Address kept, float[] values, int rows, int columns) {
        if (kept != null) {
            return kept.matrix(rows, columns);
        }
        MatrixView matrix = allocate(rows, columns);
        write(values, matrix);
        return matrix;
    }

    @Override
    public void multiplyAll(List<Product> products) {
        gemm.runAll(products);
    }

    @Override
    public List<float[]> read(List<MatrixView> matrices) {
        return device.transfers.read(matrices);
    }

    @Override
    public void close() {
        device.endStitch();
    }
}
