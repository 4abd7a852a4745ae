package io.tucket.state.savepoint;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.ExportedNode;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.core.internal.api.Backend;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOptions;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.Workers;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.state.ManagedStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.specific.SpecificDatumReader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The offline tools on a savepoint that was taken while a history was being replayed. */
@Tag("slow")
class MidReplayTest {
    private static final String NETWORK = "test";
    private static final int SLICES = 1_500;

    @TempDir
    Path folder;

    /** Sends the later half of the history and then the earlier, and saves once the replay has begun. */
    private static void saveInMidReplay(ManagedStore store) {
        Queue<Runnable> turns = new ArrayDeque<>();
        Backend backend = Backend.open("scalar");
        Workers workers = new Workers() {
            @Override
            public void compute(Runnable work) {
                turns.add(work);
            }

            @Override
            public Backend backend() {
                return backend;
            }

            @Override
            public void post(Runnable turn) {
                turns.add(turn);
            }

            @Override
            public void await(Runnable turn) {
                turn.run();
            }
        };
        Engine engine = new Engine(
                EngineOptions.offline(),
                1L << 30,
                backend,
                workers,
                _name -> store,
                EngineOutput.of(_reply -> {}, _letter -> {}),
                () -> Long.MAX_VALUE / 2);
        engine.accept(Inbound.of(Definition.newBuilder(SampleNetworks.definition(NETWORK))
                .setRevise("all")
                .build()));
        IntStream.range(0, SLICES)
                .forEach(each -> engine.accept(SampleNetworks.slice(NETWORK, (each + SLICES / 2) % SLICES)));
        engine.accept(Inbound.of(new Flush(NETWORK)));
        while (store.entry(Keys.REPLAY) == null) {
            turns.remove().run();
            engine.save();
        }
    }

    @Test
    void inspectShowsTheOldHistoryAndAllElseTheNew(@TempDir Path scratch) throws IOException {
        StateProcessor processor = new StateProcessor(scratch, 1);
        try (PendingFolder output = new PendingFolder(folder.resolve("mid"))) {
            processor.write(output, 4, null, List.of(NETWORK), (_network, store) -> saveInMidReplay(store));
        }
        Snapshot snapshot = Snapshot.open(folder.resolve("mid"));
        assertThat(Inspection.of(processor, snapshot).get(0).status())
                .extracting(
                        NetworkStatus::getSlices,
                        NetworkStatus::getFrom,
                        NetworkStatus::getRevision,
                        NetworkStatus::getRevising)
                .containsExactly(SLICES / 2L, SampleNetworks.time(SLICES / 2).toString(), 0L, true);
        assertIsWhole(processor, snapshot, 1);

        try (PendingFolder output = new PendingFolder(folder.resolve("export"))) {
            Export.write(processor, snapshot, output);
        }
        try (DataFileReader<ExportedNode> nodes = new DataFileReader<>(
                folder.resolve("export/nodes.avro").toFile(), new SpecificDatumReader<>(ExportedNode.class))) {
            assertThat(StreamSupport.stream(nodes.spliterator(), false).filter(node -> node.getLevel() == 0))
                    .hasSize(SLICES);
        }

        Rebuild rebuild = new Rebuild(
                history -> Definition.newBuilder(history.spec().definition())
                        .setFill(FillRule.LAST)
                        .build(),
                _message -> {},
                _letter -> {});
        for (Rebuild each : Arrays.asList(null, rebuild)) {
            Path copy = folder.resolve("copy" + (each == null));
            try (PendingFolder output = new PendingFolder(copy)) {
                new Rewrite(List.of(), "*", null, each).write(processor, snapshot, output);
            }
            assertIsWhole(processor, Snapshot.open(copy), each == null ? 1 : 2);
        }
    }

    private static void assertIsWhole(StateProcessor processor, Snapshot snapshot, long revision) {
        Query query = Records.query("q", NETWORK, QueryKind.READINGS);
        Answer answer = OfflineQueries.answer(
                        processor, snapshot, SampleNetworks.BACKEND, List.of(new OfflineQueries.Request(query, false)))
                .get(0)
                .get(0);
        assertThat(answer.getRevision()).isEqualTo(revision);
        assertThat(Numbers.narrow(Numbers.doubles(answer.getReadings().getValues())))
                .isEqualTo(Numbers.narrow(SampleNetworks.readings(NETWORK, 0, SLICES)));
    }
}
