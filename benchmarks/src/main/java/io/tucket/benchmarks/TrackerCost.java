package io.tucket.benchmarks;

import io.tucket.avro.FillRule;
import io.tucket.core.Tracker;
import io.tucket.core.TreeOptions;
import io.tucket.core.TuckerTree;
import io.tucket.protocol.Inbound;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** What the tracker adds to an append and to the state. */
final class TrackerCost {
    private static final double MISSING = 0.1;
    private static final int ROUNDS = 7;
    private static final int WARM_UP_ROUNDS = 2;

    private TrackerCost() {}

    static String section() throws IOException {
        Markdown table = new Markdown(
                "tensor",
                "slices",
                "network with `last`, µs",
                "with `model`, µs",
                "ratio",
                "state ratio",
                "tree alone, µs",
                "with a `Tracker`, µs",
                "ratio");
        row(table, Data.narrow(), 8_192);
        row(table, Data.wide(), 512);
        for (Supplier<Data> wide :
                List.<Supplier<Data>>of(() -> Data.simulated(128, 1_084, 96), () -> Data.simulated(64, 4_347, 85))) {
            row(table, wide.get(), 512);
        }
        return """
                ## The tracker's cost

                A tenth of the cells are hidden at random, and the data repeats up to the given number of slices. A *network* is the job's engine with its
                state on the heap. It decodes, scales, fills, appends and logs each slice. *State ratio* is its state with `fill: model` over that with
                `fill: last`. The last three columns are the library, whose tree alone gets the complete slices. Each time is a mean over the slices,
                and the median of five rounds in which the four take turns.

                %s""".formatted(table);
    }

    private static void row(Markdown table, Data data, int length) {
        List<float[]> withGaps = hidden(data.slices(), MISSING);
        List<Inbound> records = withGaps.stream()
                .map(slice -> MemoryNetwork.record(data.shape(), slice))
                .toList();
        List<List<Double>> micros = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        double[] bytes = new double[2];
        for (int round = 0; round < ROUNDS; round++) {
            for (int tracked = 0; tracked < 2; tracked++) {
                MemoryNetwork network = new MemoryNetwork(data.shape(), tracked == 1 ? FillRule.MODEL : FillRule.LAST);
                micros.get(tracked).add(meanMicros(length, index -> network.send(records.get(index % records.size()))));
                bytes[tracked] = (double) network.bytes();
            }
            try (TuckerTree tree = new TuckerTree(data.shape(), options(data))) {
                micros.get(2).add(meanMicros(length, index -> tree.append(data.slice(index))));
            }
            try (TuckerTree tree = new TuckerTree(data.shape(), options(data))) {
                Tracker tracker = new Tracker(data.shape());
                micros.get(3)
                        .add(meanMicros(
                                length, index -> tree.append(tracker.add(withGaps.get(index % withGaps.size())))));
            }
        }
        double[] medians = new double[micros.size()];
        Arrays.setAll(medians, at -> Markdown.percentile(micros.get(at).subList(WARM_UP_ROUNDS, ROUNDS), 0.5));
        table.row(
                data.name(),
                length,
                medians[0],
                medians[1],
                medians[1] / medians[0],
                bytes[1] / bytes[0],
                medians[2],
                medians[3],
                medians[3] / medians[2]);
    }

    private static TreeOptions options(Data data) {
        return TreeOptions.defaults().withRanks(data.ranks()).withBackend("simd");
    }

    private static double meanMicros(int length, IntConsumer append) {
        System.gc();
        long start = System.nanoTime();
        for (int index = 0; index < length; index++) {
            append.accept(index);
        }
        return (double) (System.nanoTime() - start) / 1e3 / length;
    }

    /** Copies of the slices, in which each cell is NaN with this probability. */
    static List<float[]> hidden(List<float[]> slices, double share) {
        Random random = new Random(1);
        List<float[]> copies = slices.stream().map(float[]::clone).toList();
        for (float[] slice : copies) {
            for (int cell = 0; cell < slice.length; cell++) {
                slice[cell] = random.nextDouble() < share ? Float.NaN : slice[cell];
            }
        }
        return copies;
    }
}
