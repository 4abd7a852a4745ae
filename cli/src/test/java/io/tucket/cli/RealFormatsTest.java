package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tucket.avro.Answer;
import io.tucket.formats.input.InputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealFormatsTest {
    /** Each file's first weeks are enough, and keep the test short. */
    private static final int ROWS = 1_000;

    @TempDir
    Path folder;

    @Test
    void beijingAsAZipAndAsParquetGivesTheAnswersOfItsCsvFiles() throws IOException {
        String data = System.getProperty("tucket.data", "");
        assumeTrue(!data.isEmpty(), "needs -Dtucket.data");
        Path csv = Files.createDirectory(folder.resolve("csv"));
        List<Object> members = new ArrayList<>();
        List<List<String>> stations = new ArrayList<>();
        for (Path file : InputFiles.list(Path.of(data, "beijing"))) {
            List<String> lines = Files.readAllLines(file).subList(0, 1 + ROWS);
            Path copy = Files.write(csv.resolve(file.getFileName()), lines);
            members.addAll(List.of("PRSA/" + file.getFileName(), Files.readAllBytes(copy)));
            stations.add(lines);
        }
        byte[] zip = Formats.zip("PRSA.zip", Formats.zip(members.toArray()), "prices.csv", "Date,Open\n2018-01-02,1\n");
        List<Answer> expected = answers(csv);
        assertThat(expected).hasSize(2).allMatch(answer -> answer.getCore() != null);
        assertThat(answers(Files.write(folder.resolve("a.zip"), zip))).isEqualTo(expected);
        assertThat(answers(Files.write(folder.resolve("a.parquet"), PlainParquet.of(stations))))
                .isEqualTo(expected);
    }

    private static List<Answer> answers(Path input) {
        return Ran.tucket(
                        "run",
                        input,
                        "--network",
                        "n",
                        "--range",
                        "0..744",
                        "--range",
                        "500..1000",
                        "--format",
                        "jsonl")
                .answers();
    }
}
