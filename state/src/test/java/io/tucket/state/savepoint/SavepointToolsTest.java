package io.tucket.state.savepoint;

import static io.tucket.state.savepoint.SampleNetworks.SHAPES;
import static io.tucket.state.savepoint.SampleNetworks.SLICES;
import static io.tucket.state.savepoint.SampleNetworks.readings;
import static io.tucket.state.savepoint.SampleNetworks.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.ExportedNode;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.Retention;
import io.tucket.avro.Status;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.StoredRecords;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.specific.SpecificDatumReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the tools give back of a bootstrapped savepoint. Each call of a tool is a Flink job, so the calls are few. */
@Tag("slow")
class SavepointToolsTest {
    private static final List<DeadLetter> LETTERS = new CopyOnWriteArrayList<>();

    @TempDir
    static Path folder;

    private static StateProcessor processor;
    private static Snapshot snapshot;
    private static List<Definition> exportedDefinitions;
    private static List<ExportedNode> exportedNodes;

    @BeforeAll
    static void bootstrapAndExport(@TempDir Path scratch) throws IOException {
        processor = new StateProcessor(scratch, 2);
        snapshot = SampleNetworks.bootstrap(processor, folder.resolve("savepoint"), LETTERS::add);
        try (PendingFolder output = new PendingFolder(folder.resolve("export"))) {
            Export.write(processor, snapshot, output);
        }
        exportedDefinitions = exported("definitions.avro", Definition.class);
        exportedNodes = exported("nodes.avro", ExportedNode.class);
    }

    private static <T> List<T> exported(String name, Class<T> type) throws IOException {
        List<T> records = new ArrayList<>();
        try (DataFileReader<T> file = new DataFileReader<>(
                folder.resolve("export").resolve(name).toFile(), new SpecificDatumReader<>(type))) {
            file.forEach(records::add);
        }
        return records;
    }

    private static List<ExportedNode> nodesOf(String network) {
        return exportedNodes.stream()
                .filter(node -> node.getNetwork().equals(network))
                .toList();
    }

    private static OfflineQueries.Request request(String network, long from, long to, boolean plainIfAlone) {
        Query query = Records.query("q", network, from, to);
        query.setReconstruct(Map.of());
        query.setWait("0s");
        return new OfflineQueries.Request(query, plainIfAlone);
    }

    private static List<List<Answer>> ask(Snapshot asked, OfflineQueries.Request... requests) {
        return OfflineQueries.answer(processor, asked, SampleNetworks.BACKEND, List.of(requests));
    }

    private static void assertGives(List<Answer> answers, String network, Status status, long from, long to) {
        assertThat(answers)
                .extracting(Answer::getNetwork, Answer::getStatus, Answer::getFromIndex, Answer::getToIndex)
                .containsExactly(tuple(network, status, from, to));
        assertClose(Numbers.doubles(answers.get(0).getReconstruction().getValues()), readings(network, from, to));
    }

    /** AssertJ's comparison of whole arrays takes seconds at these lengths. */
    private static void assertClose(double[] actual, double[] expected) {
        assertThat(actual).hasSameSizeAs(expected);
        assertThat(IntStream.range(0, actual.length)
                        .filter(at -> !(Math.abs(actual[at] - expected[at]) <= 0.01))
                        .findFirst())
                .as("the first value that is off by more than 0.01")
                .isEmpty();
    }

    @Test
    void aBadDefinitionEndsABootstrapAndLeavesNothing(@TempDir Path parent) throws IOException {
        Definition bad = Definition.newBuilder(SampleNetworks.definition("test"))
                .setStep("often")
                .build();
        try (PendingFolder output = new PendingFolder(parent.resolve("savepoint"))) {
            assertThatThrownBy(() -> Bootstrap.write(
                            processor,
                            output,
                            SampleNetworks.MAX_PARALLELISM,
                            SampleNetworks.BACKEND,
                            List.of("test"),
                            (_network, records) -> records.accept(Inbound.of(bad)),
                            _letter -> {}))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContainingAll("often", "is not a step");
        }
        assertThat(parent).isEmptyDirectory();
    }

    /** Flink's writer queues 16 records, so with more networks a swallowed failure was a hang. */
    @Test
    @Timeout(60)
    void aFailedReadOfOneNetworkAmongManyEndsABootstrapAndLeavesNothing(@TempDir Path parent) throws IOException {
        List<String> names =
                IntStream.range(0, 60).mapToObj(number -> "n" + number).toList();
        try (PendingFolder output = new PendingFolder(parent.resolve("savepoint"))) {
            assertThatThrownBy(() -> Bootstrap.write(
                            processor,
                            output,
                            SampleNetworks.MAX_PARALLELISM,
                            SampleNetworks.BACKEND,
                            names,
                            (_network, _records) -> {
                                throw new IOException("the disk is gone");
                            },
                            _letter -> {}))
                    .hasMessageContaining("the disk is gone");
        }
        assertThat(parent).isEmptyDirectory();
    }

    @Test
    void aBadRetentionEndsARewriteAndLeavesNothing(@TempDir Path parent) throws IOException {
        try (PendingFolder output = new PendingFolder(parent.resolve("savepoint"))) {
            assertThatThrownBy(() -> new Rewrite(List.of(), "*", new Retention(null, "soon"), null)
                            .write(processor, snapshot, output))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContaining("'soon'");
        }
        assertThat(parent).isEmptyDirectory();
    }

    /** The interrupt makes Flink's own thread fail after the action, where a full disk would. */
    @Test
    void aSavepointInWhichASubtaskWroteNoStateIsNotKept(@TempDir Path parent) throws IOException {
        try (PendingFolder output = new PendingFolder(parent.resolve("savepoint"))) {
            assertThatThrownBy(() -> processor.write(
                            output,
                            SampleNetworks.MAX_PARALLELISM,
                            null,
                            List.of("lost"),
                            (_network, _store) -> Thread.currentThread().interrupt()))
                    .hasMessageContaining("the savepoint lacks some networks");
        }
        assertThat(parent).isEmptyDirectory();
    }

    @Test
    void aBootstrapPassesOnWhatItRefuses() {
        assertThat(LETTERS)
                .extracting(DeadLetter::getNetwork, DeadLetter::getReason)
                .containsExactly(tuple("test", DeadLetterReason.LATE));
    }

    @Test
    void anInspectionGivesEachNetworksSpanCountsAndSize() {
        List<Inspection> found = Inspection.of(processor, snapshot);
        assertThat(found)
                .map(Inspection::status)
                .extracting(NetworkStatus::getNetwork, NetworkStatus::getShape, NetworkStatus::getRejected)
                .containsExactly(
                        tuple("city-tall", List.of(30, 2), 0L),
                        tuple("city-wide", List.of(3, 40), 0L),
                        tuple("test", List.of(2, 2), 1L));
        assertThat(found).allSatisfy(inspection -> {
            NetworkStatus status = inspection.status();
            assertThat(List.of(status.getFromIndex(), status.getToIndex(), status.getSlices(), status.getAccepted()))
                    .containsExactly(0L, 320L, 320L, 320L);
            assertThat(List.of(status.getFrom(), status.getTo()))
                    .containsExactly("2024-02-28T00:00:00Z", "2024-03-12T08:00:00Z");
            assertThat(inspection.format()).isEqualTo(StoredRecords.FORMAT);
            List<ExportedNode> nodes = nodesOf(status.getNetwork());
            assertThat(inspection.nodes()).isEqualTo(nodes.size());
            long coresAndFactors = nodes.stream()
                    .flatMap(node -> Stream.concat(Stream.of(node.getCore()), node.getFactors().stream()))
                    .filter(Objects::nonNull)
                    .mapToLong(array -> array.getValues().remaining())
                    .sum();
            long energies = nodes.stream()
                    .mapToLong(node -> (long) Double.BYTES << node.getLevel())
                    .sum();
            long tracker = 160L * status.getShape().get(0) * status.getShape().get(1);
            // The rest is two pages of the log and the head.
            assertThat(inspection.bytes() - coresAndFactors - energies - tracker)
                    .isBetween(16L * SLICES, 20_000L);
        });
    }

    @Test
    void offlineQueriesGiveTheReadingsBackInTheQueriesOrder() {
        List<List<Answer>> answers = ask(
                snapshot,
                request("city-wide", 5, 301, false),
                request("nowhere", 0, 9, false),
                request("city-tall", 100, 400, false),
                request("city-*", 7, 9, true),
                request("te*", 0, SLICES, true),
                request("test", 9, 3, false));
        assertThat(answers).hasSize(6);
        assertGives(answers.get(0), "city-wide", Status.OK, 5, 301);
        assertThat(answers.get(1)).extracting(Answer::getStatus).containsExactly(Status.UNKNOWN_NETWORK);
        assertGives(answers.get(2), "city-tall", Status.PARTIAL, 100, SLICES);
        List<Answer> pattern = answers.get(3);
        assertThat(pattern)
                .extracting(Answer::getFinal$, Answer::getAnswered)
                .containsExactly(tuple(false, null), tuple(false, null), tuple(true, 2));
        for (String network : List.of("city-tall", "city-wide")) {
            assertGives(
                    pattern.stream()
                            .filter(answer -> answer.getNetwork().equals(network))
                            .toList(),
                    network,
                    Status.OK,
                    7,
                    9);
        }
        assertGives(answers.get(4), "test", Status.OK, 0, SLICES);
        assertThat(answers.get(4).get(0).getFinal$()).isTrue();
        assertThat(answers.get(5)).extracting(Answer::getStatus).containsExactly(Status.INVALID);
    }

    @Test
    void everyExportedNodeRebuildsTheReadingsOfItsSlices() {
        assertThat(exportedDefinitions)
                .extracting(Definition::getNetwork)
                .containsExactlyInAnyOrderElementsOf(SHAPES.keySet());
        for (Definition definition : exportedDefinitions) {
            String network = definition.getNetwork();
            assertThat(nodesOf(network))
                    .filteredOn(node -> node.getLevel() == 0)
                    .extracting(ExportedNode::getFromIndex)
                    .containsExactlyInAnyOrderElementsOf(
                            LongStream.range(0, SLICES).boxed().toList());
            assertThat(nodesOf(network)).anyMatch(node -> node.getLevel() > 0);
            for (ExportedNode node : nodesOf(network)) {
                assertThat(node.getToIndex() - node.getFromIndex()).isEqualTo(1L << node.getLevel());
                assertThat(node.getTimes())
                        .isEqualTo(LongStream.range(node.getFromIndex(), node.getToIndex())
                                .mapToObj(index -> time(index).toString())
                                .toList());
                assertClose(
                        ExportedReadings.of(node, definition),
                        readings(network, node.getFromIndex(), node.getToIndex()));
            }
        }
    }

    @Test
    void aRewriteDropsAndTrimsOnlyTheNetworksThatItNames() throws IOException {
        try (PendingFolder output = new PendingFolder(folder.resolve("rewritten"))) {
            assertThat(new Rewrite(List.of("te*"), "*-wide", new Retention(null, "64"), null)
                            .write(processor, snapshot, output))
                    .containsExactly("city-tall", "city-wide");
        }
        Snapshot rewritten = Snapshot.open(folder.resolve("rewritten"));
        assertThat(rewritten.maxParallelism()).isEqualTo(SampleNetworks.MAX_PARALLELISM);
        List<List<Answer>> answers = ask(
                rewritten,
                request("city-tall", 0, SLICES, false),
                request("city-wide", 0, SLICES, false),
                request("city-wide", 0, 256, false),
                request("test", 0, SLICES, false));
        assertGives(answers.get(0), "city-tall", Status.OK, 0, SLICES);
        assertGives(answers.get(1), "city-wide", Status.PARTIAL, 256, SLICES);
        assertThat(answers.get(2)).extracting(Answer::getStatus).containsExactly(Status.EXPIRED);
        assertThat(answers.get(3)).extracting(Answer::getStatus).containsExactly(Status.UNKNOWN_NETWORK);
    }

    @Test
    void aRewriteThatNamesNoNetworkIsRefusedAndLeavesNothing(@TempDir Path parent) throws IOException {
        try (PendingFolder output = new PendingFolder(parent.resolve("rewritten"))) {
            assertThatThrownBy(() ->
                            new Rewrite(List.of("test", "town-*"), "*", null, null).write(processor, snapshot, output))
                    .isInstanceOf(BadInput.class)
                    .hasMessageContainingAll("no network", "town-*");
        }
        assertThat(parent).isEmptyDirectory();
    }
}
