package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Reading;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.formats.json.JsonMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The records that {@code send} writes for a job, as the job's folder reader decodes them. */
class SendTest {
    private static final Withdrawal WITHDRAWAL =
            new Withdrawal("city", new WithdrawnCells("2026-01-01", "2026-01-08", Map.of("station", List.of("north"))));

    @TempDir
    Path folder;

    private Path table() throws IOException {
        return Files.writeString(
                folder.resolve("city.csv"), "date;station;a;b\n13/01/2026;north;1,5;2\n13/01/2026;south;3;-999\n");
    }

    private List<String> lines(Object... arguments) throws IOException {
        Path watched = Files.createTempDirectory(folder, "watched");
        Ran.tucket(Stream.concat(Stream.of("send", "--folder", watched), Stream.of(arguments))
                        .toArray())
                .ok();
        try (Stream<Path> files = Files.list(watched)) {
            return Files.readAllLines(files.findFirst().orElseThrow());
        }
    }

    private List<SpecificRecordBase> sent(Object... arguments) throws IOException {
        return lines(arguments).stream()
                .map(line -> JsonMessages.data(line.getBytes(UTF_8)))
                .toList();
    }

    private Definition definition(Object... arguments) throws IOException {
        return (Definition) sent(arguments).get(0);
    }

    @Test
    void whatRelease1TookGetsNoNewField() throws IOException {
        assertThat(String.join("\n", lines(table(), "--missing", "-999")))
                .contains("\"modes\"")
                .doesNotContain("\"files\"", "\"replace\"", "\"revise\"");
        assertThat(definition(table(), "--grow").getFiles().getDateOrder()).isEqualTo("dmy");
    }

    @Test
    void aBareReviseLeavesTheInput() throws IOException {
        assertThat(definition("--revise", table()).getRevise()).isEqualTo("all");
        assertThat(definition(table(), "--revise").getRevise()).isEqualTo("all");
        assertThat(definition("--revise", "7d", table()).getRevise()).isEqualTo("7d");
        assertThat(definition("--revise=720", "--replace", table()).getRevise()).isEqualTo("720");
    }

    @Test
    void aWithdrawalGoesBeforeTheRowsThatReplace() throws IOException {
        List<SpecificRecordBase> sent = sent(
                table(), "--replace", "--withdraw", "2026-01-01..2026-01-08", "--withdraw-select", "station=north");
        assertThat(((Definition) sent.get(0)).getRevise()).isEqualTo("all");
        assertThat(sent.get(1)).isEqualTo(WITHDRAWAL);
        assertThat(sent.subList(2, 4)).allMatch(record -> ((Reading) record).getReplace());
    }

    @Test
    void withdrawalsAloneSendNoDefinition() throws IOException {
        List<String> lines = lines(
                "--network", "city", "--withdraw", "2026-01-01..2026-01-08", "--withdraw-select", "station=north");
        assertThat(sent(Files.write(folder.resolve("junk.jsonl"), lines)))
                .containsExactly(WITHDRAWAL, new Flush("city"));
        assertThat(lines).hasSize(2);
    }

    @Test
    void theFlagsChangeADefinitionThatIsSentAlone() throws IOException {
        Path file = folder.resolve("city.yaml");
        Ran.tucket("describe", table(), "-o", file).ok();
        Definition sent = definition("--definition", file, "--revise=30d", "--grow", "--exact-slices");
        assertThat(List.of(sent.getRevise(), sent.getGrow(), sent.getExactSlices()))
                .isEqualTo(List.of("30d", true, true));
        assertThat(sent("--definition", file, "--withdraw", "2026-01-01..").stream()
                        .map(each -> each.getSchema().getName()))
                .containsExactly("Definition", "Withdrawal", "Flush");
    }

    @Test
    void oneSitesDefinitionServesAnotherUnderItsOwnName() throws IOException {
        String north = "time,station,a,b\n2026-01-01,north,1,2\n";
        Path file = folder.resolve("north.yaml");
        Ran.tucket("describe", Files.writeString(folder.resolve("north.csv"), north), "-o", file)
                .ok();
        Path south = Files.writeString(folder.resolve("south.csv"), north.replace("north", "south"));
        Ran.tucket("send", "--folder", folder, south, "--definition", file).refused("another --network");
        assertThat(sent(south, "--definition", file, "--network", "south")).hasSize(3);
    }
}
