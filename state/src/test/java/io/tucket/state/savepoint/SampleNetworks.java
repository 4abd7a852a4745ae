package io.tucket.state.savepoint;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Scaling;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Three hourly networks whose readings follow a formula of low rank, so that nodes and answers lose nothing. */
final class SampleNetworks {
    /** More than the largest block, which is 256, so that every network has nodes and retention can drop some. */
    static final int SLICES = 320;

    static final int MAX_PARALLELISM = 12;
    static final BackendOptions BACKEND = BackendOptions.named("scalar");
    /** In one, the stations are the largest mode, and in another the features are. */
    static final Map<String, int[]> SHAPES =
            Map.of("city-tall", new int[] {30, 2}, "city-wide", new int[] {3, 40}, "test", new int[] {2, 2});

    private static final Instant FIRST = Instant.parse("2024-02-28T00:00:00Z");

    private SampleNetworks() {}

    static Instant time(long index) {
        return FIRST.plusSeconds(3_600 * index);
    }

    static Definition definition(String network) {
        return Definition.newBuilder(Records.definition(network, SHAPES.get(network)))
                .setStep("1h")
                .setScaling(network.equals("city-tall") ? new Scaling(List.of(10.0, -5.0), List.of(2.0, 8.0)) : null)
                .build();
    }

    /** The readings of these slices, row-major. */
    static double[] readings(String network, long from, long to) {
        int features = SHAPES.get(network)[1];
        int cells = SHAPES.get(network)[0] * features;
        return IntStream.range((int) from * cells, (int) to * cells)
                .mapToDouble(at -> {
                    int t = at / cells;
                    int station = at % cells / features;
                    return features + (station + 1) * Math.sin(0.3 * t) + (at % features + 1) * Math.cos(0.17 * t);
                })
                .toArray();
    }

    /** After its history, the network "test" gets its first slice again, which is late. */
    static Snapshot bootstrap(StateProcessor processor, Path folder, Consumer<DeadLetter> letters) throws IOException {
        try (PendingFolder output = new PendingFolder(folder)) {
            Bootstrap.write(
                    processor,
                    output,
                    MAX_PARALLELISM,
                    BACKEND,
                    List.of("test", "city-wide", "city-tall"),
                    (network, records) -> {
                        records.accept(Inbound.of(definition(network)));
                        IntStream.range(0, SLICES).forEach(index -> records.accept(slice(network, index)));
                        records.accept(Inbound.of(new Flush(network)));
                        if (network.equals("test")) {
                            records.accept(slice(network, 0));
                        }
                    },
                    letters);
        }
        return Snapshot.open(folder);
    }

    static Inbound slice(String network, int index) {
        float[] values = Numbers.narrow(readings(network, index, index + 1));
        return Inbound.of(Records.slice(network, time(index).toEpochMilli(), SHAPES.get(network), values));
    }
}
