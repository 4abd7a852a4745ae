package io.tucket.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.tucket.avro.Answer;
import io.tucket.formats.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

/** The choice of a runner and the class-data archives, which only a JVM of the launcher's own can show. */
class StartUpIT {
    @TempDir
    Path folder;

    private Path slices(int hours) throws IOException {
        return Files.write(
                folder.resolve("n.jsonl"),
                Simulated.hours("n", 0, hours).map(Json::text).toList());
    }

    private Program run(Object archives, Object... arguments) throws Exception {
        Map<String, String> environment = Map.of(
                "TUCKET_CLASS_DATA",
                archives.toString(),
                "TUCKET_JAVA_OPTS",
                "-Xlog:class+load:file=" + folder.resolve("loaded") + "::filecount=0");
        return new Program(environment, Program.launcher(), "run", List.of(arguments));
    }

    private List<String> loadedClasses() throws IOException {
        return Files.readAllLines(folder.resolve("loaded"));
    }

    private boolean mappedAnArchive() throws IOException {
        return loadedClasses().stream().anyMatch(line -> line.contains("source: shared objects file (top)"));
    }

    private static List<Path> files(Path archives) throws IOException {
        try (Stream<Path> files = Files.list(archives)) {
            return files.toList();
        }
    }

    @Test
    void anArchiveIsWrittenOnceAndChangesNothingThatTheUserSees() throws Exception {
        Path input = slices(40);
        Path archives = folder.resolve("class data");
        Program without = run("off", input);
        List<Answer> answers = without.answers();
        assertThat(mappedAnArchive()).isFalse();
        assertThat(loadedClasses()).noneMatch(line -> line.contains("org.apache.flink"));

        assertThat(run(archives, folder.resolve("absent.csv")).succeeds()).isFalse();
        assertThat(files(archives)).as("after a failure").isEmpty();

        for (Program first : List.of(run(archives, input), run(archives, input))) {
            assertThat(first.answers()).isEqualTo(answers);
            assertThat(first.messages()).isEqualTo(without.messages());
        }
        assertThat(files(archives)).hasSize(1);
        assertThat(run(archives, input).answers()).isEqualTo(answers);
        assertThat(mappedAnArchive()).isTrue();

        Path archive = files(archives).get(0);
        byte[] whole = Files.readAllBytes(archive);
        Files.write(archive, Arrays.copyOf(whole, whole.length / 2));
        // Nobody can make a folder inside a file, not even root.
        for (Path unusable : List.of(archives, input.resolve("folder"))) {
            Program program = run(unusable, input);
            assertThat(program.answers()).isEqualTo(answers);
            assertThat(program.messages()).isEqualTo(without.messages());
        }
        assertThat(Files.size(archive)).as("written again").isGreaterThan(whole.length * 3L / 4);
    }

    @Test
    @Execution(CONCURRENT)
    void stateThatWouldNotFitTheHeapGoesToFlinkAndTheAdvisedHeapHoldsIt() throws Exception {
        StringBuilder table = new StringBuilder("time,station,x\n");
        // Each row is a slice of its own, and the tree keeps all of its cells.
        for (int hour = 0; hour < 6_000; hour++) {
            table.append("%s,s%d,%d\n".formatted(Instant.ofEpochSecond(3_600L * hour), hour % 2_000, hour % 7));
        }
        List<Object> command = List.of(
                Program.launcher(),
                "run",
                Files.writeString(folder.resolve("sparse.csv"), table),
                List.of("--by", "station", "--step", "1h", "--fill", "last", "--last", 100));
        Map<String, String> small = Map.of("TUCKET_JAVA_OPTS", "-Xmx256m");
        Program chosen = new Program(small, command);
        List<Answer> answers = chosen.answers();
        assertThat(chosen.messages()).contains("so Flink keeps it on disk");

        Program refused = new Program(small, command, "--runner", "direct");
        assertThat(refused.succeeds()).isFalse();
        Matcher advice = Pattern.compile("too large for --runner direct.*TUCKET_JAVA_OPTS=(\\S+)")
                .matcher(refused.messages());
        assertThat(advice.find()).as(refused.messages()).isTrue();
        assertThat(new Program(Map.of("TUCKET_JAVA_OPTS", advice.group(1)), command, "--runner", "direct").answers())
                .isEqualTo(answers);
    }
}
