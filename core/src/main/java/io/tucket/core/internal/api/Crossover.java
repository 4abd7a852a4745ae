package io.tucket.core.internal.api;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The size of stitch from which this machine's GPU is faster than its CPU.
 *
 * @param threshold the value for --gpu-threshold; null if the GPU is slower at the largest size
 */
public record Crossover(List<Timing> timings, @Nullable Long threshold) {
    private static final int FEATURES = 32;
    private static final int SLICES = 4;
    private static final int[] RANKS = {SLICES, 10, 10};

    /** The time of one query whose pieces hold so many numbers. */
    public record Timing(long size, double cpuMicros, double gpuMicros) {}

    public static Crossover measure(BackendOptions options, double seconds) {
        List<Timing> timings = new ArrayList<>();
        Long threshold = null;
        try (Backend cpu = Backend.openCpu();
                Backend gpu = Backend.open(new BackendOptions("cuda", 0, options.gpuIndex(), options.gpuMemory()))) {
            for (int stations = 32; stations <= 32_768; stations *= 4) {
                SimulatedNetwork network = new SimulatedNetwork(stations, FEATURES, 4, 1);
                List<float[]> slices =
                        LongStream.range(0, SLICES).mapToObj(network::slice).toList();
                double onCpu = queryMicros(cpu, network.shape(), slices, seconds / 20);
                double onGpu = queryMicros(gpu, network.shape(), slices, seconds / 20);
                timings.add(new Timing(gpu.lastSize(), onCpu, onGpu));
                // A stitch that fell back to the CPU says nothing for the GPU.
                boolean faster = onGpu < onCpu && gpu.lastUsed().equals("cuda");
                threshold = faster ? requireNonNullElse(threshold, gpu.lastSize()) : null;
            }
        }
        return new Crossover(timings, threshold);
    }

    private static double queryMicros(Backend backend, int[] shape, List<float[]> slices, double seconds) {
        TreeTiming timing = new TreeTiming(TreeLayout.forRanks(shape, RANKS), backend, slices);
        timing.build();
        return timing.queryMicros(List.of(new TreeTiming.Span(1, SLICES, RANKS)), seconds);
    }
}
