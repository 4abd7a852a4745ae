package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code savepoint rewrite} under another scaling, fill or ranks gives the network that a fresh run would. */
@Tag("slow")
class RebuildTest {
    private static final List<Object> QUERIES =
            List.of("--range", "..", "--range", "30..90", "--clusters", "3", "--scores");

    @TempDir
    Path folder;

    /** Six stations whose feature x is quiet on the first day and loud after it. */
    private Path table(String name, int from, int to) throws IOException {
        StringBuilder text = new StringBuilder("time,station,x,y\n");
        for (int hour = from; hour < to; hour++) {
            for (int station = 0; station < 6; station++) {
                long wave = Math.round(10 * Math.sin(hour / 3.0 + station % 3)
                        + new SplittableRandom(hour * 9L + station).nextDouble(3));
                text.append("%s,s%d,%s,%d\n"
                        .formatted(
                                Instant.ofEpochSecond(3_600L * hour),
                                station,
                                (hour + station) % 13 == 0 ? "" : wave * (hour < 24 ? 1 : 12),
                                40 + wave * (1 + station % 2)));
            }
        }
        return Files.writeString(folder.resolve(name), text);
    }

    private static List<Answer> ask(Object... arguments) {
        List<Answer> answers = Ran.tucket(
                        Stream.concat(Stream.of(arguments), QUERIES.stream()).toArray())
                .answers();
        answers.forEach(answer -> answer.setRevision(null));
        return answers;
    }

    @Test
    void theCureThatTheWarningNamesGivesTheAnswersOfAFreshRun() throws IOException {
        Path history = folder.resolve("history");
        Ran.tucket("run", table("day.csv", 0, 24), "--network", "n", "--history", history, "--fill", "last")
                .ok();
        assertThat(Ran.tucket("run", table("rest.csv", 24, 300), "--history", history)
                        .ok()
                        .err())
                .contains("the scaling no longer fits", "'x'", "--scale standard");

        Path cured = folder.resolve("cured");
        Ran.tucket(
                        "savepoint",
                        "rewrite",
                        history,
                        "--output",
                        cured,
                        "--scale",
                        "standard",
                        "--fill",
                        "model",
                        "--stored-ranks",
                        "12,5,2")
                .ok();
        assertThat(ask("run", "--from-savepoint", cured))
                .isEqualTo(ask("run", table("all.csv", 0, 300), "--network", "n", "--stored-ranks", "12,5,2"));
        assertThat(Ran.tucket("run", table("more.csv", 300, 310), "--history", cured)
                        .ok()
                        .err())
                .doesNotContain("warning")
                .contains("60 used");
    }

    @Test
    void slicesThatHaveAgedOutAreRebuiltWithAWarningAndKeepTheirIndices() throws IOException {
        Path definition = Files.writeString(folder.resolve("n.yaml"), "retention: {slices: 200, all: 600}\n");
        Path first = folder.resolve("first");
        Ran.tucket(
                        "run",
                        table("all.csv", 0, 1_300),
                        "--network",
                        "n",
                        "--definition",
                        definition,
                        "--savepoint",
                        first)
                .ok();
        Path plain = folder.resolve("plain");
        assertThat(Ran.tucket("savepoint", "rewrite", first, "--output", plain, "--scale", "none")
                        .ok()
                        .err())
                .contains("only as decompositions");
        Answer answer = Ran.tucket("savepoint", "query", plain, "--range", "..")
                .answers()
                .get(0);
        assertThat(answer)
                .extracting(Answer::getFromIndex, Answer::getToIndex, Answer::getRevision)
                .containsExactly(512L, 1_300L, 1L);
        assertThat(answer.getScaling().getScale()).containsOnly(1.0);

        Ran.tucket("savepoint", "rewrite", first, "--output", folder.resolve("bad"), "--stored-ranks", "4,4")
                .refused("must have 3 numbers");
        assertThat(folder.resolve("bad")).doesNotExist();
    }
}
