package io.tucket.job.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.Flush;
import io.tucket.avro.Reading;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Inbound;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.connector.file.src.FileSourceSplit;
import org.apache.flink.connector.file.src.FileSourceSplitSerializer;
import org.apache.flink.connector.file.src.PendingSplitsCheckpoint;
import org.apache.flink.connector.file.src.PendingSplitsCheckpointSerializer;
import org.apache.flink.connector.file.src.enumerate.NonSplittingRecursiveEnumerator;
import org.apache.flink.connector.file.src.util.CheckpointedPosition;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The reader over real files, driven as Flink's task drives it. Each word of a file is the flush of a network. */
@Timeout(60)
class FolderReaderTest {
    private final List<Inbound> given = new ArrayList<>();
    private long now = 1_700_000_000_000L;
    private long listings;

    @TempDir
    Path parent;

    private Path folder;
    private FolderReader reader;

    @BeforeEach
    void start() throws IOException {
        folder = Files.createDirectory(parent.resolve("_incoming"));
        reader = newReader();
        reader.addSplits(List.of(new FolderLedger(true, Map.of())));
    }

    @AfterEach
    void stop() {
        reader.close();
    }

    @Test
    void filesAreReadInOrderOfNameWithTheirTime() throws IOException {
        write("b", "b1 b2");
        long sent = now;
        write("a/z: 100%", "a1");
        for (String hidden : List.of(".draft", "_SUCCESS", "_temporary/x", ".hidden/x")) {
            write(hidden, "hidden");
        }
        settle();
        assertThat(given).extracting(Inbound::sent).containsExactly(sent + 1_000, sent, sent);
        assertThat(given.get(2).origin().getLine()).isEqualTo(2);
        assertThat(taken()).containsExactly("a1", "b1", "b2");
    }

    @Test
    void correctionsAndWithdrawalsKeepTheirOrder() throws IOException {
        writeText("f", """
                {"network": "n", "time": 5, "labels": ["a"], "values": {"x": 1}, "replace": true}
                {"network": "n", "withdraw": {"from": "2026-01-01"}}
                """);
        settle();
        assertThat(given.stream().map(Inbound::content))
                .containsExactly(
                        new Reading("n", 5L, List.of("a"), Map.of("x", 1.0), true),
                        new Withdrawal("n", new WithdrawnCells("2026-01-01", null, null)));
    }

    @Test
    void onlyWhatIsNewUnderANameIsRead() throws IOException {
        write("f", "a b c d e");
        assertThat(read()).containsExactly("a", "b", "c", "d", "e");
        write("f", "a b c d e");
        restore();
        assertThat(read()).as("touched").isEmpty();
        write("f", "a b c d e f");
        assertThat(read()).as("grown").containsExactly("f");
        write("f", "a b c d e g");
        assertThat(read()).as("replaced, at the same size").containsExactly("a", "b", "c", "d", "e", "g");
        write("f", "a x");
        assertThat(read()).as("replaced by a shorter file").containsExactly("a", "x");
        Files.delete(folder.resolve("f"));
        assertThat(read()).isEmpty();
        write("f", "a x");
        assertThat(read()).as("removed and sent again").containsExactly("a", "x");
    }

    @Test
    void aFileTruncatedAtAnyByteIsReportedAndNothingIsReadTwice() throws IOException {
        String whole = text("a b c d e");
        writeText("f", whole);
        assertThat(read()).hasSize(5);
        for (int length = text("a").length(); length < text("a b c d").length() + 5; length++) {
            writeText("f", whole.substring(0, length));
            assertThat(read()).singleElement().asString().startsWith("f is a truncated copy");
        }
        writeText("f", "");
        assertThat(read()).isEmpty();
        write("f", "a b c d e f");
        assertThat(read()).containsExactly("f");
    }

    @Test
    void aLineThatWasHalfWrittenIsReadOnceItIsWhole() throws IOException {
        writeText("f", text("a") + text("b").substring(0, 5));
        assertThat(read()).hasSize(2).startsWith("a");
        write("f", "a b c");
        assertThat(read()).containsExactly("b", "c");
    }

    @Test
    void aListedFileThatIsRemovedIsADeadLetter() throws IOException {
        write("1", "a b");
        write("2", "c");
        write("3", "d");
        readOne();
        Files.delete(folder.resolve("2"));
        assertThat(read()).containsExactly("a", "b", "2 was removed before it was read", "d");
        assertThat(read()).isEmpty();
    }

    @Test
    void aRestoreGoesOnInMidFile() throws IOException {
        interrupt();
        write("0", "early");
        assertThat(read()).containsExactly("b", "c", "d", "early");
    }

    @Test
    void aFileRemovedBeforeARestoreIsADeadLetter() throws IOException {
        interrupt();
        Files.delete(folder.resolve("1"));
        assertThat(read()).containsExactly("1 was removed before it was read to its end", "d");
    }

    @Test
    void aFileReplacedBeforeARestoreIsReportedAndRead() throws IOException {
        interrupt();
        write("1", "x y");
        assertThat(read())
                .containsExactly(
                        "1 was replaced before it was read to its end; the new file is read from its start",
                        "x",
                        "y",
                        "d");
    }

    @Test
    void aFileTruncatedBeforeARestoreIsReported() throws IOException {
        interrupt();
        write("1", "a b");
        assertThat(read())
                .containsExactly(
                        "b",
                        "1 was truncated or replaced before all its "
                                + text("a b c").length() + " bytes were read",
                        "d");
    }

    @Test
    void aFileThatCannotBeOpenedIsReportedOnceAndTriedAgain() throws IOException {
        interrupt();
        Files.move(folder.resolve("1"), parent.resolve("aside"));
        Files.createDirectory(folder.resolve("1"));
        List<String> read = read();
        assertThat(read).hasSize(2).endsWith("d");
        assertThat(read.get(0)).startsWith("1 cannot be read, and will be tried again");
        Files.delete(folder.resolve("1"));
        Files.move(parent.resolve("aside"), folder.resolve("1"));
        assertThat(read()).containsExactly("b", "c");
    }

    @Test
    void whatIsNoPlainFileIsReportedOnceAndHidesNoOther() throws IOException {
        Files.createSymbolicLink(folder.resolve("broken"), folder.resolve("absent"));
        Files.createSymbolicLink(folder.resolve("loop"), folder);
        write("old.jsonl.gz", "x");
        write("plain", "a");
        assertThat(read())
                .extracting(line -> line.split("[,:;]", 2)[0])
                .containsExactly("broken cannot be read", "loop cannot be read", "old.jsonl.gz is compressed", "a");
        assertThat(read()).isEmpty();
    }

    @Test
    void filesThatVanishDuringListingsHideNoOther() throws Exception {
        write("stays", "a");
        Thread churn = new Thread(() -> {
            for (int i = 0; !Thread.currentThread().isInterrupted(); i++) {
                folder.resolve("d" + i % 50).toFile().mkdir();
                folder.resolve("d" + (i + 25) % 50).toFile().delete();
            }
        });
        churn.start();
        try {
            for (int i = 0; i < 200; i++) {
                FolderListing listing = FolderListing.of(new org.apache.flink.core.fs.Path(folder.toString()));
                assertThat(listing.faults()).isEmpty();
                assertThat(listing.files()).containsOnlyKeys("file:" + folder.resolve("stays"));
            }
        } finally {
            churn.interrupt();
            churn.join();
        }
    }

    @Test
    void aMissingFolderIsReportedOnceAndForgetsNothing() throws IOException {
        write("1", "a");
        assertThat(read()).containsExactly("a");
        Files.move(folder, parent.resolve("aside"));
        assertThat(read())
                .containsExactly("file:" + folder + " cannot be read, and will be tried again: it does not exist");
        now += 2 * FolderReader.REMEMBER_GONE_FILES.toMillis();
        assertThat(read()).isEmpty();
        Files.move(parent.resolve("aside"), folder);
        write("2", "b");
        assertThat(read()).containsExactly("b");
    }

    @Test
    void filesThatAreGoneLeaveTheStateAfterADay() throws IOException {
        write("1", "a");
        assertThat(read()).containsExactly("a");
        Files.move(folder.resolve("1"), parent.resolve("aside"));
        assertThat(read()).isEmpty();
        Files.move(parent.resolve("aside"), folder.resolve("1"));
        assertThat(read()).as("the same file is back").isEmpty();
        FileUtils.cleanDirectory(folder.toFile());
        settle();
        now += FolderReader.REMEMBER_GONE_FILES.toMillis() + 1;
        settle();
        assertThat(reader.snapshotState(1).get(0).files()).isEmpty();
    }

    @Test
    void theStateOfFlinksFileSourceIsContinued() throws IOException {
        for (String name : List.of("1 done", "2 gone", "3 open", "4 waiting")) {
            write(name, name.charAt(0) + "a " + name.charAt(0) + "b");
        }
        List<FileSourceSplit> splits = new NonSplittingRecursiveEnumerator(_path -> true)
                        .enumerateSplits(
                                new org.apache.flink.core.fs.Path[] {
                                    new org.apache.flink.core.fs.Path(folder.toString())
                                },
                                1)
                        .stream()
                        .sorted(Comparator.comparing(split -> split.path().getName()))
                        .toList();
        byte[] ofEnumerator = new PendingSplitsCheckpointSerializer<>(FileSourceSplitSerializer.INSTANCE)
                .serialize(PendingSplitsCheckpoint.fromCollectionSnapshot(
                        splits.subList(3, 4),
                        splits.stream().map(FileSourceSplit::path).toList()));
        byte[] ofReader = FileSourceSplitSerializer.INSTANCE.serialize(splits.get(2)
                .updateWithCheckpointedPosition(new CheckpointedPosition(CheckpointedPosition.NO_OFFSET, 1)));
        Files.delete(folder.resolve("2 gone"));
        write("1 done", "1a 1b");
        write("5 new", "5a");

        reader.close();
        reader = newReader();
        reader.addSplits(List.of(new FolderLedger.Serializer().deserialize(1, ofReader)));
        assertThat(reader.pollNext(new Output())).isEqualTo(InputStatus.NOTHING_AVAILABLE);
        restore();
        FolderLedger.ListSerializer lists = new FolderLedger.ListSerializer();
        reader.addSplits(lists.deserialize(lists.getVersion(), lists.serialize(lists.deserialize(1, ofEnumerator))));
        assertThat(read()).containsExactly("3b", "4a", "4b", "5a");

        restore();
        write("1 done", "1a 1b 1c");
        write("2 gone", "2c");
        write("3 open", "3a 3b");
        assertThat(read()).containsExactly("1c", "2c");
    }

    /** Restores a checkpoint taken after the first of three lines, with another file waiting. */
    private void interrupt() throws IOException {
        write("1", "a b c");
        write("2", "d");
        readOne();
        assertThat(taken()).containsExactly("a");
        restore();
    }

    private FolderReader newReader() {
        // The reader asks for the time once for each listing.
        return new FolderReader(new org.apache.flink.core.fs.Path(folder.toString()), Duration.ZERO, false, () -> {
            listings++;
            return now;
        });
    }

    private void restore() throws IOException {
        FolderLedger.Serializer serializer = new FolderLedger.Serializer();
        byte[] state = serializer.serialize(reader.snapshotState(1).get(0));
        reader.close();
        reader = newReader();
        reader.addSplits(List.of(serializer.deserialize(serializer.getVersion(), state)));
    }

    private static String text(String words) {
        return Stream.of(words.split(" "))
                .map(word -> Json.text(new Flush(word)) + "\n")
                .collect(Collectors.joining());
    }

    private void write(String name, String words) throws IOException {
        writeText(name, text(words));
    }

    private void writeText(String name, String text) throws IOException {
        Path draft = Files.writeString(parent.resolve("draft"), text);
        Files.setLastModifiedTime(draft, FileTime.fromMillis(now += 1_000));
        Files.createDirectories(folder.resolve(name).getParent());
        Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    private void readOne() {
        while (given.isEmpty()) {
            reader.pollNext(new Output());
        }
    }

    /** Polls until all that a new listing found has been read. The first may have begun earlier. */
    private void settle() {
        for (long target = listings + 3; listings < target; ) {
            if (reader.pollNext(new Output()) == InputStatus.NOTHING_AVAILABLE) {
                reader.isAvailable().join();
            }
        }
    }

    private List<String> read() {
        settle();
        return taken();
    }

    private List<String> taken() {
        List<String> all = new ArrayList<>();
        for (Inbound inbound : given) {
            if (inbound.content() instanceof DeadLetter letter) {
                assertThat(letter.getOrigin().getFile()).startsWith("file:" + folder);
                all.add(letter.getMessage().replace("file:" + folder + "/", ""));
            } else {
                all.add(inbound.network());
            }
        }
        given.clear();
        return all;
    }

    private final class Output implements ReaderOutput<Inbound> {
        @Override
        public void collect(Inbound record) {
            given.add(record);
        }

        @Override
        public void collect(Inbound record, long timestamp) {
            given.add(record);
        }

        @Override
        public void emitWatermark(Watermark watermark) {}

        @Override
        public void markIdle() {}

        @Override
        public void markActive() {}

        @Override
        public SourceOutput<Inbound> createOutputForSplit(String splitId) {
            return this;
        }

        @Override
        public void releaseOutputForSplit(String splitId) {}
    }
}
