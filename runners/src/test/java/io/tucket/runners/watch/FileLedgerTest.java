package io.tucket.runners.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.formats.input.InputFile;
import io.tucket.runners.watch.FileLedger.Decision;
import io.tucket.runners.watch.FileLedger.FileState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.BitSet;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which files are read again. FileLoaderTest has those that only grow or are copied. */
class FileLedgerTest {
    private final Properties stored = new Properties();
    private final FileLedger plain = new FileLedger(stored, new FileRules("plain", false, false));
    private final FileLedger revising = new FileLedger(stored, new FileRules("revise", false, false));
    private final FileLedger replacing = new FileLedger(stored, new FileRules("replace", true, false));
    private long clock = 1_000_000;

    @TempDir
    Path folder;

    private Path write(String name, String content) throws IOException {
        return Files.setLastModifiedTime(
                Files.writeString(folder.resolve(name), content), FileTime.fromMillis(clock += 1_000));
    }

    private static FileState compare(FileLedger ledger, Path file) throws IOException {
        return ledger.compare(file, FileLedger.stamp(file), new InputFile(file.toString(), file, InputFile.Kind.TEXT));
    }

    private static void readWhole(FileLedger ledger, Path file) throws IOException {
        ledger.addRead(List.of(compare(ledger, file).withTaken(TakenLines.upTo(4))), false);
    }

    /** Lines 2 and 4 are taken, and line 3 is refused. */
    private void readPartly(Path file) throws IOException {
        plain.addRead(List.of(compare(plain, file).withTaken(BitSet.valueOf(new long[] {0b10100}))), true);
    }

    @Test
    void refusedLinesGetAnotherTryOnceTheFlagsChange() throws IOException {
        Path file = write("a.csv", "one");
        readPartly(file);
        assertThat(plain.isDone(file)).isTrue();
        assertThat(revising.isDone(file)).isFalse();
        Path copy = write("copy.csv", "one");
        assertThat(compare(plain, copy).decision()).isEqualTo(Decision.KNOWN);
        for (FileState again : List.of(compare(revising, file), compare(replacing, file), compare(revising, copy))) {
            assertThat(again.decision()).isEqualTo(Decision.READ);
            assertThat(again.taken().stream()).containsExactly(2, 4);
        }
        readWhole(revising, file);
        assertThat(List.of(plain, revising, replacing)).allMatch(ledger -> ledger.isDone(file));
    }

    @Test
    void aGrowingFileKeepsItsRefusedLinesInOneEntry() throws IOException {
        readPartly(write("a.csv", "one"));
        Path grown = write("a.csv", "one, two");
        assertThat(compare(plain, grown).taken().stream()).containsExactly(2, 4);
        readPartly(grown);
        assertThat(stored.stringPropertyNames())
                .filteredOn(key -> key.startsWith("partly "))
                .hasSize(1);
    }

    @Test
    void anEarlierContentIsReadAgainOnlyUnderReplace() throws IOException {
        readWhole(replacing, write("a.csv", "first"));
        readWhole(replacing, write("a.csv", "corrected"));
        for (Path putBack : List.of(write("a.csv", "first"), write("b.csv", "first"))) {
            assertThat(compare(replacing, putBack).decision()).isEqualTo(Decision.READ_AGAIN);
            assertThat(compare(revising, putBack).decision()).isEqualTo(Decision.KNOWN);
        }
    }

    @Test
    void aTouchOrAMoveUndoesNoCorrection() throws IOException {
        Path file = write("a.csv", "first");
        readWhole(replacing, file);
        Path moved = Files.move(file, folder.resolve("archived.csv"));
        for (FileState found : List.of(compare(replacing, moved), compare(replacing, write("a.csv", "first")))) {
            assertThat(found.decision()).isEqualTo(Decision.KNOWN);
            assertThat(found.warning()).endsWith("copy it to a new name");
        }
    }
}
