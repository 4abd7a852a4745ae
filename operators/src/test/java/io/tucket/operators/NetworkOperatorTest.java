package io.tucket.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.core.Samples;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.engine.EngineOptions;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.Parcel;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.state.Codec;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkOperatorTest {
    private static final int KEY_GROUPS = 16;
    private static final int[] SHAPE = {100, 6};
    private static final List<float[]> SLICES = Samples.lowRank(1, 150, SHAPE, 4, 0.2);
    private static final List<String> NETWORKS = List.of("a", "b", "c", "d", "e");

    private static KeyedTwoInputStreamOperatorTestHarness<String, Parcel, Inbound, Reply> subtask(
            boolean rocksDb, int index, int count, OperatorSubtaskState state) throws Exception {
        EngineOptions options =
                new EngineOptions(30_000, Long.MAX_VALUE, 0, 0, 1 << 24, 1 << 24, 8, 100, 2, 120_000, 0, 0, false);
        NetworkSettings settings = new NetworkSettings(
                options,
                BackendOptions.named("simd"),
                NETWORKS.stream().map(name -> Records.definition(name, SHAPE)).toList(),
                false);
        var harness = new KeyedTwoInputStreamOperatorTestHarness<String, Parcel, Inbound, Reply>(
                new NetworkOperator(settings), Parcel::network, null, Types.STRING, KEY_GROUPS, count, index);
        harness.setStateBackend(rocksDb ? new EmbeddedRocksDBStateBackend() : new HashMapStateBackend());
        harness.setup(Codec.REPLY.createSerializer(new SerializerConfigImpl()));
        harness.initializeState(
                state == null
                        ? null
                        : AbstractStreamOperatorTestHarness.repartitionOperatorState(
                                state, KEY_GROUPS, 1, count, index));
        harness.open();
        return harness;
    }

    /** The harness has no loop that runs the mailbox. */
    private static void finishWork(AbstractStreamOperatorTestHarness<Reply> harness) throws Exception {
        harness.getOperator().finish();
    }

    private static StreamRecord<Inbound> record(SpecificRecordBase content) {
        return new StreamRecord<>(Inbound.of(content));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void afterARescaleOnlyTheOwnerAnswersAndNothingIsLost(boolean rocksDb) throws Exception {
        OperatorSubtaskState snapshot;
        Answer before;
        try (var single = subtask(rocksDb, 0, 1, null)) {
            for (float[] slice : SLICES) {
                for (String network : NETWORKS) {
                    single.processElement1(
                            new StreamRecord<>(Parcel.of(Inbound.of(Records.slice(network, null, SHAPE, slice)))));
                }
            }
            single.processElement2(record(Records.query("same", "a", 3, 140)));
            single.processElement2(record(Records.query("waiting", "b", 0, 999)));
            finishWork(single);
            before = single.extractOutputValues().get(0).answer();
            snapshot = single.snapshot(1, 1);
        }
        List<Reply> replies = new ArrayList<>();
        StreamRecord<Inbound> pattern = record(Records.query("pattern", "*", 0, 150));
        for (int index = 0; index < 3; index++) {
            try (var part = subtask(rocksDb, index, 3, snapshot)) {
                part.processElement2(record(Records.query("same", "a", 3, 140)));
                part.processElement2(record(Records.query("unknown", "z", 0, 1)));
                part.processElement2(pattern);
                part.setProcessingTime(60_000);
                finishWork(part);
                replies.addAll(part.extractOutputValues());
            }
        }
        List<Answer> answers = gathered(replies);
        assertThat(answers)
                .filteredOn(Answer::getFinal$)
                .extracting(answer -> answer.getId() + " " + answer.getStatus() + " " + answer.getAnswered())
                .containsExactlyInAnyOrder(
                        "same OK null", "unknown UNKNOWN_NETWORK null", "waiting PARTIAL null", "pattern OK 5");
        assertThat(answers)
                .filteredOn(answer -> answer.getId().equals("same"))
                .extracting(Answer::getCore)
                .containsExactly(before.getCore());
    }

    private static List<Answer> gathered(List<Reply> replies) throws Exception {
        try (var gather = new KeyedOneInputStreamOperatorTestHarness<String, Reply, Answer>(
                new KeyedProcessOperator<>(new Gather()),
                reply -> reply.answer().getId(),
                Types.STRING,
                KEY_GROUPS,
                1,
                0)) {
            gather.setup(Codec.ANSWER.createSerializer(new SerializerConfigImpl()));
            gather.open();
            for (Reply reply : replies) {
                gather.processElement(new StreamRecord<>(reply));
            }
            assertThat(gather.numKeyedStateEntries()).isZero();
            return gather.extractOutputValues();
        }
    }
}
