package io.tucket.benchmarks;

import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.core.Tracker;
import io.tucket.core.TreeOptions;
import io.tucket.core.TuckerTree;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.runners.flink.FlinkRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What the tracker adds to an append and to the state. */
final class TrackerCost {
    private static final double MISSING = 0.1;
    private static final int ROUNDS = 5;

    private final Data data;
    private final int length;
    private final List<float[]> withGaps;
    private final FlinkRunner job;
    private final Map<FillRule, Long> bytes = new EnumMap<>(FillRule.class);
    private int networks;

    private TrackerCost(Data data, int length, FlinkRunner job) {
        this.data = data;
        this.length = length;
        this.job = job;
        withGaps = hidden(data.slices(), MISSING);
    }

    static String section(Path scratch) throws IOException {
        Markdown table =
                new Markdown("tensor", "slices", "path", "without, µs", "with the tracker, µs", "ratio", "state ratio");
        try (FlinkRunner job = InFlink.start(scratch)) {
            new TrackerCost(Data.narrow(), 8_192, job).addRows(table);
            new TrackerCost(Data.wide(), 512, job).addRows(table);
            new TrackerCost(Data.simulated(64, 4_347, 85), 384, job).addRows(table);
        }
        return """
                ## The tracker's cost

                A tenth of the cells are hidden at random, and the data repeats up to the given number of slices. Each time is an append's mean
                over those slices, and the median of five rounds in which the two cases take turns.

                - *Job* is the embedded job on RocksDB, in one slot. Without the tracker, a network has `fill: last`.
                - *Engine* is the same network without Flink, and with its state on the heap. *State ratio* compares its state under the two rules.
                - *Library* is a `TuckerTree` behind a `Tracker`. Without one, the tree gets the complete slices and nothing is filled.

                %s""".formatted(table);
    }

    private void addRows(Markdown table) {
        addRow(table, "job", this::inJob);
        addRow(table, "engine", this::inEngine);
        addRow(table, "library", this::inLibrary);
    }

    private void addRow(Markdown table, String path, ToDoubleFunction<FillRule> micros) {
        List<Double> without = new ArrayList<>();
        List<Double> with = new ArrayList<>();
        for (int round = 0; round <= ROUNDS; round++) {
            without.add(micros.applyAsDouble(FillRule.LAST) / length);
            with.add(micros.applyAsDouble(FillRule.MODEL) / length);
        }
        // The first round warms up.
        double plain = TreeTiming.median(without.subList(1, without.size()));
        double tracked = TreeTiming.median(with.subList(1, with.size()));
        Object state = path.equals("engine")
                ? (double) bytes.getOrDefault(FillRule.MODEL, 0L) / bytes.getOrDefault(FillRule.LAST, 0L)
                : "";
        table.row(data.name(), length, path, plain, tracked, tracked / plain, state);
    }

    private double inJob(FillRule fill) {
        String name = data.name() + " " + networks++;
        List<Inbound> records = records(name);
        job.feed(Inbound.of(Definition.newBuilder(Records.definition(name, data.shape()))
                .setFill(fill)
                .build()));
        return micros(() -> {
            IntStream.range(0, length).forEach(index -> job.feed(records.get(index % records.size())));
            job.await(job.afterData(name));
        });
    }

    private double inEngine(FillRule fill) {
        List<Inbound> records = records(MemoryNetwork.NAME);
        MemoryNetwork network = new MemoryNetwork(data.shape(), fill);
        double micros = micros(() ->
                IntStream.range(0, length).forEach(index -> network.send(records.get(index % records.size()))));
        bytes.put(fill, network.bytes());
        return micros;
    }

    private double inLibrary(FillRule fill) {
        Tracker tracker = new Tracker(data.shape());
        try (TuckerTree tree = new TuckerTree(
                data.shape(), TreeOptions.defaults().withRanks(data.ranks()).withBackend("simd"))) {
            return micros(() -> IntStream.range(0, length)
                    .forEach(index -> tree.append(
                            fill == FillRule.MODEL
                                    ? tracker.add(withGaps.get(index % withGaps.size()))
                                    : data.slice(index))));
        }
    }

    private List<Inbound> records(String network) {
        return withGaps.stream()
                .map(slice -> Inbound.of(Records.slice(network, null, data.shape(), slice)))
                .toList();
    }

    private static double micros(Runnable work) {
        System.gc();
        return TreeTiming.micros(work);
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
