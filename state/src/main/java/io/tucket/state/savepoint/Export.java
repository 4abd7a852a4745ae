package io.tucket.state.savepoint;

import io.tucket.avro.Definition;
import io.tucket.avro.ExportedNode;
import io.tucket.avro.NumberArray;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.Engine;
import io.tucket.engine.Network;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.codec.StoredRecords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/** Writes a savepoint's definitions and nodes as Avro container files. */
public final class Export {
    private Export() {}

    public static void write(StateProcessor processor, Snapshot snapshot, PendingFolder output) throws IOException {
        Path folder = Files.createDirectory(output.draft().resolve("export"));
        try (DataFileWriter<Definition> definitions =
                        container(folder.resolve("definitions.avro"), Definition.getClassSchema());
                DataFileWriter<ExportedNode> nodes =
                        container(folder.resolve("nodes.avro"), ExportedNode.getClassSchema())) {
            processor.read(snapshot, (name, store) -> {
                try (Backend backend = Backend.openCpu()) {
                    OfflineEngine.revised(name, store, backend, _reply -> {}).run(Engine::save);
                }
                Network network = OfflineEngine.view(name, store);
                if (network != null) {
                    HistoryView history =
                            network.history().view(network.history().snapshot());
                    append(definitions, history.spec().definition());
                    store.forEachNode((key, node) -> {
                        if (isInSpan(Keys.address(key), history.span())) {
                            append(
                                    nodes,
                                    exported(
                                            name, history, Keys.address(key), history.padded(node, Keys.address(key))));
                        }
                    });
                }
            });
        }
        output.complete(folder);
    }

    /** Whether a node lies within the span. The store may hold others that a delete or retention has yet to remove. */
    private static boolean isInSpan(NodeAddress address, TreeSpan span) {
        return address.start() >= (address.level() == 0 ? span.firstWhole() : span.first())
                && address.end() <= span.end();
    }

    private static <T> DataFileWriter<T> container(Path file, Schema schema) throws IOException {
        DataFileWriter<T> writer = new DataFileWriter<>(new SpecificDatumWriter<T>(schema));
        writer.setMeta("tucket.format", StoredRecords.FORMAT);
        return writer.create(schema, file.toFile());
    }

    private static synchronized <T> void append(DataFileWriter<T> file, T record) throws IOException {
        file.append(record);
    }

    private static ExportedNode exported(String network, HistoryView history, NodeAddress address, Node node) {
        int[] shape = node.shape();

        List<@Nullable NumberArray> factors = new ArrayList<>();
        for (int axis = 0; axis < shape.length; axis++) {
            float[] factor = node.factors()[axis];

            factors.add(
                    factor.length == 0
                            ? null
                            : Numbers.array(new int[] {factor.length / shape[axis], shape[axis]}, factor));
        }
        int[] modes = history.spec()
                .layout()
                .inStoredOrder(IntStream.range(0, shape.length).toArray());
        List<String> times = history.labels(LongStream.range(address.start(), address.end()));
        return new ExportedNode(
                network,
                address.level(),
                address.start(),
                address.end(),
                times,
                Numbers.list(modes),
                node.exponent(),
                Numbers.array(shape, node.core()),
                factors);
    }
}
