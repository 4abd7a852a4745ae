package io.tucket.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.QueryKind;
import io.tucket.formats.input.FolderContents;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Records;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

/** The packaged job on watched folders. The slices have no time, so one that is read twice is appended twice. */
class FoldersIT {
    private static final int[] SHAPE = {3, 2};
    private static final String DEFINITION = Release1.json(Records.definition("n", SHAPE)) + "\n";

    @TempDir
    Path folder;

    @Test
    @Execution(CONCURRENT)
    void aReusedNameAndAnUnpackedFileAreReadInAFolderNamedIncoming() throws Exception {
        Path data = Files.createDirectory(folder.resolve("_incoming"));
        try (Cluster.Job job = Cluster.shared().new Job(flags(data))) {
            put(data.resolve("day.jsonl"), DEFINITION + slices(0, 10));
            awaitSlices(10);
            put(data.resolve("day.jsonl"), slices(10, 25));
            awaitSlices(25);

            try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(data.resolve("more.jsonl.gz")))) {
                out.write(slices(25, 30).getBytes(UTF_8));
            }
            String letter = Program.until(
                    "a dead letter", () -> lines("dead-letters").stream().findFirst());
            assertThat(Json.read(letter.getBytes(UTF_8), new DeadLetter()).getMessage())
                    .contains("more.jsonl.gz is compressed", "unpack it");
            put(data.resolve("more.jsonl"), slices(25, 30));
            Files.delete(data.resolve("more.jsonl.gz"));
            awaitSlices(30);
            assertThat(job.failures()).isEmpty();
        }
    }

    @Test
    void whatRelease1HasReadIsNotReadAgain() throws Exception {
        Path data = Files.createDirectory(folder.resolve("data"));
        Cluster cluster = Cluster.shared();
        String savepoint;
        put(data.resolve("1.jsonl"), DEFINITION + slices(0, 10));
        try (Cluster.Job job = cluster.submit(Release1.clusterJar(), flags(data))) {
            awaitSlices(10);
            savepoint = job.stopWithSavepoint();
        }
        List<String> answered = lines("answers");
        put(data.resolve("2.jsonl"), slices(10, 15));
        try (Cluster.Job job = cluster.new Job("-s", savepoint, flags(data))) {
            awaitSlices(15);
            job.checkpoint();
            assertThat(lines("answers"))
                    .containsAll(answered)
                    .extracting(line -> Program.answer(line).getId())
                    .doesNotHaveDuplicates();
            assertThat(lines("dead-letters")).isEmpty();
            assertThat(job.failures()).isEmpty();
        }
    }

    private List<String> flags(Path data) throws IOException {
        List<String> flags =
                new ArrayList<>(List.of("-Dtucket.source=files", "-Dtucket.sink=files", "-Dtucket.files.data=" + data));
        // Each answer shows only at a checkpoint.
        flags.add("-Dexecution.checkpointing.interval=300ms");
        flags.add("-Dexecution.checkpointing.min-pause=0");
        for (String name : List.of("queries", "answers", "dead-letters")) {
            flags.add("-Dtucket.files." + name + "=" + Files.createDirectories(folder.resolve(name)));
        }
        return flags;
    }

    private static String slices(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(index -> Release1.json(Records.slice("n", null, SHAPE, new float[] {index, 1, 2, 3, 4, 5})))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private static void put(Path file, String text) throws IOException {
        Files.move(Files.writeString(file.resolveSibling(".draft"), text), file, StandardCopyOption.ATOMIC_MOVE);
    }

    private void awaitSlices(long count) throws Exception {
        NetworkStatus status =
                Program.until(count + " slices", () -> status().filter(network -> network.getSlices() >= count));
        assertThat(status.getSlices()).isEqualTo(count);
    }

    private Optional<NetworkStatus> status() throws Exception {
        String id = UUID.randomUUID().toString();
        put(folder.resolve("queries/" + id + ".jsonl"), Release1.json(Records.query(id, "n", QueryKind.STATUS)) + "\n");
        Answer answer = Program.until(
                "an answer",
                () -> lines("answers").stream()
                        .map(Program::answer)
                        .filter(each -> each.getId().equals(id))
                        .findFirst());
        return Optional.ofNullable(answer.getNetworks()).map(networks -> networks.get(0));
    }

    /** The sink hides a file until it is finished. */
    private List<String> lines(String output) throws IOException {
        List<String> lines = new ArrayList<>();
        for (Path file : FolderContents.of(folder.resolve(output)).files()) {
            lines.addAll(Files.readAllLines(file));
        }
        return lines;
    }
}
