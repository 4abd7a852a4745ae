package io.tucket.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.core.internal.api.Node;
import io.tucket.engine.store.StoreException;
import io.tucket.state.local.LocalFlink;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keyed state exists only inside a task, so the checks run in an operator, in one job for each back end. */
class ManagedStoreTest {
    /** Real keys have a level or a kind in their top byte. */
    private static final long HIGH = 7L << 56 | 1;

    @ParameterizedTest
    @CsvSource({"rocksdb,RocksDBKeyedStateBackend", "hashmap,HeapKeyedStateBackend"})
    void eachNetworkReadsWhatWasLastWrittenForIt(String backend, String backendClass, @TempDir Path scratch)
            throws Exception {
        Configuration settings = LocalFlink.configuration(scratch, 1);
        settings.set(StateBackendOptions.STATE_BACKEND, backend);
        List<String> checked = StreamExecutionEnvironment.createLocalEnvironment(1, settings)
                .fromData("north")
                .keyBy(name -> name, Types.STRING)
                .transform("checks", Types.STRING, new Checks())
                .executeAndCollect(2);
        assertThat(checked).containsExactly(backendClass);
    }

    private static Node node(float value) {
        return new Node(
                new int[] {1, 1},
                3,
                new double[] {2},
                new float[] {value},
                new float[][] {{}, {0.6f, 0.8f}},
                new float[] {0.36f, 0.64f});
    }

    private static void assertHolds(
            ManagedStore store, Map<Long, Node> nodes, Map<Long, byte[]> entries, byte[] summary) {
        for (long key : new long[] {1, 2, HIGH}) {
            assertThat(store.node(key)).usingRecursiveComparison().isEqualTo(nodes.get(key));
            assertThat(store.entry(key)).isEqualTo(entries.get(key));
        }
        Map<Long, Node> listedNodes = new HashMap<>();
        store.forEachNode(listedNodes::put);
        assertThat(listedNodes).usingRecursiveComparison().isEqualTo(nodes);
        Map<Long, byte[]> listedEntries = new HashMap<>();
        store.forEachEntry(listedEntries::put);
        assertThat(listedEntries).usingRecursiveComparison().isEqualTo(entries);
        assertThat(store.summary()).isEqualTo(summary);
    }

    /** Emits the back end's class once all checks have passed. */
    private static final class Checks extends AbstractStreamOperator<String>
            implements OneInputStreamOperator<String, String> {
        private static final long serialVersionUID = 1;

        @Override
        public void processElement(StreamRecord<String> record) {
            ManagedStore current = new ManagedStore(getRuntimeContext());
            ManagedStore north = current.selecting(() -> setCurrentKey("north"));
            ManagedStore south = current.selecting(() -> setCurrentKey("south"));

            current.putNode(1, node(1));
            south.putNode(1, node(2));
            north.putNode(HIGH, node(3));
            south.putEntry(HIGH, new byte[0]);
            north.putEntry(1, new byte[] {4, 5});
            south.putSummary(new byte[] {6});
            north.putSummary(new byte[] {7});
            assertHolds(north, Map.of(1L, node(1), HIGH, node(3)), Map.of(1L, new byte[] {4, 5}), new byte[] {7});
            assertHolds(south, Map.of(1L, node(2)), Map.of(HIGH, new byte[0]), new byte[] {6});

            north.removeNode(1);
            north.removeNode(2);
            north.putNode(HIGH, node(8));
            north.putEntry(1, new byte[] {9});
            north.putSummary(null);
            south.removeEntry(HIGH);
            assertHolds(north, Map.of(HIGH, node(8)), Map.of(1L, new byte[] {9}), null);
            assertHolds(south, Map.of(1L, node(2)), Map.of(), new byte[] {6});

            assertFailuresKeepTheirKind(north);
            output.collect(new StreamRecord<>(getKeyedStateBackend().getClass().getSimpleName()));
        }

        /** A job restarts for a failed back end, but no restart would mend a damaged value. */
        private static void assertFailuresKeepTheirKind(ManagedStore store) {
            IOException failed = new IOException("the disk is full");
            assertThatThrownBy(() -> store.forEachEntry((_key, _value) -> {
                        throw failed;
                    }))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("the disk is full")
                    .cause()
                    .isSameAs(failed);
            StoreException damaged = new StoreException("a stored value is damaged");
            assertThatThrownBy(() -> store.forEachNode((_key, _value) -> {
                        throw new IOException(damaged);
                    }))
                    .isSameAs(damaged);
        }
    }
}
