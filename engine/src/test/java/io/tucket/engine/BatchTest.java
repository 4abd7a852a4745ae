package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.Retention;
import io.tucket.avro.Slice;
import io.tucket.avro.Status;
import io.tucket.core.Samples;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.backend.HeapDevice;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.store.MemoryStore;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Records;
import java.lang.reflect.Proxy;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.Test;

/** Wide slices wait for a GPU's batch. One engine lets them, and the other ends each batch at once with a checkpoint. */
class BatchTest {
    private static final int[] WIDE = {64, 48};
    private static final Flush FLUSH = new Flush("n");

    private final HeapDevice device = new HeapDevice();
    private final HeapDevice otherDevice = new HeapDevice();
    private final Rig batched = new Rig(device);
    private final Rig alone = new Rig(otherDevice);

    private static Definition wide() {
        return Definition.newBuilder(Records.definition("n", WIDE))
                .setStep("1h")
                .setRevise("all")
                .setStoredRanks(List.of(4, 4, 4))
                .build();
    }

    private static Slice slice(int hour, int[] shape, long seed) {
        return Records.slice(
                "n",
                Rig.START + hour * Rig.HOUR,
                shape,
                Samples.lowRank(seed, 1, shape, 5, 0.1).get(0));
    }

    private void send(SpecificRecordBase record) {
        batched.send(record);
        alone.send(record);
        alone.save();
    }

    private void append(int from, int to, int... shape) {
        IntStream.range(from, to).forEach(hour -> send(slice(hour, shape, hour)));
        send(FLUSH);
    }

    private void assertSame() {
        assertThat(batched.letters).isEmpty();
        assertThat(batched.status("n").getBytes()).isEqualTo(alone.status("n").getBytes());
        Compared.assertSame(batched, alone, "n", "in batches");
        assertThat(batched.bytes("n")).isEqualTo(alone.bytes("n"));
    }

    @Test
    void aBackfillIsDecomposedSixteenSlicesAtATime() {
        send(wide());
        append(0, 70, WIDE);
        batched.save();
        assertThat(otherDevice.stitches - device.stitches).isEqualTo(70 - 5);
        assertSame();
    }

    @Test
    void aReplayIsDecomposedInBatchesToo() {
        send(wide());
        append(0, 70, WIDE);
        batched.save();
        int before = device.stitches;
        for (int hour = 8; hour < 48; hour++) {
            Slice replacement = slice(hour, WIDE, -hour);
            replacement.setReplace(true);
            batched.send(replacement);
            alone.send(replacement);
            alone.send(FLUSH);
        }
        batched.send(FLUSH);
        batched.save();
        int parents = 10 + 5 + 3 + 2 + 1;
        assertThat(device.stitches - before).isEqualTo(3 + parents);
        assertSame();
    }

    @Test
    void aCheckpointHoldsTheSlicesThatWaited() {
        send(wide());
        append(0, 21, WIDE);
        batched.restart();
        append(21, 30, WIDE);
        assertSame();
    }

    @Test
    void aQueryThatWaitsForASliceGetsItsNode() {
        send(wide());
        Query query = Records.query("early", "n", 2, 11);
        query.setWait("1m");
        send(query);
        append(0, 13, WIDE);
        assertThat(batched.answers.get(0).getStatus()).isEqualTo(Status.OK);
        assertThat(Compared.bytes(batched.answers.get(0))).isEqualTo(Compared.bytes(alone.answers.get(0)));
    }

    @Test
    void retentionGrowthAndARebuildMeetSlicesThatWait() {
        send(Definition.newBuilder(wide())
                .setGrow(true)
                .setRetention(new Retention("8", "40"))
                .build());
        append(0, 50, WIDE);
        append(50, 75, 70, 48);
        assertSame();
        append(75, 82, 70, 48);
        for (Rig rig : List.of(batched, alone)) {
            rig.engine.rebuildOffline(
                    "n",
                    history -> Definition.newBuilder(history.spec().definition())
                            .setStoredRanks(List.of(5, 5, 5))
                            .setRanks(List.of(3, 3, 3))
                            .build());
            rig.workers.runAll();
        }
        assertSame();
    }

    @Test
    void aDeleteDropsTheSlicesThatWait() {
        send(wide());
        append(0, 21, WIDE);
        send(Rig.delete("n"));
        assertThat(batched.bytes("n")).isEqualTo(alone.bytes("n"));
        send(wide());
        append(30, 37, WIDE);
        assertSame();
    }

    @Test
    void theHeapOfSlicesCountsOnlyWhileTheyWait() {
        send(wide());
        append(0, 5, WIDE);
        assertThat(batched.engine.cachedBytes()).isGreaterThan(alone.engine.cachedBytes());
        batched.save();
        assertThat(batched.engine.cachedBytes()).isEqualTo(alone.engine.cachedBytes());
    }

    @Test
    void noSliceWaitsIfTheHeapHasNoRoomForIt() {
        batched.heapBytes = (long) (NetworkSpec.of(wide()).workingBytes() / 0.4) + 50_000;
        batched.open();
        send(wide());
        append(0, 20, WIDE);
        assertThat(batched.letters).isEmpty();
        assertThat(device.stitches).isEqualTo(otherDevice.stitches);
    }

    @Test
    void aSliceThatFailsAfterItHasJoinedTheBatchIsNotCounted() {
        Rig onCpu = new Rig();
        for (Rig rig : List.of(batched, onCpu)) {
            rig.wrapStores = BatchTest::failingOnce;
            rig.send(Definition.newBuilder(wide()).setFill(FillRule.LAST).build());
            for (int hour = 0; hour < 9; hour++) {
                Slice withGap = slice(hour, WIDE, hour);
                withGap.getValues().order(ByteOrder.LITTLE_ENDIAN).putFloat(0, Float.NaN);
                rig.send(withGap, FLUSH);
            }
            assertThat(rig.reasons()).containsExactly("FAILED");
        }
        assertThat(batched.status("n").getBytes()).isEqualTo(onCpu.status("n").getBytes());
    }

    /** The first write of a slice's mask fails, which comes after its append to the tree. */
    private static NetworkStore failingOnce(NetworkStore real) {
        AtomicBoolean failed = new AtomicBoolean();
        return (NetworkStore) Proxy.newProxyInstance(
                NetworkStore.class.getClassLoader(),
                new Class<?>[] {NetworkStore.class},
                (_proxy, method, arguments) -> {
                    if (method.getName().equals("putEntry")
                            && arguments[0].equals(Keys.mask(5))
                            && !failed.getAndSet(true)) {
                        throw new OutOfMemoryError();
                    }
                    return method.invoke(real, arguments);
                });
    }

    /** The network has a name of its own, because its slices never wait again in this JVM. */
    @Test
    void aFaultInABatchFailsOneCheckpointAndThenOnlyItsSlice() {
        List<float[]> slices = Samples.lowRank(1, 2, WIDE, 5, 0.1);
        batched.send(Definition.newBuilder(Records.definition("faulty", WIDE))
                .setStoredRanks(List.of(4, 4, 4))
                .build());
        batched.save();
        MemoryStore checkpoint = batched.stores.get("faulty").copy();
        device.fault = new OutOfMemoryError();
        batched.append("faulty", WIDE, slices);
        assertThatThrownBy(batched::save).isSameAs(device.fault);

        batched.stores.put("faulty", checkpoint);
        batched.open();
        batched.append("faulty", WIDE, slices);
        batched.save();
        assertThat(batched.reasons()).containsExactly("FAILED", "FAILED");
    }

    @Test
    void aLostNodeRefusesTheSliceThatNeedsItAndFailsNoCheckpoint() {
        send(wide());
        append(0, 6, WIDE);
        batched.restart();
        batched.stores.get("n").removeNode(Keys.node(new NodeAddress(2, 0)));
        append(6, 8, WIDE);
        assertThat(batched.reasons()).contains("FAILED");
        batched.restart();
        assertThat(batched.status("n").getToIndex()).isEqualTo(7);
    }
}
