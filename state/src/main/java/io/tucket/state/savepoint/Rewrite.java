package io.tucket.state.savepoint;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Retention;
import io.tucket.core.internal.api.Backend;
import io.tucket.engine.Engine;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Patterns;
import io.tucket.protocol.Text;
import io.tucket.state.ManagedStore;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies a savepoint without some networks, under a retention, or with networks rebuilt.
 *
 * @param dropped names or patterns of the networks to leave out
 * @param retained the name or pattern of the networks that take the retention and are rebuilt
 */
public record Rewrite(
        List<String> dropped,
        String retained,
        @Nullable Retention retention,
        @Nullable Rebuild rebuild) {
    private static final int END = 0;
    private static final int NODE = 1;
    private static final int ENTRY = 2;
    private static final int SUMMARY = 3;

    /**
     * Writes the copy, and returns the networks that are left. Their state passes through temporary files, because
     * reading and writing are two Flink jobs.
     */
    public List<String> write(StateProcessor processor, Snapshot input, PendingFolder output) {
        SortedMap<String, Path> spools = new ConcurrentSkipListMap<>();
        Set<String> seen = ConcurrentHashMap.newKeySet();
        Set<String> defined = ConcurrentHashMap.newKeySet();
        Map<String, byte[]> orphanedQueries = new ConcurrentHashMap<>();
        processor.read(input, (network, store) -> {
            seen.add(network);
            if (dropped.stream().noneMatch(pattern -> Patterns.matches(pattern, network))) {
                Path spool = Files.createTempFile(output.draft(), "network", null);
                spool(store, spool);
                spools.put(network, spool);
                if (store.entry(Keys.HEADER) != null) {
                    defined.add(network);
                }
            } else {
                // A pattern waits for each of its networks, so the job must end a dropped network's queries.
                Optional.ofNullable(store.entry(Keys.OPEN_QUERIES))
                        .ifPresent(queries -> orphanedQueries.put(network, queries));
            }
        });
        dropped.forEach(pattern -> requireMatch(pattern, seen));
        if (retention != null || rebuild != null) {
            requireMatch(retained, defined);
        }
        List<String> names = Stream.concat(spools.keySet().stream(), orphanedQueries.keySet().stream())
                .toList();
        processor.write(output, input.maxParallelism(), input, names, (network, store) -> {
            byte[] queries = orphanedQueries.get(network);
            if (queries != null) {
                store.putEntry(Keys.OPEN_QUERIES, queries);
                change(network, store, engine -> engine.orphanQueries(network));
                return;
            }
            unspool(requireNonNull(spools.get(network)), store);
            if (rebuild != null && defined.contains(network) && Patterns.matches(retained, network)) {
                rebuild.apply(network, store);
            }
            if (retention != null && defined.contains(network) && Patterns.matches(retained, network)) {
                change(network, store, engine -> engine.setRetentionOffline(network, requireNonNull(retention)));
            }
        });
        return defined.stream().sorted().toList();
    }

    private static void requireMatch(String pattern, Set<String> networks) {
        if (networks.stream().noneMatch(network -> Patterns.matches(pattern, network))) {
            throw new BadInput("no network in the savepoint matches " + Text.quote(pattern));
        }
    }

    private static void change(String network, ManagedStore store, Consumer<Engine> change) {
        OfflineEngine offline = OfflineEngine.over(network, store, Backend.open("scalar"), _reply -> {}, _letter -> {});
        offline.run(change);
        offline.run(Engine::save);
    }

    private static void spool(ManagedStore store, Path file) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            store.forEachNode((key, node) -> write(out, NODE, key, StoredLayout.encode(node)));
            store.forEachEntry((key, entry) -> write(out, ENTRY, key, entry));
            byte[] summary = store.summary();
            if (summary != null) {
                write(out, SUMMARY, 0, summary);
            }
            out.write(END);
        }
    }

    private static void write(DataOutputStream out, int kind, long key, byte[] value) throws IOException {
        out.write(kind);
        out.writeLong(key);
        out.writeInt(value.length);
        out.write(value);
    }

    private static void unspool(Path file, ManagedStore store) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (int kind = in.readByte(); kind != END; kind = in.readByte()) {
                long key = in.readLong();
                byte[] value = in.readNBytes(in.readInt());
                switch (kind) {
                    case NODE -> store.putNode(key, StoredLayout.node(value));
                    case ENTRY -> store.putEntry(key, value);
                    default -> store.putSummary(value);
                }
            }
        }
        Files.delete(file);
    }
}
