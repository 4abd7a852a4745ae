package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tucket.avro.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
    @TempDir
    Path folder;

    @Test
    void theDemoFindsWhatItPlanted() {
        assertThat(Ran.tucket("demo").ok().out())
                .contains("simulated", "are exactly the planted regions", "S07 (planted fault: S07)", "simd")
                .containsPattern("hour: +(\\S+) \\(planted: \\1\\)")
                .containsPattern("score\nspike +S21 / NO2 +2025-03-25T08:00:00Z .*\n\nNext");
    }

    @Test
    void everyQueryGetsItsOneAnswerInOrder() throws IOException {
        Path queries = Files.writeString(folder.resolve("q.jsonl"), """
                {"id":"ok","network":"t","from":"1970-01-02","to":"1970-01-03"}
                {"id":"empty","network":"t","fromIndex":5,"toIndex":5}
                {"id":"reversed","network":"t","from":"1970-01-03","to":"1970-01-02"}
                {"id":"negative","network":"t","fromIndex":-1,"toIndex":5}
                not JSON
                {"id":"future","network":"t","from":"2099-01-01","to":"2099-02-01","wait":"1h"}
                {"id":"ranks","network":"t","ranks":[0,1,1]}
                {"id":"unknown","network":"u"}
                {"id":"ok","network":"t*","last":500,"every":3}
                """);
        assertThat(Ran.tucket(
                                "run",
                                Ran.table(folder.resolve("t.csv"), 0, 100, "t"),
                                "--queries",
                                queries,
                                "--parallelism",
                                2)
                        .answers())
                .extracting(answer -> answer.getId() + " " + answer.getStatus())
                .containsExactly(
                        "ok OK",
                        "empty EMPTY",
                        "reversed INVALID",
                        "negative INVALID",
                        " INVALID",
                        "future EMPTY",
                        "ranks INVALID",
                        "unknown UNKNOWN_NETWORK",
                        "ok PARTIAL",
                        "ok OK");
    }

    @Test
    void aSavepointOfOneNetworkAnswersFlagsAndNamelessQueriesAsTheJobDoes() throws IOException {
        Path saved = folder.resolve("saved");
        Path report = folder.resolve("report.html");
        Path queries = Files.writeString(folder.resolve("q.jsonl"), """
                {"id":"nameless","last":"2d","each":"50"}
                """);
        List<Object> flags = List.of(
                "--queries",
                queries,
                "--range",
                "..72",
                "--each",
                "1d",
                "--select",
                "station==s1,=s4",
                "--hours",
                "6..9",
                "--center",
                "--exact",
                "--cp",
                1,
                "--report",
                report);
        Path table = Ran.table(folder.resolve("t.csv"), 0, 100, "t");
        List<Answer> answers = answers(flags, "run", table, "--savepoint", saved);
        assertThat(answers)
                .extracting(Answer::getId, Answer::getFromIndex, Answer::getToIndex, Answer::getFinal$)
                .containsExactly(
                        tuple("nameless", 52L, 100L, true),
                        tuple("..72", 6L, 10L, false),
                        tuple("..72", 30L, 34L, false),
                        tuple("..72", 54L, 58L, true));
        assertThat(answers.get(3).getFactors().get(1).getClusters()).containsExactlyInAnyOrder(0, 1);
        assertThat(answers(flags, "savepoint", "query", saved)).isEqualTo(answers);
    }

    private static List<Answer> answers(List<Object> flags, Object... command) {
        return Ran.tucket(Stream.concat(Stream.of(command), flags.stream()).toArray())
                .answers();
    }

    @Test
    void aLabelStaysTextInASpreadsheet() throws IOException {
        Path tables = folder.resolve("tables");
        Ran.tucket(
                        "run",
                        Ran.table(folder.resolve("t.csv"), 0, 30, "t"),
                        "--format",
                        "csv",
                        "--output",
                        tables,
                        "--clusters",
                        3)
                .ok();
        assertThat(Files.readAllLines(tables.resolve("all/1-station.csv")))
                .hasSize(31)
                .first()
                .asString()
                .startsWith("station,component_1")
                .endsWith(",cluster,firmness");
        assertThat(Files.readAllLines(tables.resolve("all/1-station.csv")).get(1))
                .startsWith("'=s0,");
    }

    @Test
    void badUsageExitsWithTwoAndTouchesNothing() throws IOException {
        Path table = Ran.table(folder.resolve("t.csv"), 0, 3, "t");
        Ran.tucket("run", table, "--output", table).refused("one of the inputs");
        Ran.tucket("run", table, "--rank", 3).refused("--ranks");
        Ran.tucket("run", table, "--range", "march").refused("FROM..TO");
        Ran.tucket("describe", folder.resolve("absent.csv")).refused("does not exist");
        Ran.tucket("describe", table, "--values", "x,w").refused("no column is named 'w'");
        Ran.tucket("describe", table, "--ranks", "2,2").refused("ranks");
        Ran.tucket("describe", table, "--zone", "Mars").refused("not a zone");
        assertThat(folder.toFile().list()).containsExactly("t.csv");
    }
}
