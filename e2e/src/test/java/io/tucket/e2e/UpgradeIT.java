package io.tucket.e2e;

import static io.tucket.e2e.Simulated.HOUR;
import static io.tucket.e2e.Simulated.NETWORK;
import static io.tucket.e2e.Simulated.assertFitsItsSlices;
import static io.tucket.e2e.Simulated.assertHoldsItsCells;
import static io.tucket.e2e.Simulated.definition;
import static io.tucket.e2e.Simulated.hours;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.DefinitionAction;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Status;
import io.tucket.formats.json.Json;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.SliceParts;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

/** What release 1 stored while it ran goes on in this build. */
class UpgradeIT {
    private static final String TOPICS = "upgrade";
    private static final int STATIONS = NETWORK.shape()[0];
    private static final int FEATURES = NETWORK.shape()[1];

    @TempDir
    Path folder;

    @Test
    void aBusyJobsSavepointGoesOn() throws Exception {
        Path release1 = Release1.clusterJar();
        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, TOPICS, "avro")) {
            List<Object> options =
                    List.of(topics.flags(), "-Dtucket.data.hold-time=1h", "-Dtucket.definitions=" + definitionsFile());
            String savepoint;
            try (Cluster.Job job = cluster.submit(release1, "-p", 2, options)) {
                leaveDataUnfinished(topics);
                leaveQueriesOpen(topics);
                awaitAllRead(cluster);
                savepoint = job.stopWithSavepoint();
                assertThat(job.failures()).isEmpty();
            }
            topics.send(Stream.of(Records.query("meanwhile", "open", 10, 90)));
            try (Cluster.Job job = cluster.new Job("-p", 3, "-s", savepoint, options)) {
                assertFitsItsSlices(topics.answers("meanwhile", 1).get(0));
                checkDefinitions(topics);
                finishOpenSteps(topics);
                finishHeldData(topics);
                finishHalfSlices(topics);
                finishQueries(topics);
                job.checkpoint();
                assertThat(topics.answers("answered|meanwhile", 2)).hasSize(2);
                assertThat(topics.read("dead-letters", DeadLetter::new)).isEmpty();
                assertThat(job.failures()).isEmpty();
            }
        }
    }

    private Path definitionsFile() throws IOException {
        return Files.write(
                folder.resolve("definitions.json"),
                Stream.of(
                                withLateness("open", "2h"),
                                definition("redefined"),
                                definition("deleted"),
                                deletion("renewed"),
                                definition("renewed"))
                        .map(Json::text)
                        .toList());
    }

    private static Definition withLateness(String network, String lateness) {
        return Definition.newBuilder(definition(network)).setLateness(lateness).build();
    }

    private static Definition deletion(String network) {
        return Definition.newBuilder()
                .setNetwork(network)
                .setAction(DefinitionAction.DELETE)
                .build();
    }

    private static void leaveDataUnfinished(Topics topics) throws Exception {
        topics.send(Stream.of(
                        hours("open", 0, 100),
                        readings("open", 100, 0, STATIONS / 2),
                        hours("redefined", 0, 31),
                        Stream.of(withLateness("redefined", "5h"), deletion("deleted")),
                        hours("renewed", 0, 31),
                        hours("held", 0, 30),
                        Stream.of(definition("half"), Records.definition("half-timeless", NETWORK.shape())),
                        hours("half", 0, 10),
                        IntStream.range(0, 10).mapToObj(UpgradeIT::timeless),
                        halves(0),
                        Stream.of(definition("pair-ahead"), definition("pair-behind")),
                        hours("pair-ahead", 0, 61),
                        hours("pair-behind", 0, 21))
                .flatMap(part -> part));
        NetworkStatus open = topics.statusOnce("open", status -> status.getAccepted() == 100 + STATIONS / 2);
        assertThat(open.getOpenSteps()).isEqualTo(3);
        topics.statusOnce("pair-ahead", status -> status.getSlices() == 60);
        topics.statusOnce("pair-behind", status -> status.getSlices() == 20);
    }

    private static Stream<Reading> readings(String network, int hour, int fromStation, int toStation) {
        float[] slice = NETWORK.slice(hour);
        return IntStream.range(fromStation, toStation)
                .mapToObj(station -> new Reading(
                        network,
                        hour * HOUR,
                        List.of(String.valueOf(station)),
                        IntStream.range(0, FEATURES).boxed().collect(Collectors.toMap(String::valueOf, feature ->
                                (double) slice[station * FEATURES + feature]))));
    }

    private static Slice timeless(int index) {
        return Records.slice("half-timeless", null, NETWORK.shape(), NETWORK.slice(index));
    }

    /** One half of the eleventh slice, in a network with a clock and in one without. */
    private static Stream<Slice> halves(int part) {
        return Stream.concat(hours("half", 10, 11), Stream.of(timeless(10)))
                .map(slice -> SliceParts.split(slice, STATIONS * FEATURES * Float.BYTES / 2)
                        .get(part));
    }

    private static void leaveQueriesOpen(Topics topics) throws Exception {
        topics.send(Stream.of(
                Records.query("answered", "open", 0, 50),
                waiting("waiting", "open", 150),
                waiting("waiting-pattern", "pair-*", 50),
                waiting("waiting-for-definition", "held", 30),
                standing("standing", "open"),
                standing("standing-pattern", "pair-*")));
        topics.answers("answered|waiting-pattern|standing|standing-pattern", 5);
    }

    private static Query waiting(String id, String network, long toIndex) {
        return Query.newBuilder(Records.query(id, network, 5, toIndex))
                .setWait("1h")
                .build();
    }

    private static Query standing(String id, String network) {
        return Query.newBuilder(Records.query(id, network))
                .setLast(20L)
                .setEvery(25L)
                .build();
    }

    /** The job commits offsets at checkpoints. Once they are at the end, only the savepoint can bring these records back. */
    private static void awaitAllRead(Cluster cluster) throws Exception {
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", cluster.kafka()))) {
            Map<TopicPartition, OffsetSpec> partitions = admin
                    .describeTopics(List.of(TOPICS + "-data", TOPICS + "-queries"))
                    .allTopicNames()
                    .get()
                    .values()
                    .stream()
                    .flatMap(topic ->
                            topic.partitions().stream().map(each -> new TopicPartition(topic.name(), each.partition())))
                    .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
            for (var end : admin.listOffsets(partitions).all().get().entrySet()) {
                Program.until(
                        "the end of " + end.getKey(),
                        () -> Optional.of(admin.listConsumerGroupOffsets(TOPICS)
                                        .partitionsToOffsetAndMetadata()
                                        .get()
                                        .getOrDefault(end.getKey(), new OffsetAndMetadata(0)))
                                .filter(read -> read.offset() >= end.getValue().offset()));
            }
        }
    }

    /** The file is unchanged, so it undoes nothing that came over Kafka, and its delete is not applied again. */
    private static void checkDefinitions(Topics topics) throws Exception {
        assertThat(topics.ask(Records.query("", "*", QueryKind.STATUS)).getNetworks())
                .extracting(NetworkStatus::getNetwork, NetworkStatus::getSlices)
                .containsExactly(
                        tuple("half", 9L),
                        tuple("half-timeless", 10L),
                        tuple("open", 98L),
                        tuple("pair-ahead", 60L),
                        tuple("pair-behind", 20L),
                        tuple("redefined", 30L),
                        tuple("renewed", 30L));
        assertThat(topics.statusOnce("redefined", status -> true)
                        .getDefinition()
                        .getLateness())
                .isEqualTo("5h");
        assertThat(topics.statusOnce("open", status -> true).getDefinition().getFill())
                .isEqualTo(FillRule.LAST);
        assertFitsItsSlices(topics.ask(Records.query("q", "renewed", 0, 30)));
    }

    private static void finishOpenSteps(Topics topics) throws Exception {
        assertThat(topics.statusOnce("open", status -> true).getOpenSteps()).isEqualTo(3);
        // The first reading repeats one that release 1 took.
        topics.send(Stream.of(
                        readings("open", 100, STATIONS / 2 - 1, STATIONS),
                        hours("open", 101, 150),
                        Stream.of(new Flush("open")))
                .flatMap(part -> part));
        NetworkStatus open = topics.statusOnce("open", status -> status.getSlices() == 150);
        assertThat(open.getAccepted()).isEqualTo(149 + STATIONS);
        assertThat(open.getRepeated()).isEqualTo(1);
        assertThat(open.getObservedShare()).isEqualTo(1);
        assertFitsItsSlices(topics.ask(Records.query("q", "open", 95, 105)));
        assertHoldsItsCells(topics.ask(Records.query("q", "open", QueryKind.READINGS)), 150);
    }

    private static void finishHeldData(Topics topics) throws Exception {
        topics.send(Stream.of(definition("held"), new Flush("held")));
        assertAnsweredOnce(topics, "waiting-for-definition", 30);
    }

    private static void finishHalfSlices(Topics topics) throws Exception {
        topics.send(Stream.concat(halves(1), Stream.of(new Flush("half"))));
        for (String network : List.of("half", "half-timeless")) {
            topics.statusOnce(network, status -> status.getSlices() == 11);
            assertFitsItsSlices(topics.ask(Records.query("q", network, 0, 11)));
        }
    }

    private static void finishQueries(Topics topics) throws Exception {
        assertAnsweredOnce(topics, "waiting", 150);
        assertThat(topics.answers("standing", 3))
                .allSatisfy(Simulated::assertFitsItsSlices)
                .extracting(Answer::getSequence, Answer::getToIndex)
                .containsExactly(tuple(0L, 98L), tuple(1L, 123L), tuple(2L, 148L));

        topics.send(Stream.concat(hours("pair-ahead", 61, 91), hours("pair-behind", 21, 51)));
        List<Answer> waited = topics.answers("waiting-pattern", 3);
        assertThat(waited)
                .extracting(Answer::getNetwork, Answer::getToIndex, Answer::getAnswered, Answer::getFinal$)
                .containsExactly(
                        tuple("pair-ahead", 50L, null, false),
                        tuple("pair-behind", 50L, null, false),
                        tuple("pair-*", null, 2, true));
        assertFitsItsSlices(waited.get(1));
        assertThat(topics.answers("standing-pattern", 4))
                .allSatisfy(Simulated::assertFitsItsSlices)
                .extracting(Answer::getNetwork, Answer::getSequence, Answer::getToIndex)
                .containsExactlyInAnyOrder(
                        tuple("pair-ahead", 0L, 60L),
                        tuple("pair-ahead", 1L, 85L),
                        tuple("pair-behind", 0L, 20L),
                        tuple("pair-behind", 1L, 45L));

        assertThat(topics.ask(Records.query("standing", "open", QueryKind.CANCEL))
                        .getAnswered())
                .isEqualTo(1);
        assertThat(topics.ask(Records.query("standing-pattern", "pair-*", QueryKind.CANCEL))
                        .getAnswered())
                .isEqualTo(2);
        assertThat(topics.ask(Records.query("", "*", QueryKind.STATUS)).getNetworks())
                .extracting(NetworkStatus::getQueries)
                .containsOnly(0);
    }

    private static void assertAnsweredOnce(Topics topics, String id, long toIndex) throws Exception {
        assertThat(topics.answers(id, 1))
                .allSatisfy(Simulated::assertFitsItsSlices)
                .extracting(Answer::getStatus, Answer::getToIndex)
                .containsExactly(tuple(Status.OK, toIndex));
    }

    /** An array has no times, so a file that is read again would show as more slices. */
    @Test
    @Execution(CONCURRENT)
    void aServersStateFolderResumes() throws Exception {
        Path incoming = Files.createDirectory(folder.resolve("incoming"));
        Path definition =
                Files.writeString(folder.resolve("n.json"), Release1.json(Records.definition("n", NETWORK.shape())));
        List<Object> serve = List.of(
                "serve",
                "--port",
                0,
                "--watch",
                incoming,
                "--state",
                folder.resolve("state"),
                "--definition",
                definition);
        String whole = "{\"network\": \"n\", \"clusters\": 3, \"scores\": true}";
        writeArray(incoming.resolve("1.npy"), 0, 40);
        Answer before;
        try (Program old = Release1.tucket(serve)) {
            before = Program.answer(Program.http(old.address().resolve("v1/query"), whole));
            old.kill();
        }
        assertThat(before.getToIndex()).isEqualTo(40);
        try (Program resumed = Program.tucket(serve, "--warm-up", "1s")) {
            URI route = resumed.address().resolve("v1/query");
            String json = Program.http(route, whole);
            Answer after = Program.answer(json);
            assertThat(after.getRevision()).isZero();
            assertFitsItsSlices(Json.read(json.getBytes(US_ASCII), new Answer()));
            assertThat(after.getRelativeError()).isCloseTo(before.getRelativeError(), withinPercentage(0.5));
            assertThat(withoutFittedNumbers(after)).isEqualTo(withoutFittedNumbers(before));
            assertHoldsItsCells(Program.answer(Program.http(route, "{\"kind\": \"readings\"}")), 40);
            writeArray(incoming.resolve("2.npy"), 40, 70);
            String answer = Program.http(route, "{\"network\": \"n\", \"toIndex\": 70, \"wait\": \"2m\"}");
            assertThat(Program.answer(answer).getToIndex()).isEqualTo(70);
            assertFitsItsSlices(Json.read(answer.getBytes(US_ASCII), new Answer()));
            Answer subset =
                    Program.answer(Program.http(route, "{\"select\": {\"mode1\": [\"2\", \"1\"]}, \"exact\": true}"));
            assertThat(subset.getFactors().get(1).getLabels()).containsExactly("1", "2");
            assertThat(subset.getExact()).isTrue();
        }
    }

    /** The two releases stitch by different steps, and release 1 lacks some fields. */
    private static Answer withoutFittedNumbers(Answer answer) {
        Answer rest = Answer.newBuilder(answer)
                .setRevision(null)
                .setCoverage(null)
                .setSensors(null)
                .setRelativeError(null)
                .setCore(null)
                .build();
        rest.getFactors().forEach(factor -> {
            factor.setValues(ByteBuffer.allocate(0));
            factor.setStrengths(List.of());
            factor.setResiduals(null);
            factor.setLeverages(null);
            factor.setFirmness(null);
            factor.setLeveragesForced(null);
        });
        return rest;
    }

    private void writeArray(Path file, int from, int to) throws IOException {
        String header = "{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d, %d), }"
                .formatted(to - from, STATIONS, FEATURES);
        Path unfinished = folder.resolve("unfinished");
        try (OutputStream out = Files.newOutputStream(unfinished)) {
            out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, 118, 0});
            out.write("%-117s\n".formatted(header).getBytes(US_ASCII));
            for (int index = from; index < to; index++) {
                out.write(Numbers.toBytes(NETWORK.slice(index)).array());
            }
        }
        Files.move(unfinished, file);
    }
}
