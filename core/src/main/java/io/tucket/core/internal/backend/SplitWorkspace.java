package io.tucket.core.internal.backend;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Splits a stitch between a device and the processor, so that it seldom waits for the device.
 *
 * <ul>
 *   <li>The pieces are on the device, so every product that reads one runs there.
 *   <li>Each wait brings back all small results at once.
 *   <li>A small product of numbers that the processor has runs on the processor.
 * </ul>
 *
 * <p>Where a product runs follows from the calls alone, and not from what the device has kept. So results are repeatable.
 */
final class SplitWorkspace implements Workspace {
    /** The processor does so many multiplications in about the time of one call to a device. */
    private static final long SMALL_PRODUCT = 1 << 18;

    /** A larger matrix is of no use on the processor, because its products at the usual ranks are not small. */
    private static final int SMALL_MATRIX = 1 << 14;

    private final DeviceQueue device;
    private final Kernels kernels;

    /** The small matrices that the device has written since the last wait. */
    private final Set<Copies> unread = new LinkedHashSet<>();

    /** A matrix's numbers in each place that has the latest ones. A new matrix has neither. */
    private static final class Copies {
        final int length;
        float @Nullable [] onHost;

        @Nullable
        MatrixView onDevice;

        /** Null unless the matrix is a constant. */
        @Nullable
        Object key;

        Copies(int length) {
            this.length = length;
        }
    }

    SplitWorkspace(DeviceQueue device, Kernels kernels) {
        this.device = device;
        this.kernels = kernels;
    }

    private static Copies copies(MatrixView matrix) {
        return (Copies) matrix.memory();
    }

    @Override
    public MatrixView allocate(int rows, int columns) {
        return new MatrixView(new Copies(Math.multiplyExact(rows, columns)), 0, rows, columns, false);
    }

    @Override
    public MatrixView upload(float[] values, int rows, int columns) {
        MatrixView matrix = allocate(rows, columns);
        copies(matrix).onHost = values;
        return matrix;
    }

    @Override
    public MatrixView upload(List<float[]> parts, float[] scales, int columns) {
        MatrixView joined = device.allocate(HeapWorkspace.totalLength(parts) / columns, columns);
        for (int i = 0, at = 0; i < parts.size(); at += parts.get(i++).length) {
            float[] part = parts.get(i);
            if (scales[i] != 1) {
                part = new float[part.length];
                HeapWorkspace.join(List.of(parts.get(i)), new float[] {scales[i]}, part, 0);
            }
            device.write(part, joined.window(at, 1, part.length));
        }
        return of(joined);
    }

    @Override
    public MatrixView uploadNode(float[] values, int rows, int columns) {
        return of(device.node(values, rows, columns));
    }

    private MatrixView of(MatrixView onDevice) {
        MatrixView matrix = allocate(onDevice.rows(), onDevice.columns());
        copies(matrix).onDevice = onDevice;
        return matrix;
    }

    @Override
    public MatrixView uploadConstant(Object key, float[] values, int rows, int columns) {
        MatrixView matrix = upload(values, rows, columns);
        copies(matrix).key = key;
        return matrix;
    }

    @Override
    public float[] download(MatrixView matrix) {
        return Arrays.copyOfRange(hostNumbers(matrix), matrix.offset(), matrix.offset() + matrix.length());
    }

    /** A stitch asks for the sums of many parts of one matrix, and one wait serves them all. */
    @Override
    public double sumOfSquares(MatrixView matrix) {
        return kernels.sumOfSquares(hostNumbers(matrix), matrix.offset(), matrix.length());
    }

    @Override
    public void multiply(Product product) {
        multiplyAll(List.of(product));
    }

    @Override
    public void multiplyAll(List<Product> products) {
        List<Product> sent = new ArrayList<>();
        for (Product product : products) {
            Copies result = copies(product.c());
            if (staysOnHost(product)) {
                kernels.multiply(product.on(matrix -> matrix.in(hostNumbers(matrix), 0)));
                result.onDevice = null;
            } else {
                sent.add(product.on(this::onDevice));
                result.onHost = null;
                if (result.length <= SMALL_MATRIX) {
                    unread.add(result);
                }
            }
        }
        if (!sent.isEmpty()) {
            device.multiplyAll(sent);
        }
    }

    private static boolean staysOnHost(Product product) {
        return (long) product.count() * product.a().length() * product.b().columns() <= SMALL_PRODUCT
                && !isOnlyOnDevice(copies(product.a()))
                && !isOnlyOnDevice(copies(product.b()))
                && !isOnlyOnDevice(copies(product.c()));
    }

    private static boolean isOnlyOnDevice(Copies copies) {
        return copies.onHost == null && copies.onDevice != null;
    }

    private float[] hostNumbers(MatrixView matrix) {
        Copies wanted = copies(matrix);
        if (isOnlyOnDevice(wanted)) {
            unread.add(wanted);
            List<float[]> values = device.read(
                    unread.stream().map(each -> requireNonNull(each.onDevice)).toList());
            int place = 0;
            for (Copies each : unread) {
                each.onHost = values.get(place++);
            }
            unread.clear();
        }
        if (wanted.onHost == null) {
            wanted.onHost = new float[wanted.length + HeapWorkspace.SLACK];
        }
        return wanted.onHost;
    }

    private MatrixView onDevice(MatrixView matrix) {
        Copies copies = copies(matrix);
        if (copies.onDevice == null && copies.key != null) {
            copies.onDevice = device.constant(copies.key, requireNonNull(copies.onHost), 1, copies.length);
        } else if (copies.onDevice == null) {
            copies.onDevice = device.allocate(1, copies.length);
            if (copies.onHost != null) {
                device.write(copies.onHost, copies.onDevice);
            }
        }
        return matrix.in(copies.onDevice.memory(), copies.onDevice.offset());
    }

    @Override
    public RowKernels rowKernels() {
        return kernels.rows();
    }
}
