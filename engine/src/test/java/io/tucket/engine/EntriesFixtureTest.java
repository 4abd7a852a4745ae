package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Status;
import io.tucket.avro.Transform;
import io.tucket.core.internal.api.Node;
import io.tucket.engine.store.MemoryStore;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.SliceParts;
import io.tucket.protocol.codec.StoredRecords;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A stored value of every kind must open in all later releases. A savepoint cannot be made to fall into the middle of a
 * replay, so this fixture holds an engine's values themselves. docs/savepoints.md has the command that writes it.
 */
class EntriesFixtureTest {
    private static final int KINDS = 24;
    private static final int HOURS = 900;
    private static final int[] SHAPE = {40, 2};

    private enum Part {
        NODE,
        ENTRY,
        SUMMARY
    }

    static IntStream formats() {
        return IntStream.rangeClosed(2, StoredRecords.FORMAT);
    }

    private static double level(int hour) {
        return 50 + 10 * Math.sin(hour / 4.0) + (hour == 700 ? 500 : 0);
    }

    /** Leaves work of every kind unfinished. */
    private static void begin(Rig rig) {
        rig.send(Definition.newBuilder(Rig.hourly("grown"))
                .setGrow(true)
                .setFill(FillRule.LAST)
                .build());
        IntStream.range(0, 40)
                .forEach(hour -> rig.send(
                        Rig.reading("grown", hour, "a", 1), Rig.reading("grown", hour, hour < 20 ? "b" : "c", hour)));
        rig.send(Rig.reading("grown", 5_000, "b", 1));
        Query waiting = Records.query("waiting", "grown", 30, 41);
        waiting.setWait("10m");
        rig.send(waiting, Rig.reading("held", 0, "a", 7), Rig.hourly("deleted"));
        IntStream.range(0, 9).forEach(hour -> rig.send(Rig.reading("deleted", hour, "a", hour)));
        rig.send(Definition.newBuilder(Records.definition("parts", SHAPE))
                .setStep("1h")
                .build());
        rig.send(SliceParts.split(Records.slice("parts", Rig.START, SHAPE, junk()), 200)
                .get(0));
        rig.send(Records.definition("junk", SHAPE), Records.slice("junk", null, SHAPE, junk()));

        rig.send(Definition.newBuilder(Rig.hourly("replayed"))
                .setRevise("all")
                .setTransform(Transform.DIFF)
                .build());
        IntStream.range(0, HOURS).forEach(hour -> rig.send(Rig.reading("replayed", hour, "a", level(hour))));
        rig.send(new Flush("replayed"));
        IntStream.range(-HOURS, 0)
                .forEach(hour -> rig.offer(Inbound.of(Rig.reading("replayed", hour, "a", level(hour)))));
        rig.offer(Inbound.of(new Flush("replayed")));
        while (rig.stores.get("replayed").entry(Keys.snapshot(256, Keys.TRACKER)) == null
                || rig.stores.get("replayed").entry(Keys.setAside(0)) == null) {
            assertThat(rig.workers.runNext()).isTrue();
        }
        rig.offer(Inbound.of(new Reading("replayed", Rig.START + 3 * Rig.HOUR, List.of("a"), Map.of("x", 42.0), true)));
        rig.offer(Inbound.of(Rig.delete("deleted")));
        rig.save();
    }

    private static float[] junk() {
        float[] values = new float[SHAPE[0] * SHAPE[1]];
        values[0] = 3e38f;
        values[1] = 1e-3f;
        return values;
    }

    @ParameterizedTest
    @MethodSource("formats")
    void everyKindOfEntryOpensAndItsWorkGoesOn(int format) throws IOException {
        Path file = Path.of("src/test/resources/entries/format-" + format + ".gz");
        if (format == StoredRecords.FORMAT && Objects.equals(System.getProperty("tucket.regenerate"), "fixture")) {
            write(file);
        }
        Rig rig = new Rig();
        assertThat(read(file, rig))
                .containsAll(IntStream.range(0, KINDS).boxed().toList());
        assertThat(rig.stores.get("replayed").entry(Keys.REPLAY)).isNotNull();
        rig.open();

        rig.send(Rig.hourly("held"), Rig.reading("grown", 40, "a", 1));
        rig.send(SliceParts.split(Records.slice("parts", Rig.START, SHAPE, junk()), 200)
                .get(1));
        List.of("held", "grown", "parts", "replayed").forEach(network -> rig.send(new Flush(network)));
        rig.pass(2_000);

        assertThat(rig.answers)
                .extracting(Answer::getId, Answer::getStatus)
                .containsExactly(tuple("waiting", Status.OK));
        assertThat(rig.readings("held")[0]).isEqualTo(7);
        assertThat(rig.status("grown").getShape()).containsExactly(3, 2);
        assertThat(rig.readings("grown")[6 * 25 + 4]).isEqualTo(25);
        assertThat(rig.readings("parts")[1]).isCloseTo(1e-3, within(1e-9));
        assertThat(rig.readings("junk")[1]).isCloseTo(1e-3, within(1e-9));
        double[] replayed = rig.readings("replayed");
        assertThat(replayed).hasSize(4 * 2 * HOURS);
        for (int hour = -HOURS; hour < HOURS; hour++) {
            assertThat(replayed[4 * (hour + HOURS)]).isCloseTo(hour == 3 ? 42 : level(hour), within(1e-4));
        }
        assertThat(rig.bytes("deleted")).isZero();
        assertThat(rig.reasons()).as("the reading that was far ahead").containsExactly("FUTURE");
    }

    private static void write(Path file) throws IOException {
        Set<Long> keys = new TreeSet<>();
        Rig rig = new Rig();
        rig.wrapStores = real -> (NetworkStore) Proxy.newProxyInstance(
                NetworkStore.class.getClassLoader(),
                new Class<?>[] {NetworkStore.class},
                (_proxy, method, arguments) -> {
                    if (arguments[0] instanceof Long key) {
                        keys.add(key);
                    }
                    return method.invoke(real, arguments);
                });
        begin(rig);
        Files.createDirectories(file.getParent());
        try (DataOutputStream out = new DataOutputStream(new GZIPOutputStream(Files.newOutputStream(file)))) {
            for (String network : new TreeSet<>(rig.stores.keySet())) {
                MemoryStore store = rig.stores.get(network);
                write(out, network, Part.SUMMARY, 0, store.summary());
                for (long key : keys) {
                    Node node = store.node(key);
                    write(out, network, Part.NODE, key, node == null ? null : StoredLayout.encode(node));
                    write(out, network, Part.ENTRY, key, store.entry(key));
                }
            }
            out.writeUTF("");
        }
    }

    private static void write(DataOutputStream out, String network, Part part, long key, byte[] value)
            throws IOException {
        if (value != null) {
            out.writeUTF(network);
            out.writeUTF(part.name());
            out.writeLong(key);
            out.writeInt(value.length);
            out.write(value);
        }
    }

    /** Fills the rig's stores, and returns the kinds of their entries. */
    private static Set<Integer> read(Path file, Rig rig) throws IOException {
        Set<Integer> kinds = new TreeSet<>();
        try (DataInputStream in = new DataInputStream(new GZIPInputStream(Files.newInputStream(file)))) {
            for (String network = in.readUTF(); !network.isEmpty(); network = in.readUTF()) {
                MemoryStore store = rig.stores.computeIfAbsent(network, _name -> new MemoryStore());
                Part part = Part.valueOf(in.readUTF());
                long key = in.readLong();
                byte[] value = in.readNBytes(in.readInt());
                switch (part) {
                    case NODE -> store.putNode(key, StoredLayout.node(value));
                    case SUMMARY -> store.putSummary(value);
                    case ENTRY -> {
                        store.putEntry(key, value);
                        kinds.add(Keys.kind(key));
                    }
                }
            }
        }
        return kinds;
    }
}
