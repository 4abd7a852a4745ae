package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A history that starts with one station's file, and is amended by the flags of later commands. */
@Timeout(300)
@Tag("slow")
class StationFilesTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aStationAndAFeatureJoinAndAStepIsWithdrawn() throws IOException {
        Path history = folder.resolve("history");
        Path north = file(
                "north.csv", "date,station,a,b\n01/02/2026,north,1,2\n02/02/2026,north,3,4\n13/02/2026,north,5,6\n");
        Path south = file("south.csv", "date,station,a,b,c\n01/02/2026,south,7,8,9\n02/02/2026,south,1,2,3\n");
        Ran.tucket("run", north, "--history", history, "--step", "1d", "--grow").ok();
        assertThat(Ran.tucket("run", "--revise", south, "--history", history)
                        .ok()
                        .err())
                .contains("2 read, 2 used");
        Ran.tucket("run", "--history", history, "--withdraw", "2026-02-02..").ok();
        assertThat(Ran.tucket("readings", "--history", history)
                        .ok()
                        .out()
                        .lines()
                        .skip(1))
                .satisfiesExactly(
                        row -> assertThat(row).startsWith("2026-02-01T00:00:00Z,north,1,2,"),
                        row -> assertThat(row).startsWith("2026-02-01T00:00:00Z,south,7,8,9,"));
    }
}
