package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.state.savepoint.HistoryFolder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flag --history. HistoryFolderTest has the states that a kill leaves. */
@Tag("slow")
class HistoryTest {
    @TempDir
    Path folder;

    private Path history;

    @BeforeEach
    void nameTheHistory() {
        history = folder.resolve("history");
    }

    private Path day(int day) throws IOException {
        return Ran.table(folder.resolve("day" + day + ".csv"), 24 * day, 24 * day + 24, "t");
    }

    private byte[] metadata() throws IOException {
        return Files.readAllBytes(history.resolve("_metadata"));
    }

    @Test
    void dailyFilesGrowOneNetworkThatEveryToolReads() throws IOException {
        assertThat(Ran.tucket("run", day(0), "--history", history).ok().out()).isEmpty();
        int files = history.toFile().list().length;
        Path notes = Files.writeString(history.resolve("notes.txt"), "mine");
        assertThat(Ran.tucket("readings", day(1), "--history", history).ok().err())
                .contains("rows: 720 read, 720 used,", "history written to " + history);
        assertThat(history.toFile().list()).hasSize(files + 1);
        assertThat(notes).hasContent("mine");

        assertThat(Ran.tucket("savepoint", "query", history, "--range", "0..48").answers())
                .isEqualTo(Ran.tucket("run", "--from-savepoint", history, "--range", "0..48")
                        .answers())
                .singleElement()
                .extracting(answer -> answer.getNetwork() + " " + answer.getStatus())
                .isEqualTo("day0 OK");

        Path rewritten = folder.resolve("rewritten");
        Ran.tucket("savepoint", "rewrite", history, "--output", rewritten).ok();
        Ran.tucket("run", day(2), "--history", rewritten).ok();
        assertThat(Ran.tucket("savepoint", "inspect", rewritten).ok().out())
                .containsOnlyOnce("\"slices\":")
                .contains("\"slices\":72");
    }

    @Test
    void onlyARunThatChangesSomethingNeedsTheLock() throws IOException {
        Ran.tucket("run", day(0), "--history", history).ok();
        byte[] before = metadata();
        try (HistoryFolder unused = HistoryFolder.forWriting(history.toString())) {
            for (Ran second : new Ran[] {
                Ran.tucket("run", day(1), "--history", history),
                Ran.tucket("run", "--history", history, "--sensitivity", 2)
            }) {
                assertThat(second.err()).contains("is in use: another run is writing it");
                assertThat(second.status()).isEqualTo(1);
            }
            assertThat(Ran.tucket("run", "--history", history).answers()).hasSize(1);
        }
        assertThat(metadata()).isEqualTo(before);
        Ran.tucket("run", "--history", history, "--sensitivity", 2).ok();
        assertThat(Ran.tucket("savepoint", "inspect", history).ok().out()).contains("\"sensitivity\":2");
    }

    @Test
    void aRunThatCannotWriteItsAnswersLeavesTheOldHistory() throws IOException {
        Ran.tucket("run", day(0), "--history", history).ok();
        byte[] before = metadata();
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        Terminal terminal = new Terminal(closed, new PrintStream(new ByteArrayOutputStream(), true, UTF_8), false);
        assertThat(Tucket.run(terminal, "run", day(1).toString(), "--history", history.toString(), "--range", "0..9"))
                .isEqualTo(1);
        assertThat(metadata()).isEqualTo(before);
    }

    @Test
    void amongSeveralNetworksAFileMustNameItsOwn() throws IOException {
        Path both = Ran.table(folder.resolve("both.csv"), 0, 24, "a", "b");
        Ran.tucket("run", both, "--network-column", "net", "--history", history).ok();
        Ran.tucket("run", day(1), "--history", history).refused("several networks ('a', 'b'); name one");
        Ran.tucket("run", day(1), "--history", history, "--network", "b").ok();
    }

    @Test
    void mistakesAreRefusedByName() throws IOException {
        Path table = day(0);
        Ran.tucket("run", table, "--history", "s3://bucket/h").refused("must be a local folder");
        Ran.tucket("run", table, "--history", table).refused("is not a folder");
        Ran.tucket("run", table, "--history", folder).refused("is not a history: it holds 'day0.csv'");
        Ran.tucket("run", table, "--history", history, "--from-savepoint", "x").refused("not both");
        Ran.tucket("run", "--history", history).refused("there is no history in");
        Ran.tucket("readings", "--history", history, "--kafka", "127.0.0.1:1").refused("either --kafka");
        assertThat(folder.toFile().list()).containsExactly("day0.csv");
        Ran.tucket("run", table, "--history", history, "--savepoint", history).refused("outside --history");
    }
}
