package io.tucket.e2e;

import static io.tucket.e2e.Simulated.NETWORK;
import static io.tucket.e2e.Simulated.definition;
import static io.tucket.e2e.Simulated.hours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Transform;
import io.tucket.core.Samples;
import io.tucket.core.TreeOptions;
import io.tucket.core.TreeQuery;
import io.tucket.core.TuckerTree;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Subsets, calendars, periods, CP and transforms, through Kafka and the cluster jar. */
class ChoicesIT {
    /** The network starts on a Thursday. */
    private static final int HOURS = 24 * 30;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"avro", "json"})
    @Execution(CONCURRENT)
    void theClusterAnswersAsTheLibraryDoes(String format) throws Exception {
        Cluster cluster = Cluster.shared();
        // With so small a cache, every node and slice is read from the state back end.
        try (Topics topics = new Topics(cluster, "choices-" + format, format);
                Cluster.Job job = cluster.new Job("-p", 2, topics.flags(), "-Dtucket.cache-size=1kb");
                TuckerTree tree = Samples.tree(
                        LongStream.range(0, HOURS).mapToObj(NETWORK::slice).toList(),
                        NETWORK.shape(),
                        TreeOptions.defaults())) {
            topics.send(Stream.of(Stream.of(definition("n")), hours("n", 0, HOURS), Stream.of(new Flush("n")))
                    .flatMap(part -> part));
            topics.statusOnce("n", status -> status.getSlices() == HOURS);
            askWithEveryFlag(topics, tree);
            askForPeriods(topics);
            askForNineTenths(topics, tree);
            addTransformedNetwork(topics);
            assertThat(topics.ask(Records.query("q", "")).getMessage())
                    .startsWith("the query names no network, and there are 2");
            sendAndFollowByFlags(topics);
            assertThat(job.failures()).isEmpty();
        }
    }

    private static void askWithEveryFlag(Topics topics, TuckerTree tree) throws Exception {
        String flags =
                "--ranges 0..300,400..700 --weekdays thu,fri --hours 6..20 --months 1 --select mode1=3,17,18,42,59"
                        + " --center --exact --cp 3 --clusters 2 --cluster-mode mode2 --scores --compare-to 0..200";
        Answer answer = Program.tucket("ask", List.of(flags.split(" ")), topics.clientFlags())
                .answers()
                .get(0);
        TreeQuery same = TreeQuery.range(0, 300)
                .and(400, 700)
                .where(hour -> hour / 24 % 7 < 2 && hour % 24 >= 6 && hour % 24 <= 20)
                .withRows(1, 3, 17, 18, 42, 59)
                .centered()
                .exact();
        assertThat(Numbers.floats(answer.getFactors().get(0).getValues()))
                .isEqualTo(tree.answer(same).tucker().factor(0).values());
        assertThat(Numbers.doubles(answer.getMeans()))
                .containsExactly(tree.answer(same).means().values(), within(1e-12));
        assertThat(answer.getExact()).isTrue();
        assertThat(answer.getRuns()).hasSize(7);
        assertThat(answer.getCp().getComponents()).hasSize(3);
        assertThat(answer.getFactors().get(2).getFirmness()).hasSize(6);
        assertThat(answer.getComparison().getFirmness()).hasSize(6);
    }

    private static void askForPeriods(Topics topics) throws Exception {
        topics.send(Stream.of(Query.newBuilder(Records.query("weeks", ""))
                .setEach("1w")
                .setLastDuration("25d")
                .setAutoClusters(true)
                .build()));
        List<Answer> weeks = topics.answers("weeks", 4);
        assertThat(weeks).allSatisfy(Simulated::assertEqualsTheLibrary);
        assertThat(weeks).extracting(Answer::getFromIndex).containsExactly(120L, 288L, 456L, 624L);
        assertThat(weeks).extracting(Answer::getFinal$).containsExactly(false, false, false, true);
        assertThat(weeks.get(3).getFactors().get(1).getClusters()).hasSize(60);
    }

    private static void askForNineTenths(Topics topics, TuckerTree tree) throws Exception {
        Query query = Records.query("q", "n");
        query.setSelect(Map.of(
                "mode1", IntStream.range(6, 60).mapToObj(Integer::toString).toList()));
        Answer answer = topics.ask(query);
        assertThat(answer.getStats().getHits())
                .as("stitched, and not read slice by slice")
                .isLessThan(100);
        assertThat(Numbers.floats(answer.getFactors().get(1).getValues()))
                .isEqualTo(tree.answer(TreeQuery.range(0, HOURS)
                                .withRows(1, IntStream.range(6, 60).toArray()))
                        .tucker()
                        .factor(1)
                        .values());
    }

    private void sendAndFollowByFlags(Topics topics) throws Exception {
        Path meters = Files.writeString(folder.resolve("meters.csv"), """
                date,meter,total
                2024-01-01,a,10
                2024-01-01,b,500
                2024-01-02,a,11
                2024-01-02,b,520
                2024-01-03,a,14
                2024-01-03,b,560
                """);
        String flags = "--time date --by meter --values total --transform diff --scale cell";
        Program.tucket("send", meters, List.of(flags.split(" ")), topics.clientFlags())
                .output();
        topics.send(Stream.of(new Flush("meters")));
        topics.statusOnce("meters", status -> status.getSlices() == 3);
        Path queries = Files.writeString(
                folder.resolve("queries.jsonl"),
                "{\"id\": \"latest\", \"network\": \"meters\", \"last\": \"2d\", \"every\": 1}");
        try (Program follower = Program.tucket("ask", "--queries", queries, "--skip", topics.clientFlags())) {
            topics.answers("latest", 1);
            topics.ask(Records.query("latest", "meters", QueryKind.CANCEL));
            Answer answer = follower.answers().get(0);
            assertThat(answer.getTransform()).isEqualTo(Transform.DIFF);
            assertThat(answer.getScaling().getOffset()).containsExactly(2.0, 30.0);
        }
    }

    private static void addTransformedNetwork(Topics topics) throws Exception {
        int[] shape = {2, 1};
        topics.send(Stream.of(
                Definition.newBuilder(Records.definition("logs", shape))
                        .setTransform(Transform.LOG)
                        .build(),
                Records.slice("logs", null, shape, new float[] {10, 1_000}),
                Records.slice("logs", null, shape, new float[] {20, 3_000}),
                Records.slice("logs", null, shape, new float[] {30, -1})));
        assertThat(topics.statusOnce("logs", status -> status.getSlices() == 3).getNotPositive())
                .isOne();
        Query query = Records.query("q", "logs", 0, 2);
        query.setReconstruct(Map.of());
        Answer answer = topics.ask(query);
        assertThat(answer.getTransform()).isEqualTo(Transform.LOG);
        assertThat(Numbers.doubles(answer.getReconstruction().getValues()))
                .containsExactly(new double[] {10, 1_000, 20, 3_000}, within(0.05));
    }
}
