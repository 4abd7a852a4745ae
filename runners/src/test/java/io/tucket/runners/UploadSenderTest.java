package io.tucket.runners;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Definition;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.client.RecordSink;
import io.tucket.runners.flink.FlinkRunner;
import io.tucket.runners.flink.FlinkSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An embedded job answers for the deployed one, and a list stands for its data topic. */
@Timeout(120)
class UploadSenderTest {
    private static final int[] SHAPE = {2, 2};

    private final List<String> topic = new ArrayList<>();
    private final RecordSink sink = new RecordSink() {
        @Override
        public void feed(Inbound record) {
            topic.add(record.network() + " " + record.content().getSchema().getName());
        }

        @Override
        public void complete() {
            topic.add("complete");
        }

        @Override
        public void close() {}
    };

    private static NetworkData oneSlice(Definition definition) {
        return new NetworkData() {
            @Override
            public Definition definition() {
                return definition;
            }

            @Override
            public long records() {
                return 1;
            }

            @Override
            public void replay(Consumer<Inbound> out) {
                out.accept(Inbound.of(Records.slice(definition.getNetwork(), null, SHAPE, new float[4])));
            }
        };
    }

    @Test
    void aFileIsReadUnderTheJobsDefinitionsAndOnlyNewOnesAreSent(@TempDir Path scratch) throws IOException {
        List<String> messages = new ArrayList<>();
        try (LocalRunner job = new FlinkRunner(
                new FlinkSettings(scratch, 1, "hashmap", BackendOptions.named("scalar"), null, null), _letter -> {})) {
            job.feed(Inbound.of(Records.definition("known", SHAPE)));
            job.await(job.afterData("known"));
            new UploadSender(new QueryClient(job), sink)
                    .load(
                            stored -> List.of(oneSlice(stored.get(0)), oneSlice(Records.definition("new", SHAPE))),
                            new Account(messages::add));
        }
        assertThat(topic)
                .containsExactly("known Slice", "known Flush", "new Definition", "new Slice", "new Flush", "complete");
        assertThat(messages).contains("rows: 2 read, 2 usable, 0 repeated, 0 skipped, 0 refused");
    }
}
