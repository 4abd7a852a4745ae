package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.state.StateNames;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.flink.state.api.OperatorIdentifier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SavepointTest {
    @TempDir
    static Path folder;

    private static Path definition;
    private static Path queries;
    private static Path second;
    private static Path half;
    private static Path whole;
    private static List<Answer> expected;

    @BeforeAll
    static void oneRunAndHalfARun() throws IOException {
        Path all = Ran.table(folder.resolve("all.csv"), 0, 700, "a", "b");
        second = Ran.table(folder.resolve("second.csv"), 301, 700, "a", "b");
        definition = folder.resolve("definition.json");
        half = folder.resolve("half with spaces");
        whole = folder.resolve("whole");
        queries = Files.writeString(folder.resolve("q.jsonl"), """
                {"id":"1","network":"*","fromIndex":17,"toIndex":650,"scores":true}
                {"id":"2","network":"b","last":30}
                {"id":"3","network":"c"}
                oops
                {"id":"4","kind":"alerts","network":"b"}
                {"id":"5","kind":"readings","network":"b","fromIndex":290,"toIndex":310}
                {"id":"6","network":"*","each":"20d","hours":[7,8],"clusters":2}
                {"id":"7","last":30}
                """);
        Ran.tucket("describe", all, "--network-column", "net", "--output", definition)
                .ok();
        expected = Ran.tucket("run", all, "--network-column", "net", "--queries", queries, "--savepoint", whole)
                .answers();
        Ran.tucket(
                        "savepoint",
                        "bootstrap",
                        Ran.table(folder.resolve("first.csv"), 0, 301, "a", "b"),
                        "--network-column",
                        "net",
                        "--definition",
                        definition,
                        "--output",
                        half)
                .ok();
    }

    @Test
    void bootstrapThenStreamingEqualsOneRunOnAnyBackEndAndParallelism() {
        assertThat(expected)
                .extracting(Answer::getStatus)
                .containsExactly(
                        Status.OK,
                        Status.OK,
                        Status.OK,
                        Status.OK,
                        Status.UNKNOWN_NETWORK,
                        Status.INVALID,
                        Status.OK,
                        Status.OK,
                        Status.OK,
                        Status.OK,
                        Status.OK,
                        Status.OK,
                        Status.OK,
                        Status.INVALID);
        assertThat(Ran.tucket(
                                "run",
                                second,
                                "--network-column",
                                "net",
                                "--from-savepoint",
                                half,
                                "--parallelism",
                                3,
                                "--state-backend",
                                "heap",
                                "--queries",
                                queries)
                        .answers())
                .isEqualTo(expected);
    }

    @Test
    void offlineQueriesEqualTheJobs() {
        assertThat(Ran.tucket("savepoint", "query", whole, "--queries", queries).answers())
                .isEqualTo(expected);
    }

    @Test
    void theTableOfReadingsKeepsWhatWasReadAndFillsTheRest() {
        List<String> lines = Ran.tucket(
                        "readings",
                        "--from-savepoint",
                        whole,
                        "--network",
                        "b",
                        "--range",
                        "600..",
                        "--select",
                        "station==s0",
                        "--select",
                        "feature=x")
                .ok()
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(101).startsWith("time,station,x,x_filled");
        SimulatedNetwork simulated = new SimulatedNetwork(30, 3, 3, 1);
        for (int hour = 600; hour < 700; hour++) {
            String[] cells = lines.get(hour - 599).split(",", -1);
            boolean filled = hour % 11 == 0;
            assertThat(List.of(cells[0], cells[1], cells[3]))
                    .containsExactly(Instant.ofEpochSecond(3_600L * hour).toString(), "'=s0", String.valueOf(filled));
            assertThat(Double.parseDouble(cells[2])).isCloseTo(simulated.slice(hour)[0], within(filled ? 0.5 : 1e-5));
        }
    }

    @Test
    void rewritingDropsAndRetains() {
        Path rewritten = folder.resolve("rewritten");
        Ran.tucket("savepoint", "rewrite", whole, "--output", rewritten, "--drop", "a", "--keep-all", "100h")
                .ok();
        assertThat(Ran.tucket("savepoint", "inspect", rewritten).ok().out())
                .contains("\"formatVersion\":2", "\"network\":\"b\"", "\"fromIndex\":512", "\"toIndex\":700")
                .doesNotContain("\"network\":\"a\"");
    }

    @Test
    void anExportHoldsEverySliceAndNode() throws IOException {
        Path export = folder.resolve("export");
        Ran.tucket("savepoint", "export", whole, "--output", export).ok();
        Map<Integer, Integer> byLevel = new TreeMap<>();
        try (DataFileReader<GenericRecord> nodes =
                new DataFileReader<>(export.resolve("nodes.avro").toFile(), new GenericDatumReader<>())) {
            nodes.forEach(node -> byLevel.merge((Integer) node.get("level"), 1, Integer::sum));
        }
        assertThat(byLevel).isEqualTo(Map.of(0, 1_400, 8, 4, 9, 2));
    }

    @Test
    void whatIsStoredCannotBeChanged() {
        Ran.tucket("run", second, "--network-column", "net", "--from-savepoint", half, "--stored-ranks", "12,12,3")
                .refused("stored ranks");
        Ran.tucket("run", "--from-savepoint", half, "--scale", "none").refused("scaling");
        Ran.tucket("run", second, "--network-column", "net", "--from-savepoint", half, "--values", "x,y")
                .refused("shape");
        Ran.tucket("run", second, "--network-column", "net", "--from-savepoint", half, "--values", "x,y", "--revise")
                .ok();
    }

    @Test
    void anUnusableSavepointOrFolderIsNamed() throws IOException {
        Ran.tucket("run", "--from-savepoint", folder.resolve("absent")).refused("does not exist");
        Ran.tucket("savepoint", "inspect", folder).refused("not a complete savepoint");
        Ran.tucket("run", second, "--savepoint", whole).refused("in use");
        Ran.tucket("savepoint", "rewrite", whole, "--output", whole.resolve("inside"))
                .refused("in use");
        Ran.tucket("savepoint", "inspect", changed("cut", (_name, bytes) -> Arrays.copyOf(bytes, bytes.length / 2)))
                .refused("truncated");
        Ran.tucket(
                        "savepoint",
                        "inspect",
                        changed(
                                "cut data",
                                (name, bytes) -> name.equals("_metadata") ? bytes : Arrays.copyOf(bytes, 9)))
                .refused("truncated");
        byte[] uid = OperatorIdentifier.forUid(StateNames.NETWORK_UID)
                .getOperatorId()
                .getBytes();
        Ran.tucket(
                        "run",
                        "--from-savepoint",
                        changed("foreign", (_name, bytes) -> replace(bytes, Arrays.copyOf(uid, 8), new byte[8])))
                .refused("another job");
    }

    @Test
    void aNewerFormatIsNamed() throws IOException {
        Path newer = changed(
                "newer",
                (_name, bytes) -> replace(
                        bytes, "FormatSnapshot\0\0\0\2".getBytes(UTF_8), "FormatSnapshot\0\0\0\3".getBytes(UTF_8)));
        Ran.tucket("run", "--from-savepoint", newer, "--savepoint", folder.resolve("never"))
                .refused("format 3");
        Ran.tucket("savepoint", "inspect", newer).refused("format 3");
        assertThat(folder.toFile().list()).noneMatch(name -> name.contains("never") || name.contains("unfinished"));
    }

    private static Path changed(String name, BiFunction<String, byte[], byte[]> change) throws IOException {
        Path copy = Files.createDirectory(folder.resolve(name));
        for (String file : whole.toFile().list()) {
            Files.write(copy.resolve(file), change.apply(file, Files.readAllBytes(whole.resolve(file))));
        }
        return copy;
    }

    private static byte[] replace(byte[] bytes, byte[] old, byte[] replacement) {
        Charset raw = StandardCharsets.ISO_8859_1;
        return new String(bytes, raw)
                .replace(new String(old, raw), new String(replacement, raw))
                .getBytes(raw);
    }

    @Test
    void aThousandBootstrappedNetworksAllAnswer() throws IOException {
        Path table = Files.write(
                folder.resolve("many.csv"),
                Stream.concat(
                                Stream.of("net,time,x,y"),
                                IntStream.range(0, 3_000)
                                        .mapToObj(row -> "n%d,2020-01-0%d,%d,1".formatted(row / 3, row % 3 + 1, row)))
                        .toList());
        Ran.tucket("savepoint", "bootstrap", table, "--network-column", "net", "--output", folder.resolve("many"))
                .ok();
        List<Answer> answers = Ran.tucket("run", "--from-savepoint", folder.resolve("many"), "--parallelism", 3)
                .answers();
        assertThat(answers).hasSize(1_001).extracting(Answer::getStatus).containsOnly(Status.OK);
    }
}
