package io.tucket.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Mode;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.avro.Status;
import io.tucket.avro.Withdrawal;
import io.tucket.avro.WithdrawnCells;
import io.tucket.cli.Terminal;
import io.tucket.cli.Tucket;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged jar on a real cluster takes late files, corrections, withdrawals and new stations. */
class RevisionsIT {
    private static final List<String> COLUMNS = List.of(
            "--network beijing --zone Asia/Shanghai --time year,month,day,hour --by station --values PM2.5,PM10,SO2,NO2,CO,O3 --ranks 10,5,4"
                    .split(" "));
    private static final String QUERIES = """
            {"id": "all", "network": "beijing", "timeFactor": false}
            {"id": "march", "network": "beijing", "from": "2015-03-01", "to": "2015-04-01", "clusters": 3, "scores": true}
            {"id": "alerts", "network": "beijing", "kind": "alerts"}
            {"id": "readings", "network": "beijing", "kind": "readings", "fromIndex": 20000, "toIndex": 21000}
            """;

    @TempDir
    Path folder;

    @Test
    void beijingsFilesOneAfterAnotherEqualOneRunThoughATaskManagerIsKilledInMidReplay() throws Exception {
        List<Path> files = Program.beijing();
        Path definition = folder.resolve("beijing.json");
        Path queries = Files.writeString(folder.resolve("queries.jsonl"), QUERIES);
        Program.tucket("describe", files, COLUMNS, "--revise", "--output", definition)
                .output();
        List<String> ofRun = texts(
                Program.tucket("run", files, COLUMNS, "--queries", queries).answers());

        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, "revisions", "avro");
                Cluster.Job job = cluster
                .new Job(
                        "-p",
                        2,
                        topics.flags(),
                        "-Dexecution.checkpointing.interval=700ms",
                        "-Dexecution.checkpointing.min-pause=0")) {
            for (Path file : files.subList(0, 11)) {
                sendFromThisProcess(file, definition, topics);
            }
            topics.statusOnce("beijing", status -> status.getRevision() == 10);
            long revision = 10;
            // The replay takes seconds. If it still ends before the kill, the last station is withdrawn and sent again.
            while (!sendAndKill(files.get(11), definition, topics, job, revision)) {
                assertThat(revision).as("no kill came in mid-replay").isLessThan(16);
                topics.send(Stream.of(new Withdrawal(
                        "beijing", new WithdrawnCells(null, null, Map.of("station", List.of("Wanshouxigong"))))));
                long withdrawn = revision + 2;
                revision = topics.statusOnce("beijing", status -> status.getRevision() == withdrawn)
                        .getRevision();
            }
            long last = revision + 1;
            NetworkStatus status = topics.statusOnce("beijing", each -> each.getRevision() == last);
            assertThat(List.of(taken(status), status.getRejected())).containsExactly(sent(revision), 0L);
            assertThat(texts(Program.tucket("ask", "--queries", queries, topics.clientFlags())
                            .answers()))
                    .isEqualTo(ofRun);
            assertThat(topics.read("dead-letters", DeadLetter::new)).isEmpty();
            assertThat(job.restores()).isPositive();
        }
    }

    /** Starting Java for each file would take most of the test's time. */
    private static void sendFromThisProcess(Path file, Path definition, Topics topics) {
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        String[] arguments = Stream.concat(
                        Stream.of("send", file.toString(), "--definition", definition.toString()),
                        topics.flags().stream())
                .toArray(String[]::new);
        int status = Tucket.run(new Terminal(messages, new PrintStream(messages, true, UTF_8), false), arguments);
        assertThat(status).as(messages.toString(UTF_8)).isZero();
    }

    /** A late row with no value changes nothing, so it counts as a repeat. */
    private static long taken(NetworkStatus status) {
        return status.getAccepted() + status.getRepeated();
    }

    /** The records that have been sent, once the last file has been at this revision. */
    private static long sent(long revision) {
        return 420_768 + (revision - 10) / 2 * 35_065;
    }

    /**
     * Returns whether the job restarts from the middle of the replay. All of a file's records are counted before its
     * replay, and the revision rises after it.
     */
    private static boolean sendAndKill(Path file, Path definition, Topics topics, Cluster.Job job, long revision)
            throws Exception {
        Cluster cluster = Cluster.shared();
        try (Program send = Program.tucket("send", file, "--definition", definition, topics.clientFlags())) {
            Program.until(
                    "the replay",
                    () -> Optional.of(patternStatus(topics)).filter(status -> taken(status) == sent(revision)));
            job.checkpoint();
            cluster.run("kill", "taskmanager-1");
            cluster.run("kill", "taskmanager-2");
            send.output();
        }
        try {
            JsonNode saved = new ObjectMapper()
                    .readTree(Program.tucket("savepoint", "inspect", job.lastCheckpoint(), "--json")
                            .output())
                    .at("/networks/0");
            return saved.required("accepted").asLong()
                                    + saved.required("repeated").asLong()
                            == sent(revision)
                    && saved.required("revision").asLong() == revision;
        } finally {
            cluster.run("start");
        }
    }

    /** A pattern's status does not wait for a replay. */
    private static NetworkStatus patternStatus(Topics topics) throws Exception {
        return topics.ask(Records.query("", "*", QueryKind.STATUS))
                .getNetworks()
                .get(0);
    }

    private static List<String> texts(List<Answer> answers) {
        assertThat(answers).hasSize(4).extracting(Answer::getStatus).containsOnly(Status.OK);
        answers.forEach(answer -> answer.setRevision(null));
        return answers.stream().map(Json::text).toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"avro", "json"})
    void eachKindOfChangeCrossesKafkaAndAStandingQueryAnswersAgain(String format) throws Exception {
        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, "changes-" + format, format);
                Cluster.Job job = cluster.new Job(topics.flags())) {
            Definition definition = Definition.newBuilder()
                    .setNetwork("city")
                    .setModes(List.of(
                            new Mode("station", List.of("north", "south"), null, null),
                            new Mode("feature", List.of("PM10"), null, null)))
                    .setStep("1h")
                    .setRevise("all")
                    .setGrow(true)
                    .setValid(Map.of("PM10", List.of(0.0, 2_000.0)))
                    .build();
            topics.send(Stream.of(
                    definition,
                    reading(1, "north", 10, false),
                    reading(1, "south", 20, false),
                    reading(2, "north", 11, false),
                    reading(3, "north", 999, false),
                    new Flush("city")));
            topics.statusOnce("city", status -> status.getSlices() == 3);
            Query standing = Records.query("standing", "city", QueryKind.READINGS);
            standing.setEvery(1_000L);
            topics.send(Stream.of(standing));
            topics.answers("standing", 1);

            topics.send(Stream.of(
                    reading(2, "south", 21, false),
                    reading(1, "north", 12, true),
                    reading(1, "south", 5, false),
                    reading(0, "east", 30, false),
                    reading(0, "north", -999, false),
                    new Withdrawal("city", new WithdrawnCells("1970-01-01T03:00Z", null, null))));
            Answer revised = Program.until(
                    "the revised answer",
                    () -> topics.answers("standing", 2).stream()
                            .filter(answer -> answer.getRevision() == 2)
                            .findFirst());
            assertThat(observedReadings(revised)).containsExactly(null, null, 30.0, 12.0, 20.0, null, 11.0, 21.0, null);
            assertThat(Program.until(
                                    "the dead letter",
                                    () -> topics.read("dead-letters", DeadLetter::new).stream()
                                            .findFirst())
                            .getReason())
                    .isEqualTo(DeadLetterReason.CONFLICT);
            assertThat(job.failures()).isEmpty();
        }
    }

    /** Null stands for a cell that was filled. */
    static Stream<Double> observedReadings(Answer answer) {
        double[] values = Numbers.doubles(answer.getReadings().getValues());
        double[] observed = Numbers.doubles(answer.getReadings().getObserved());
        return IntStream.range(0, values.length).mapToObj(at -> observed[at] == 1 ? values[at] : null);
    }

    private static Reading reading(long hour, String station, double value, boolean replace) {
        return new Reading("city", 3_600_000 * hour, List.of(station), Map.of("PM10", value), replace);
    }

    @Test
    void theWeekInTheDocsGivesTheOutputThatItShows() throws Exception {
        Files.createSymbolicLink(
                folder.resolve("beijing"),
                Program.beijing().get(0).toAbsolutePath().getParent());
        Files.createSymbolicLink(Files.createDirectory(folder.resolve("bin")).resolve("tucket"), Program.launcher());
        String page = Files.readString(Program.ROOT.resolve("docs/revisions.md"));
        shell(blocks(page, "sh").findFirst().orElseThrow());
        List<String> commands = blocks(page, "console")
                .flatMap(block -> Stream.of(block.split("(?m)^\\$ ")).skip(1))
                .toList();
        assertThat(commands).hasSize(11);
        for (String command : commands) {
            List<String> lines = command.lines().toList();
            String[] shown = lines.stream()
                    .skip(1)
                    .map(line -> line.replaceFirst("\\.\\.\\.$", ""))
                    .filter(line -> !line.isBlank())
                    .toArray(String[]::new);
            assertThat(shell(lines.get(0) + " 2>&1; echo status $?"))
                    .containsSubsequence(shown)
                    .endsWith(command.contains("--strict") ? "status 3\n" : "status 0\n");
        }
    }

    private static Stream<String> blocks(String page, String language) {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(page)
                .results()
                .map(found -> found.group(1));
    }

    private String shell(String script) throws Exception {
        return new Program(Map.of(), "bash", "-c", "cd \"$0\"\n" + script, folder).output();
    }
}
