package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The account of rows, and --strict. */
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
    void aCommandWithNoJobCallsNoRowUsed() throws IOException {
        assertThat(Ran.tucket("describe", file("city.csv", ROWS + NO_LABEL))
                        .ok()
                        .err())
                .contains("rows: 6 read, 5 usable, 0 repeated, 1 skipped, 0 refused");
    }
}
