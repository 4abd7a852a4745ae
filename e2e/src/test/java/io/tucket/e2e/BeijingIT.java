package io.tucket.e2e;

import static io.tucket.e2e.BeijingQueries.ABANDONED;
import static io.tucket.e2e.BeijingQueries.CANCELS;
import static io.tucket.e2e.BeijingQueries.IMMEDIATE;
import static io.tucket.e2e.BeijingQueries.SLICES;
import static io.tucket.e2e.BeijingQueries.STANDING;
import static io.tucket.e2e.BeijingQueries.WAITING;
import static io.tucket.e2e.BeijingQueries.WATCH;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Query;
import io.tucket.avro.Status;
import io.tucket.formats.json.DefinitionFiles;
import io.tucket.formats.json.Json;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The packaged jar on a real cluster gives the answers of run, on the real Beijing files, to every kind of query. It runs
 * first, so that the launcher writes its class-data archives from commands that load much.
 */
@Order(1)
class BeijingIT {
    private static final List<String> COLUMNS = List.of(
            "--network beijing --zone Asia/Shanghai --values PM2.5,PM10,SO2,NO2,CO,O3 --ranks 10,5,4".split(" "));

    @TempDir
    Path folder;

    private List<Answer> ofRun;

    @Test
    void beijingThroughKafkaEqualsRun() throws Exception {
        List<Path> files = Program.beijing();
        Path definition = folder.resolve("beijing.json");
        Path history = folder.resolve("history");
        Program.tucket("describe", files, COLUMNS, "--output", definition).output();
        run(files, history);
        checkTutorial(history);

        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, "beijing", "avro");
                Cluster.Job job = cluster.new Job("-p", 2, topics.flags())) {
            topics.send(DefinitionFiles.read(definition).stream());
            topics.statusOnce("beijing", status -> status.getSlices() == 0);
            topics.send(Stream.concat(Stream.of(WAITING, WATCH), STANDING.stream()));
            topics.statusOnce("beijing", status -> status.getQueries() == 2 + STANDING.size());
            Program.tucket("send", files, "--definition", definition, topics.flags())
                    .output();
            assertThat(topics.statusOnce("beijing", status -> status.getSlices() == SLICES)
                            .getAccepted())
                    .isEqualTo(420_768);

            assertSame(topics.answers(WAITING.getId(), 1), List.of(WAITING));
            checkAlerts(topics, job);
            checkStanding(topics);
            checkLease(topics);
            assertSame(ask(topics, IMMEDIATE), IMMEDIATE);
            assertSame(askOverHttp(topics), IMMEDIATE);
            checkFlags(topics);
            assertThat(topics.read("dead-letters", DeadLetter::new)).isEmpty();
            assertThat(job.failures()).isEmpty();
            assertThat(job.restores()).isZero();
        }
        try (Topics topics = new Topics(cluster, "beijing-restored", "avro");
                Cluster.Job job = cluster.new Job("-s", history, topics.flags())) {
            assertSame(ask(topics, IMMEDIATE), IMMEDIATE);
            assertThat(job.failures()).isEmpty();
        }
    }

    private void run(List<Path> files, Path savepoint) throws Exception {
        List<Query> queries = new ArrayList<>(IMMEDIATE);
        queries.add(WAITING);
        STANDING.forEach(query -> queries.addAll(turns(query)));
        ofRun = Program.tucket(
                        "run",
                        files.stream().sorted(Comparator.reverseOrder()).toList(),
                        COLUMNS,
                        "--queries",
                        file(queries),
                        "--savepoint",
                        savepoint)
                .answers();
        assertThat(ofRun).extracting(Answer::getStatus).containsOnly(Status.OK);
        assertThat(ofRun.subList(0, 3))
                .extracting(answer -> answer.getFactors().get(0).getLabels().size())
                .containsExactly(744, 744, 672);
        assertThat(ofRun.get(1).getFactors().get(1).getClusters()).hasSize(12).containsOnly(0, 1, 2);
    }

    /** The tutorial's ingest has the flags of this test's, so its queries are put to the same savepoint. */
    private static void checkTutorial(Path history) throws Exception {
        List<Tutorial.Example> examples = Tutorial.examples(COLUMNS);
        assertThat(examples).hasSize(3);
        for (Tutorial.Example example : examples) {
            assertThat(Program.tucket("savepoint", "query", history, example.flags())
                            .output()
                            .lines())
                    .containsSubsequence(example.lines());
        }
    }

    /** Under run a standing query answers once, so each of its turns is asked as a range. */
    private static List<Query> turns(Query standing) {
        return LongStream.rangeClosed(1, SLICES / standing.getEvery())
                .map(turn -> turn * standing.getEvery())
                .mapToObj(end -> Query.newBuilder(standing)
                        .setId(standing.getId() + "@" + end)
                        .setNetwork("beijing")
                        .setFromIndex(end - standing.getLast())
                        .setToIndex(end)
                        .setLast(null)
                        .build())
                .toList();
    }

    private void checkAlerts(Topics topics, Cluster.Job job) throws Exception {
        List<String> all = raised(ofRun.stream().filter(answer -> answer.getId().equals("alerts")));
        assertThat(all).hasSizeGreaterThan(100);
        assertThat(raised(topics.answers(WATCH.getId(), 9).stream().skip(1))).isEqualTo(all);
        Program.until("the metric", () -> job.metric("alerts").filter(count -> count == all.size()));
    }

    private static List<String> raised(Stream<Answer> answers) {
        return answers.flatMap(answer -> answer.getAlerts().stream())
                .map(alert -> List.of(alert.getRaised(), alert.getType(), alert.getLabels(), alert.getScore())
                        .toString())
                .toList();
    }

    private void checkStanding(Topics topics) throws Exception {
        for (Query standing : STANDING) {
            List<Answer> answers = topics.answers(standing.getId(), 5);
            assertThat(answers).extracting(Answer::getSequence).containsExactly(0L, 1L, 2L, 3L, 4L);
            assertThat(answers).extracting(Answer::getFinal$).containsOnly(false);
            assertThat(answers.get(0).getStatus()).isEqualTo(Status.EMPTY);
            assertSame(
                    answers.stream()
                            .skip(1)
                            .map(answer -> alone(answer, answer.getId() + "@" + answer.getToIndex()))
                            .toList(),
                    turns(standing));
        }
        assertThat(ask(topics, CANCELS))
                .hasSameSizeAs(CANCELS)
                .extracting(Answer::getMessage)
                .containsOnly("cancelled");
        topics.statusOnce("beijing", status -> status.getQueries() == 0);
    }

    /** The flags name no network, and the report must fit its clusters to the two features. */
    private void checkFlags(Topics topics) throws Exception {
        List<String> flags = List.of("--last 2mo --each 1mo --select feature=O3,CO --cluster-mode feature".split(" "));
        assertThat(Program.tucket("ask", flags, "--report", folder.resolve("report.html"), topics.clientFlags())
                        .answers())
                .filteredOn(answer -> answer.getAnswered() == null)
                .extracting(answer -> answer.getFactors().get(2).getClusters())
                .containsExactly(List.of(0, 1), List.of(0, 1));
    }

    private void checkLease(Topics topics) throws Exception {
        topics.send(Stream.of(ABANDONED));
        Answer last = Program.until(
                "the lease's end",
                () -> topics.answers(ABANDONED.getId(), 1).stream()
                        .filter(Answer::getFinal$)
                        .findFirst());
        assertThat(last.getStatus()).isEqualTo(Status.EXPIRED);
        assertThat(last.getMessage()).contains("lease");
        topics.statusOnce("beijing", status -> status.getQueries() == 0);
    }

    /** A standing query's answer, as that of a query that does not stand. */
    private static Answer alone(Answer answer, String id) {
        return Answer.newBuilder(answer)
                .setId(id)
                .setSequence(null)
                .setFinal$(true)
                .build();
    }

    private List<Answer> ask(Topics topics, List<Query> queries) throws Exception {
        return Program.tucket("ask", "--queries", file(queries), topics.clientFlags())
                .answers();
    }

    private static List<Answer> askOverHttp(Topics topics) throws Exception {
        try (Program gateway = Program.tucket("serve", "--port", 0, topics.clientFlags())) {
            URI route = gateway.address().resolve("v1/query");
            List<Answer> answers = new ArrayList<>();
            for (Query query : IMMEDIATE) {
                String text = Program.http(route, Json.text(query));
                JsonNode body = new ObjectMapper().readTree(text);
                (body.isArray() ? body.valueStream() : Stream.of(body))
                        .forEach(answer -> answers.add(Program.answer(answer.toString())));
            }
            return answers;
        }
    }

    private void assertSame(List<Answer> answers, List<Query> queries) {
        List<Answer> expected = queries.stream()
                .flatMap(query -> ofRun.stream().filter(answer -> answer.getId().equals(query.getId())))
                .toList();
        assertThat(answers).hasSameSizeAs(expected).hasSizeGreaterThanOrEqualTo(queries.size());
        for (int index = 0; index < expected.size(); index++) {
            assertThat(Json.text(Program.repeatable(answers.get(index))))
                    .isEqualTo(Json.text(Program.repeatable(expected.get(index))));
        }
    }

    private Path file(List<Query> queries) throws IOException {
        return Files.write(
                Files.createTempFile(folder, "queries", ".jsonl"),
                queries.stream().map(Json::text).toList());
    }
}
