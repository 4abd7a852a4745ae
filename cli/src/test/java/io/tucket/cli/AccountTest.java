package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The account of rows, and --strict. */
@Timeout(180)
@Tag("slow")
class AccountTest {
    private static final String HEADER = "time,station,x,y\n";
    private static final String ROWS = """
            2026-01-05 08:00,north,1,2
            2026-01-05 08:00,south,3,5
            2026-01-05 09:00,north,2,4
            2026-01-05 10:00,north,4,1
            2026-01-05 10:00,south,5,3
            """;
    private static final String REPEAT = "2026-01-05 10:00,south,5,3\n";
    private static final String NO_LABEL = "2026-01-05 10:00,,5,3\n";

    @TempDir
    Path folder;

    private Path file(String name, String rows) throws IOException {
        return Files.writeString(folder.resolve(name), HEADER + rows);
    }

    @Test
    void underStrictEveryOutputIsWrittenAndTheStatusIsThree() throws IOException {
        Path table = file("city.csv", ROWS + REPEAT + NO_LABEL);
        String account = "rows: 7 read, 5 used, 1 repeated, 0 replaced, 1 skipped, 0 refused";
        Path out = folder.resolve("out");
        for (Ran ran : new Ran[] {
            Ran.tucket("run", table, "--strict", "--savepoint", out.resolve("s"), "--output", out.resolve("a.jsonl")),
            Ran.tucket("readings", table, "--strict", "--history", out.resolve("h"), "--output", out.resolve("r.csv")),
            Ran.tucket("savepoint", "bootstrap", table, "--strict", "--output", out.resolve("b"))
        }) {
            assertThat(ran.err())
                    .containsOnlyOnce("rows: ")
                    .contains(account, "  skipped, no label: 1", "--strict: 1 of 7 rows were skipped or refused");
            assertThat(ran.status()).isEqualTo(3);
        }
        for (String written : new String[] {"s/_metadata", "a.jsonl", "h/_metadata", "r.csv", "b/_metadata"}) {
            assertThat(out.resolve(written)).isNotEmptyFile();
        }
    }

    @Test
    void aRepeatIsNoLoss() throws IOException {
        assertThat(Ran.tucket("run", file("city.csv", ROWS + REPEAT), "--strict")
                        .ok()
                        .err())
                .contains("rows: 6 read, 5 used, 1 repeated, 0 replaced, 0 skipped, 0 refused");
    }

    @Test
    void eachRefusalNamesAFlagThatHelps() throws IOException {
        Path history = folder.resolve("history");
        Ran.tucket("run", file("city.csv", ROWS), "--history", history).ok();
        String late = "2026-01-05 09:00,south,4,4\n";
        String corrected = "2026-01-05 08:00,north,9,2\n";
        String newStation = "2026-01-05 11:00,east,1,1\n";
        Path next = file("next.csv", REPEAT + late + corrected + newStation + "2026-01-05 11:00,north,2,2\n");

        assertThat(Ran.tucket("run", next, "--history", history).ok().err())
                .contains("rows: 5 read, 1 used, 1 repeated, 0 replaced, 0 skipped, 3 refused")
                .contains("  repeated, already in the history: 1", "give --revise): 2")
                .containsPattern("  refused, .*--grow.*: 1");
        assertThat(Ran.tucket("run", next, "--history", history, "--revise", "--grow")
                        .ok()
                        .err())
                .contains("rows: 5 read, 2 used, 2 repeated, 0 replaced, 0 skipped, 1 refused", "give --replace): 1");
        assertThat(Ran.tucket("run", next, "--history", history, "--replace", "--strict")
                        .ok()
                        .err())
                .contains("rows: 5 read, 0 used, 4 repeated, 1 replaced, 0 skipped, 0 refused");
    }

    @Test
    void aStationFarAheadIsTakenUnderMaxAhead() throws IOException {
        Path table = file("city.csv", ROWS + "2026-01-08 10:00,north,4,1\n");
        assertThat(Ran.tucket("savepoint", "bootstrap", table, "--output", folder.resolve("b"))
                        .ok()
                        .err())
                .contains("6 read, 5 used, 0 repeated, 0 replaced, 0 skipped, 1 refused", "give --max-ahead): 1");
        assertThat(Ran.tucket("run", table, "--max-ahead", "3d").ok().err()).contains("6 read, 6 used,");
    }

    @Test
    void theAdvisedMaxAheadTakesAllOfAStationsRows() throws IOException {
        String ahead = "2026-01-05 15:00,north,4,1\n2026-01-05 16:00,north,5,1\n2026-01-05 18:00,north,6,1\n";
        Path table = file("city.csv", ROWS + ahead);
        assertThat(Ran.tucket("run", table).ok().err())
                .contains("3 refused", "give --max-ahead 8h,")
                .containsOnlyOnce("and send it again");
        assertThat(Ran.tucket("run", table, "--max-ahead", "8h").ok().err()).contains("8 read, 8 used,");
    }

    @Test
    void noFlagIsNamedWhereRetentionRulesOutAChange() throws IOException {
        Path history = folder.resolve("history");
        Path trimmed = folder.resolve("trimmed");
        Ran.tucket("run", Ran.table(folder.resolve("t.csv"), 10, 600, "t"), "--history", history)
                .ok();
        Ran.tucket("savepoint", "rewrite", history, "--keep-slices", 24, "--output", trimmed)
                .ok();
        Path old = Ran.table(folder.resolve("old.csv"), 0, 1, "t");
        assertThat(Ran.tucket("run", old, "--history", trimmed, "--revise").ok().err())
                .contains("30 refused", "retention has dropped", "  refused, LATE (see the examples): 30")
                .doesNotContain("--revise");
    }

    @Test
    void sendIsStrictAboutWhatItCanSee() throws IOException {
        Path job = Files.createDirectory(folder.resolve("job"));
        Ran sent = Ran.tucket("send", file("city.csv", ROWS + NO_LABEL), "--folder", job, "--strict");
        assertThat(sent.status()).as(sent.err()).isEqualTo(3);
        assertThat(job).isNotEmptyDirectory();
    }

    @Test
    void aCommandWithNoJobCallsNoRowUsed() throws IOException {
        assertThat(Ran.tucket("describe", file("city.csv", ROWS + NO_LABEL))
                        .ok()
                        .err())
                .contains("rows: 6 read, 5 usable, 0 repeated, 1 skipped, 0 refused");
    }
}
