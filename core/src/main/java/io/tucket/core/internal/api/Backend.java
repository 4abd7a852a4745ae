package io.tucket.core.internal.api;

import io.tucket.core.internal.backend.Backends;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.backend.Kernels;
import io.tucket.core.internal.track.StreamTracker;
import io.tucket.core.internal.tree.BuildQueue;
import io.tucket.core.internal.tree.StreamSegmentTree;
import java.util.function.LongSupplier;

/** Where one thread's stitches run: on the processor, and perhaps on a GPU. */
public final class Backend implements AutoCloseable {
    private final Dispatcher dispatcher;

    public Backend(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    public static Backend open(String name) {
        return open(BackendOptions.named(name));
    }

    /**
     * Opens the back end that the options name.
     *
     * @throws IllegalArgumentException with what is missing, if a back end that was named cannot work here
     */
    public static Backend open(BackendOptions options) {
        return new Backend(Backends.open(options));
    }

    /** The fastest back end that uses no GPU. */
    public static Backend openCpu() {
        return new Backend(new Dispatcher(Backends.fastestKernels(), null, 0));
    }

    /** A tree that keeps its nodes in this store, and stitches on this back end. */
    public SegmentTree tree(TreeLayout layout, NodeStore nodes) {
        return new StreamSegmentTree(layout, nodes, dispatcher);
    }

    /** A view of a store, in which wide slices can wait for this back end to decompose them together. */
    public NodeQueue queue(NodeStore nodes) {
        return queue(nodes, () -> Long.MAX_VALUE);
    }

    /** The same with fewer slices at a time, or only one, where a batch would need more heap than {@code room} gives. */
    public NodeQueue queue(NodeStore nodes, LongSupplier room) {
        return new BuildQueue(nodes, dispatcher, room);
    }

    /** A new tracker of slices of this shape. It runs on the processor, so that a GPU cannot change a fill. */
    public SliceTracker tracker(int[] shape) {
        return new StreamTracker(shape, dispatcher.kernels());
    }

    public boolean hasDevice() {
        return dispatcher.hasDevice();
    }

    /** The name of the back end that did the latest stitch. */
    public String lastUsed() {
        return dispatcher.lastUsed();
    }

    /** How many numbers the latest stitch's pieces held. The GPU threshold is compared with this. */
    public long lastSize() {
        return dispatcher.lastSize();
    }

    /** How many stitches the GPU failed, so that the processor did them again. */
    public long fallbacks() {
        return dispatcher.fallbacks();
    }

    Kernels kernels() {
        return dispatcher.kernels();
    }

    @Override
    public void close() {
        dispatcher.close();
    }
}
