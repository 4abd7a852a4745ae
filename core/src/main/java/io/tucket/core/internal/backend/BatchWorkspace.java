package io.tucket.core.internal.backend;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs one sequence of products for several inputs at once, on a device. Each matrix stands for one matrix in each
 * <em>lane</em>, and each input has a lane of its own.
 *
 * <p>A device picks its kernel by the size of a batch, and kernels differ in their rounding. So a product always covers all
 * lanes, however few have an input. An input's result then does not depend on the others.
 */
public final class BatchWorkspace implements Workspace {
    private final DeviceQueue device;
    private final Kernels kernels;
    private final int lanes;
    private final int inputs;

    /** Where a matrix is on the device. Its stride is zero if all lanes share it. */
    private record Lanes(MatrixView all, int stride) {}

    BatchWorkspace(DeviceQueue device, Kernels kernels, int lanes, int inputs) {
        this.device = device;
        this.kernels = kernels;
        this.lanes = lanes;
        this.inputs = inputs;
    }

    public int inputs() {
        return inputs;
    }

    @Override
    public MatrixView allocate(int rows, int columns) {
        int stride = DeviceQueue.aligned(Math.multiplyExact(rows, columns));
        return new MatrixView(new Lanes(device.allocate(lanes, stride), stride), 0, rows, columns, false);
    }

    /** The same matrix in all lanes. */
    @Override
    public MatrixView upload(float[] values, int rows, int columns) {
        MatrixView matrix = device.allocate(rows, columns);
        device.write(values, matrix);
        return shared(matrix);
    }

    @Override
    public MatrixView uploadConstant(Object key, float[] values, int rows, int columns) {
        return shared(device.constant(key, values, rows, columns));
    }

    private static MatrixView shared(MatrixView matrix) {
        return new MatrixView(new Lanes(matrix, 0), 0, matrix.rows(), matrix.columns(), false);
    }

    /** A matrix with other numbers for each input. */
    public MatrixView uploadEach(List<float[]> values, int rows, int columns) {
        MatrixView matrix = allocate(rows, columns);
        for (int lane = 0; lane < inputs; lane++) {
            device.write(values.get(lane), inLane(matrix, lane));
        }
        return matrix;
    }

    /** For each input, a copy of each matrix. */
    public List<List<float[]>> downloadEach(List<MatrixView> matrices) {
        List<MatrixView> all = new ArrayList<>();
        for (int lane = 0; lane < inputs; lane++) {
            for (MatrixView matrix : matrices) {
                all.add(inLane(matrix, lane));
            }
        }
        List<float[]> values = device.read(all);
        return IntStream.range(0, inputs)
                .mapToObj(lane -> values.subList(lane * matrices.size(), (lane + 1) * matrices.size()))
                .toList();
    }

    @Override
    public float[] download(MatrixView matrix) {
        throw new UnsupportedOperationException("each input has numbers of its own");
    }

    @Override
    public double sumOfSquares(MatrixView matrix) {
        throw new UnsupportedOperationException("each input has a sum of its own");
    }

    @Override
    public void multiply(Product product) {
        if (product.count() == 1) {
            device.multiplyAll(List.of(product.on(matrix -> inLane(matrix, 0))
                    .repeated(lanes, stride(product.a()), stride(product.b()), stride(product.c()))));
        } else {
            // The product is a batch already, and a device cannot nest them.
            device.multiplyAll(IntStream.range(0, inputs)
                    .mapToObj(lane -> product.on(matrix -> inLane(matrix, lane)))
                    .toList());
        }
    }

    private static int stride(MatrixView matrix) {
        return ((Lanes) matrix.memory()).stride();
    }

    private static MatrixView inLane(MatrixView matrix, int lane) {
        MatrixView all = ((Lanes) matrix.memory()).all();
        return matrix.in(all.memory(), all.offset() + lane * stride(matrix));
    }

    @Override
    public RowKernels rowKernels() {
        return kernels.rows();
    }
}
