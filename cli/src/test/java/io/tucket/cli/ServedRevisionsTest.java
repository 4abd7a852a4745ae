package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Late and corrected files, in the watched folder and over HTTP. */
@Timeout(240)
@Tag("slow")
class ServedRevisionsTest {
    private static final String HEADER = "time,station,x,y\n";
    private static final String FIRST = HEADER + """
            2026-01-05 08:00,north,1,2
            2026-01-05 08:00,south,3,5
            2026-01-05 09:00,north,2,4
            2026-01-05 10:00,north,4,1
            2026-01-05 10:00,south,5,3
            """;
    private static final String LATE = "2026-01-05 09:00,south,4,4\n";

    @TempDir
    Path folder;

    private static String counts(int used, int repeated, int replaced, int refused) {
        return "'read':%d,'used':%d,'repeated':%d,'replaced':%d,'skipped':0,'refused':%d,"
                .formatted(used + repeated + replaced + refused, used, repeated, replaced, refused);
    }

    private static String northX(Serving server) throws Exception {
        String query = "{'kind':'readings','network':'in','select':{'station':['north'],'feature':['x']}}";
        return server.post("/v1/query", query.replace('\'', '"')).replaceFirst(".*?'values':\\[([^]]*)].*", "$1");
    }

    @Test
    void aRestartWithTheNamedFlagTakesTheRefusedRowsAndUndoesNoCorrection() throws Exception {
        Path watched = folder.resolve("in");
        Path state = folder.resolve("state");
        try (Serving server = new Serving(watched, "--state", state, "--writable")) {
            server.drop("a.csv", FIRST);
            assertThat(server.drop("b.csv", HEADER + LATE + "2026-01-05 11:00,north,6,6\n2026-01-05 11:00,east,1,1\n"))
                    .contains(counts(1, 0, 0, 2), "--revise", "--grow");
            assertThat(server.post("/v1/data?replace", HEADER + "2026-01-05 11:00,north,7,6\n"))
                    .contains(counts(0, 0, 1, 0), "'revision':1");
        }
        try (Serving sameFlags = new Serving(watched, "--state", state)) {
            assertThat(sameFlags.get("/v1/notices")).isEqualTo("200 []");
        }
        try (Serving server = new Serving(watched, "--state", state, "--replace", "--grow")) {
            assertThat(server.newestNotice()).contains("'files':['b.csv']", counts(2, 1, 0, 0));
            assertThat(northX(server)).isEqualTo("1.0,2.0,4.0,7.0");
        }
    }

    @Test
    void aRetryKeepsACorrectionThatCameInTheSameBatch() throws Exception {
        Path watched = Files.createDirectory(folder.resolve("in"));
        Path state = folder.resolve("state");
        Path first = Files.writeString(folder.resolve("in.csv"), FIRST);
        Files.writeString(
                watched.resolve("a.csv"), HEADER + "2026-01-05 08:00,north,9,2\n2026-01-05 11:00,north,6,6\n");
        Files.writeString(watched.resolve("b.csv"), HEADER + "2026-01-05 11:00,north,7,6\n");
        try (Serving server = new Serving(watched, first, "--state", state, "--replace", "--revise=1")) {
            assertThat(server.newestNotice()).contains("'refused':1,", "give --revise");
        }
        try (Serving server = new Serving(watched, "--state", state, "--replace", "--revise")) {
            assertThat(northX(server)).isEqualTo("9.0,2.0,4.0,7.0");
        }
    }

    @Test
    void underReplaceAFileMayBeCorrectedAndPutBack() throws Exception {
        try (Serving server = new Serving(folder.resolve("in"), "--replace")) {
            server.drop("a.csv", FIRST);
            assertThat(server.drop("late.csv", HEADER + LATE)).contains(counts(1, 0, 0, 0));
            assertThat(server.drop("a.csv", FIRST.replace("north,2,4", "north,2.5,4")))
                    .contains(counts(0, 4, 1, 0));
            assertThat(northX(server)).isEqualTo("1.0,2.5,4.0");
            assertThat(server.drop("a.csv", FIRST)).contains(counts(0, 4, 1, 0));
            assertThat(northX(server)).isEqualTo("1.0,2.0,4.0");
        }
    }

    @Test
    void underReplaceACopyAppendsNoSliceTwice() throws Exception {
        String slices = "{\"shape\":[2,2],\"values\":[1,2,3,4]}\n{\"shape\":[2,2],\"values\":[2,2,3,5]}\n";
        Path state = folder.resolve("state");
        try (Serving server = new Serving(folder.resolve("in"), "--state", state)) {
            assertThat(server.drop("a.jsonl", slices)).contains(counts(2, 0, 0, 0));
        }
        try (Serving server = new Serving(folder.resolve("in"), "--state", state, "--replace")) {
            assertThat(server.drop("b.jsonl", slices)).contains(counts(0, 2, 0, 0));
        }
    }

    @Test
    void anUploadMayReviseGrowAndWithdraw() throws Exception {
        try (Serving server = new Serving(folder.resolve("in"), "--writable")) {
            server.post("/v1/data?network=in", FIRST);
            assertThat(server.post("/v1/data?revise=false", HEADER + LATE)).contains(counts(0, 0, 0, 1));
            assertThat(server.post("/v1/data?revise=true", HEADER + LATE)).contains(counts(1, 0, 0, 0));
            String east = HEADER + "2026-01-05 09:00,east,4,4\n";
            assertThat(server.post("/v1/data", east)).contains(counts(0, 0, 0, 1), "--grow");
            assertThat(server.post("/v1/data?grow", east)).contains(counts(1, 0, 0, 0));
            assertThat(server.post("/v1/data", "{\"withdraw\":{\"to\":\"2026-01-05T09:00\"}}"))
                    .startsWith("200 ");
            assertThat(northX(server)).isEqualTo("2.0,4.0");
        }
    }
}
