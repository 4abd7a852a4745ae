package io.tucket.core.internal.backend;

import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends each stitch to the device or the heap. If the device fails, the stitch is done again on the heap. An instance
 * serves one thread.
 */
public final class Dispatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

    private final HeapWorkspace heap;
    private final @Nullable Device device;
    private final long threshold;
    private String lastUsed;
    private long fallbacks;
    private long lastSize;

    public Dispatcher(Kernels kernels, @Nullable Device device, long threshold) {
        this.heap = new HeapWorkspace(kernels);
        this.device = device;
        this.threshold = threshold;
        this.lastUsed = kernels.name();
    }

    /** Whether work whose pieces hold so many numbers is meant for the device. A failure does not change this. */
    public boolean usesDevice(long size) {
        return device != null && size >= threshold;
    }

    /** Runs work whose pieces hold {@code size} numbers. The work may run twice, so it must change nothing. */
    public <T> T run(long size, Function<Workspace, T> work) {
        return tryDevice(size, queue -> work.apply(new SplitWorkspace(queue, kernels())), () -> onProcessor(work));
    }

    /** The same for several inputs, in a {@link BatchWorkspace} of so many lanes. */
    public <T> T runBatch(long size, int lanes, int inputs, Function<BatchWorkspace, T> work, Supplier<T> instead) {
        return tryDevice(size, queue -> work.apply(new BatchWorkspace(queue, kernels(), lanes, inputs)), instead);
    }

    private <T> T tryDevice(long size, Function<DeviceQueue, T> work, Supplier<T> instead) {
        lastSize = size;
        if (device != null && size >= threshold) {
            try (DeviceQueue queue = device.open()) {
                lastUsed = queue.name();
                return work.apply(queue);
            } catch (DeviceException | ArithmeticException e) {
                // A card that returns wrong numbers shows in a factorisation that does not settle.
                // Only failures 1, 2, 4, 8 and so on are logged, so that a broken card does not fill the log.
                if (Long.bitCount(++fallbacks) == 1) {
                    LOG.warn("GPU failure {}; redoing the stitch on the CPU: {}", fallbacks, e.getMessage());
                }
            }
        }
        return instead.get();
    }

    /** Runs work on the heap, and counts it as the latest stitch. */
    public <T> T onProcessor(Function<Workspace, T> work) {
        lastUsed = kernels().name();
        return onHeap(work);
    }

    public <T> T onHeap(Function<Workspace, T> work) {
        try (HeapWorkspace workspace = heap) {
            return work.apply(workspace);
        }
    }

    public Kernels kernels() {
        return heap.kernels();
    }

    public boolean hasDevice() {
        return device != null;
    }

    /** The name of the back end that did the latest stitch. */
    public String lastUsed() {
        return lastUsed;
    }

    /** The numbers in the latest stitch's pieces, which the threshold is compared with. */
    public long lastSize() {
        return lastSize;
    }

    /** How many stitches the device failed. */
    public long fallbacks() {
        return fallbacks;
    }

    @Override
    public void close() {
        if (device != null) {
            device.close();
        }
    }
}
