package io.tucket.state.savepoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.memory.ByteStreamStateHandle;
import org.apache.flink.state.api.OperatorIdentifier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryFolderTest {
    @TempDir
    static Path samples;

    private static Path older;
    private static Path newer;

    @TempDir
    Path folder;

    @BeforeAll
    static void bootstrap(@TempDir Path scratch) throws IOException {
        older = samples.resolve("older");
        newer = samples.resolve("newer");
        SampleNetworks.bootstrap(new StateProcessor(scratch, 1), older, _letter -> {});
        SampleNetworks.bootstrap(new StateProcessor(scratch, 2), newer, _letter -> {});
    }

    private static Path copy(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        for (String name : names(from)) {
            Files.copy(from.resolve(name), to.resolve(name));
        }
        return to;
    }

    private static Set<String> names(Path of) {
        return new TreeSet<>(List.of(of.toFile().list()));
    }

    private static void replace(Path history, Path savepoint) throws IOException {
        try (HistoryFolder writer = HistoryFolder.forWriting(history.toString());
                PendingFolder next = writer.next()) {
            next.complete(copy(savepoint, next.draft().resolve("s")));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKillAfterAnyStepLeavesTheOldOrTheNewAndTheNextRunTidiesUp(boolean hasOld) throws IOException {
        List<Boolean> replaced = new ArrayList<>();
        for (int done = 0, all = 1; done <= all; done++) {
            Path history = folder.resolve("killed" + done);
            Set<String> expected = new TreeSet<>(Set.of(".tucket-history"));
            if (hasOld) {
                // The user's own file has a name like those of Flink.
                String own = UUID.randomUUID().toString();
                Files.writeString(copy(older, history).resolve(own), "mine");
                expected.add(own);
            }
            try (HistoryFolder writer = HistoryFolder.forWriting(history.toString())) {
                List<HistoryFolder.Step> steps = writer.stepsToReplaceWith(
                        copy(newer, writer.next().draft().resolve("s")));
                all = steps.size();
                for (HistoryFolder.Step step : steps.subList(0, done)) {
                    step.run();
                }
            }
            boolean isNew = Arrays.equals(SavepointFiles.metadata(history), SavepointFiles.metadata(newer));
            replaced.add(isNew);
            if (isNew || hasOld) {
                Snapshot.open(history);
                expected.addAll(names(isNew ? newer : older));
            }
            try (HistoryFolder next = HistoryFolder.forWriting(history.toString())) {
                assertThat(next.start() != null).isEqualTo(isNew || hasOld);
            }
            assertThat(names(history)).as("after %d steps", done).isEqualTo(expected);
            assertThat(names(history.resolve(".tucket-history"))).containsExactly("lock");
        }
        assertThat(replaced).isSorted().startsWith(false).endsWith(true, true);
    }

    @Test
    void aReaderKeepsItsStateButMayNotWriteOverANewerOne() throws IOException {
        Path history = folder.resolve("history");
        replace(history, older);
        try (HistoryFolder reader = HistoryFolder.forReading(history.toString(), folder)) {
            replace(history, newer);
            assertThat(Inspection.of(new StateProcessor(folder, 1), reader.start()))
                    .hasSize(3);
            assertThatThrownBy(reader::startWriting).hasMessageContaining("another run has changed the history");
        }
        assertThat(history.resolve("_metadata")).hasSameBinaryContentAs(newer.resolve("_metadata"));
    }

    @Test
    void aDamagedHistoryIsNamedAndNotStartedAfresh() throws IOException {
        Path history = folder.resolve("history");
        replace(history, older);
        Path stateFile = history.resolve(SavepointFiles.namedIn(SavepointFiles.metadata(older))
                .iterator()
                .next());
        Path aside = Files.move(stateFile, folder.resolve("aside"));
        assertThatThrownBy(() -> Locations.snapshot(history.toString(), folder))
                .hasMessageContaining(stateFile + " is missing");
        Files.move(aside, stateFile);
        Files.delete(history.resolve("_metadata"));
        assertThatThrownBy(() -> HistoryFolder.forWriting(history.toString()))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("is not a history");
        assertThat(stateFile).exists();
    }

    @Test
    void aSavepointWithOffsetsIsNotReplaced() throws IOException {
        OperatorState source = operator("source");
        source.setCoordinatorState(new ByteStreamStateHandle("offsets", new byte[8]));
        try (OutputStream out = Files.newOutputStream(folder.resolve("_metadata"))) {
            Checkpoints.storeCheckpointMetadata(
                    new CheckpointMetadata(1, List.of(operator("tucket-network"), source), List.of()), out);
        }
        assertThatThrownBy(() -> HistoryFolder.forWriting(folder.toString()))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("a deployed job's offsets");
        assertThat(names(folder)).containsExactly("_metadata");
    }

    private static OperatorState operator(String uid) {
        return new OperatorState(uid, uid, OperatorIdentifier.forUid(uid).getOperatorId(), 1, 128);
    }
}
