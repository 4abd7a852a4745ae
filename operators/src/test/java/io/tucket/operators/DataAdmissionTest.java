package io.tucket.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Flush;
import io.tucket.avro.Reading;
import io.tucket.engine.store.Parcel;
import io.tucket.protocol.Inbound;
import io.tucket.state.Codec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DataAdmissionTest {
    private OneInputStreamOperatorTestHarness<Inbound, Parcel> harness;

    @BeforeEach
    void open() throws Exception {
        harness = new OneInputStreamOperatorTestHarness<>(new DataAdmission(0));
        harness.setup(Codec.PARCEL.createSerializer(new SerializerConfigImpl()));
        harness.open();
        harness.setProcessingTime(0);
    }

    @AfterEach
    void close() throws Exception {
        harness.close();
    }

    private static Reading reading(String network, long time) {
        return new Reading(network, time, List.of("s"), Map.of("x", 1.0));
    }

    private void give(SpecificRecordBase content) throws Exception {
        harness.processElement(new StreamRecord<>(Inbound.of(content)));
    }

    private List<SpecificRecordBase> sent() {
        return harness.extractOutputValues().stream()
                .flatMap(parcel -> parcel.records().stream())
                .map(Inbound::content)
                .toList();
    }

    @Test
    void aReadingIsSentWithoutAnotherToPushIt() throws Exception {
        for (long round = 1; round <= 2; round++) {
            give(reading("a", round));
            harness.setProcessingTime(10 * round);
        }
        assertThat(sent()).containsExactly(reading("a", 1), reading("a", 2));
    }

    @Test
    void nothingIsHeldAcrossACheckpointOrTheEnd() throws Exception {
        give(reading("a", 1));
        harness.prepareSnapshotPreBarrier(1);
        assertThat(sent()).containsExactly(reading("a", 1));
        give(reading("a", 2));
        harness.getOperator().finish();
        assertThat(sent()).containsExactly(reading("a", 1), reading("a", 2));
    }

    @Test
    void eachNetworkKeepsItsOrderAndNoOtherRecordOvertakesAReading() throws Exception {
        for (long time = 0; time < 150; time++) {
            give(reading("a", time));
            give(reading("b", time));
        }
        give(new Flush("a"));
        assertThat(harness.extractOutputValues())
                .hasSize(7)
                .allSatisfy(parcel -> assertThat(parcel.records())
                        .extracting(Inbound::network)
                        .containsOnly(parcel.network()));
        assertThat(sent()).hasSize(301).endsWith(new Flush("a"));
        for (String network : List.of("a", "b")) {
            assertThat(sent())
                    .filteredOn(content ->
                            content instanceof Reading each && each.getNetwork().equals(network))
                    .isEqualTo(LongStream.range(0, 150)
                            .mapToObj(time -> reading(network, time))
                            .toList());
        }
    }

    @Test
    void fewParcelsStayOpenAmongManyNetworks() throws Exception {
        for (int network = 0; network < 1_000; network++) {
            give(reading("n" + network, 0));
        }
        assertThat(sent()).hasSizeGreaterThanOrEqualTo(1_000 - 64);
    }

    @Test
    void aSenderMayUseItsObjectsAgain() throws Exception {
        Reading reused = new Reading("a", 0L, List.of("s"), new HashMap<>(Map.of("y", 5.0)));
        give(reused);
        reused.setTime(1);
        reused.getValues().clear();
        reused.getValues().put("x", 1.0);
        give(reused);
        harness.getOperator().finish();
        assertThat(sent()).containsExactly(new Reading("a", 0L, List.of("s"), Map.of("y", 5.0)), reading("a", 1));
    }

    @Test
    void aReadingWithABadNameBecomesADeadLetter() throws Exception {
        give(reading("a*", 0));
        harness.getOperator().finish();
        assertThat(sent()).isEmpty();
        assertThat(harness.getSideOutput(NetworkOperator.DEAD_LETTERS))
                .extracting(letter -> letter.getValue().getReason())
                .containsExactly(DeadLetterReason.UNKNOWN_NETWORK);
    }
}
