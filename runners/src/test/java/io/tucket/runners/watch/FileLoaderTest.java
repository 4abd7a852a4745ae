package io.tucket.runners.watch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.formats.dataset.Dataset;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.dataset.ReadOptions;
import io.tucket.formats.dataset.RevisionRules;
import io.tucket.formats.dataset.ValueRules;
import io.tucket.formats.input.Account;
import io.tucket.formats.json.Json;
import io.tucket.formats.table.Layout;
import io.tucket.formats.table.TableOptions;
import io.tucket.protocol.Records;
import io.tucket.protocol.client.Notices;
import io.tucket.protocol.client.QueryClient;
import io.tucket.runners.DeadLetterReport;
import io.tucket.runners.InputReader;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.NoticeWriter;
import io.tucket.runners.flink.FlinkRunner;
import io.tucket.runners.flink.FlinkSettings;
import io.tucket.state.savepoint.Snapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What serve --watch does on each turn, with a real Flink. Its slices have no time, so a repeat would show. */
@Timeout(180)
class FileLoaderTest {
    private static final String NETWORK = "_incoming";

    private static final FileRules RULES = new FileRules("none", false, false);

    private final ByteArrayOutputStream messages = new ByteArrayOutputStream();
    private long clock = 1_000_000;

    @TempDir
    Path folder;

    private Path watched;

    @BeforeEach
    void createFolder() throws IOException {
        watched = Files.createDirectory(folder.resolve(NETWORK));
    }

    @Test
    void everySliceIsAppendedOnce() throws Exception {
        try (Serving serving = new Serving()) {
            array("a.npy", 0, 5);
            assertThat(serving.slices()).isEqualTo(5);
            touch("a.npy");
            assertThat(serving.slices()).isEqualTo(5);
            array("a.npy", 0, 5);
            assertThat(serving.slices()).isEqualTo(5);
            assertThat(messages.toString(UTF_8)).doesNotContain("warning");

            array("a.npy", 0, 8);
            assertThat(serving.slices()).as("grown").isEqualTo(8);
            Files.copy(watched.resolve("a.npy"), watched.resolve("copy.npy"));
            Files.move(watched.resolve("a.npy"), watched.resolve("b.npy"));
            assertThat(serving.slices()).as("copied and renamed").isEqualTo(8);
            array("b.npy", 0, 6);
            assertThat(serving.slices()).as("shortened").isEqualTo(8);
            array("b.npy", 8, 11);
            assertThat(serving.slices()).as("a reused name").isEqualTo(11);

            line(11);
            assertThat(serving.slices()).isEqualTo(12);
            line(12);
            assertThat(serving.slices()).as("a text that grew").isEqualTo(13);

            Files.createSymbolicLink(watched.resolve("loop"), watched);
            Files.writeString(watched.resolve("notes.pdf"), "%PDF-");
            Files.writeString(watched.resolve("_c.npy"), "x");
            array("c.npy", 13, 14);
            assertThat(serving.slices()).isEqualTo(14);
            assertThat(serving.slices()).isEqualTo(14);
            assertThat(messages.toString(UTF_8))
                    .containsOnlyOnce("copy.npy]: its content has been read already, from " + watched.resolve("a.npy"))
                    .containsOnlyOnce("b.npy]: it is a shortened or edited copy")
                    .containsOnlyOnce("notes.pdf]: its name does not end in")
                    .containsOnlyOnce("_c.npy]: its name starts with an underscore")
                    .containsOnlyOnce("loop]: ");
        }
        touch("b.npy");
        touch("lines.jsonl");
        array("c.npy", 13, 16);
        try (Serving restarted = new Serving()) {
            assertThat(restarted.slices()).isEqualTo(16);
        }

        writeLedgerOfRelease1(List.of("b.npy", "c.npy", "copy.npy", "lines.jsonl"));
        touch("copy.npy");
        try (Serving upgraded = new Serving()) {
            assertThat(upgraded.slices()).isEqualTo(16);
            assertThat(messages.toString(UTF_8)).contains("copy.npy]: an earlier release read an array");
            touch("b.npy");
            array("c.npy", 13, 17);
            assertThat(upgraded.slices()).isEqualTo(17);
            Files.move(watched.resolve("copy.npy"), watched.resolve("again.npy"));
            assertThat(upgraded.slices()).as("the warning's advice").isEqualTo(25);
        }
    }

    /** It had the checkpoint, and a key for each file's path, size and time. */
    private void writeLedgerOfRelease1(List<String> names) throws IOException {
        Properties old = new Properties();
        try (StateFolder state = new StateFolder(folder.resolve("state"), RULES)) {
            old.setProperty("checkpoint", state.newest().orElseThrow());
        }
        for (String name : names) {
            Path file = watched.resolve(name);
            old.setProperty(
                    "file " + file + " " + Files.size(file) + " "
                            + Files.getLastModifiedTime(file).toMillis(),
                    "read");
        }
        try (OutputStream out = Files.newOutputStream(folder.resolve("state/ledger.properties"))) {
            old.store(out, null);
        }
    }

    private static float[] slice(int index) {
        return new float[] {index, 1, 2, 3 * index};
    }

    private void array(String name, int from, int to) throws IOException {
        String header = "{'descr': '<f4', 'fortran_order': False, 'shape': (" + (to - from) + ", 2, 2), }\n";
        ByteBuffer bytes =
                ByteBuffer.allocate(10 + header.length() + 16 * (to - from)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put("\u0093NUMPY\1\0".getBytes(ISO_8859_1)).putShort((short) header.length());
        bytes.put(header.getBytes(ISO_8859_1));
        IntStream.range(from, to).forEach(index -> bytes.asFloatBuffer().put(4 * (index - from), slice(index)));
        Files.write(watched.resolve(name), bytes.array());
        touch(name);
    }

    private void line(int index) throws IOException {
        Files.writeString(
                watched.resolve("lines.jsonl"),
                Json.text(Records.slice(NETWORK, null, new int[] {2, 2}, slice(index))) + "\n",
                StandardOpenOption.CREATE,
                StandardOpenOption.APPEND);
    }

    private void touch(String name) throws IOException {
        Files.setLastModifiedTime(watched.resolve(name), FileTime.fromMillis(clock += 1_000));
    }

    private static final class NoFlags implements InputReader {
        @Override
        public List<NetworkData> read(
                List<String> inputs, String defaultName, List<Definition> stored, Path scratch, Account account)
                throws IOException {
            TableOptions table = new TableOptions(
                    null, null, null, null, List.of(), null, null, null, null, null, List.of(), Layout.NONE);
            return Dataset.read(
                    inputs,
                    defaultName,
                    new ReadOptions(
                            null,
                            stored,
                            table,
                            null,
                            null,
                            null,
                            null,
                            null,
                            null,
                            ValueRules.NONE,
                            RevisionRules.NONE),
                    scratch,
                    account);
        }

        @Override
        public List<Definition> changes(List<Definition> stored) {
            return List.of();
        }
    }

    private final class Serving implements AutoCloseable {
        private final StateFolder state = new StateFolder(folder.resolve("state"), RULES);
        private final LocalRunner job;
        private final FileLoader loader;

        Serving() throws IOException {
            Path scratch = Files.createTempDirectory(folder, "s");
            PrintStream out = new PrintStream(messages, true, UTF_8);
            DeadLetterReport letters = new DeadLetterReport();
            Snapshot restore = state.newest().map(Snapshot::open).orElse(null);
            job = new FlinkRunner(
                    new FlinkSettings(
                            scratch, 1, "rocksdb", BackendOptions.named("auto"), restore, state.checkpoints()),
                    letters);
            loader = new FileLoader(
                    job,
                    letters,
                    new QueryClient(job),
                    state,
                    new WatchRunner.Reading(
                            new NoFlags(),
                            RULES,
                            scratch,
                            out::println,
                            new NoticeWriter(new Notices(), watched, List.of(scratch))));
            loader.loadInputs(List.of());
        }

        long slices() throws IOException, InterruptedException {
            loader.loadWatched(watched, new FolderWatch(watched).settledFiles(1));
            NetworkStatus status = job.await(job.afterData(NETWORK)).orElseThrow();
            return status.getSlices();
        }

        @Override
        public void close() throws IOException {
            job.close();
            state.close();
        }
    }
}
