package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.avro.Retention;
import io.tucket.avro.Slice;
import io.tucket.core.Matrix;
import io.tucket.core.Samples;
import io.tucket.core.Tensor;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.api.SimulatedNetwork;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import io.tucket.protocol.client.PendingQuery;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.codec.SliceParts;
import io.tucket.protocol.codec.StoredRecords;
import io.tucket.runners.flink.FlinkRunner;
import io.tucket.runners.flink.FlinkSettings;
import io.tucket.state.savepoint.PendingFolder;
import io.tucket.state.savepoint.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every released format's savepoint must open whole. docs/savepoints.md has the command that writes the current one. */
class FixtureTest {
    private static final SimulatedNetwork NARROW = new SimulatedNetwork(24, 4, 3, 1);
    private static final SimulatedNetwork WIDE = new SimulatedNetwork(120, 48, 3, 2);
    private static final int HOURS = 150;
    private static final int WIDE_SLICES = 9;

    @TempDir
    Path scratch;

    private static Path fixture(int format) {
        return Path.of("src/test/resources/savepoints/format-" + format);
    }

    private static Slice hour(int hour) {
        float[] values = NARROW.slice(hour);
        values[hour % values.length] = Float.NaN;
        return Records.slice("narrow", 3_600_000L * hour, NARROW.shape(), values);
    }

    /** Slices, aged-out blocks, masks, compressed leaves, an open step, half a slice, a slice ahead and a standing pattern. */
    private void write(Path target) throws IOException {
        try (FlinkRunner job = open(null);
                PendingFolder output = new PendingFolder(target)) {
            job.feed(Inbound.of(Definition.newBuilder(Records.definition("narrow", NARROW.shape()))
                    .setStep("1h")
                    .setRanks(List.of(3, 3, 3))
                    .setStoredRanks(List.of(4, 4, 4))
                    .setRetention(new Retention("60h", null))
                    .build()));
            job.feed(Inbound.of(Definition.newBuilder(Records.definition("wide", WIDE.shape()))
                    .setRanks(List.of(3, 3, 3))
                    .setStoredRanks(List.of(5, 5, 5))
                    .build()));
            IntStream.rangeClosed(0, HOURS).forEach(hour -> job.feed(Inbound.of(hour(hour))));
            IntStream.range(0, WIDE_SLICES)
                    .forEach(index ->
                            job.feed(Inbound.of(Records.slice("wide", null, WIDE.shape(), WIDE.slice(index)))));
            job.feed(Inbound.of(SliceParts.split(hour(HOURS + 1), 200).get(0)));
            job.feed(Inbound.of(hour(HOURS + 2)));
            job.await(job.afterData("narrow"));
            Query standing = Records.query("standing", "nar*");
            standing.setEvery(2L);
            CompletableFuture<Answer> first = new CompletableFuture<>();
            job.listen(first::complete);
            job.send(standing);
            job.await(first);
            job.savepoint(output);
        }
    }

    private FlinkRunner open(Path savepoint) {
        return new FlinkRunner(
                new FlinkSettings(
                        scratch,
                        1,
                        "rocksdb",
                        BackendOptions.named("simd"),
                        savepoint == null ? null : Snapshot.open(savepoint),
                        null),
                letter -> {
                    throw new AssertionError(letter.getMessage());
                });
    }

    static IntStream formats() {
        return IntStream.rangeClosed(1, StoredRecords.FORMAT);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void restoreAppendSnapshotAndRestoreAgain(int format) throws IOException {
        if (format == StoredRecords.FORMAT && Objects.equals(System.getProperty("tucket.regenerate"), "fixture")) {
            org.apache.flink.util.FileUtils.deleteDirectory(fixture(format).toFile());
            write(fixture(format));
        }
        Path again = scratch.resolve("again");
        try (FlinkRunner job = open(fixture(format));
                PendingFolder output = new PendingFolder(again)) {
            CompletableFuture<Answer> standing = new CompletableFuture<>();
            job.listen(standing::complete);
            job.feed(Inbound.of(SliceParts.split(hour(HOURS + 1), 200).get(1)));
            IntStream.range(HOURS + 2, 300).forEach(hour -> job.feed(Inbound.of(hour(hour))));
            IntStream.range(WIDE_SLICES, 16)
                    .forEach(index ->
                            job.feed(Inbound.of(Records.slice("wide", null, WIDE.shape(), WIDE.slice(index)))));
            job.feed(Inbound.of(new Flush("narrow")));
            assertThat(job.await(standing))
                    .extracting(Answer::getId, Answer::getSequence, Answer::getToIndex)
                    .containsExactly("standing", 1L, HOURS + 2L);
            Answer status = job.await(
                            new PendingQuery(new QueryClient(job)::ask, Records.query("", "narrow", QueryKind.STATUS))
                                    .answers())
                    .get(0);
            assertThat(status.getNetworks().get(0).getDefinition().getFill())
                    .isEqualTo(format == 1 ? FillRule.LAST : FillRule.MODEL);
            job.savepoint(output);
        }
        List<Answer> answers = Ran.tucket("run", "--from-savepoint", again).answers();
        assertThat(answers).extracting(Answer::getToIndex).containsExactly(300L, 16L, null);
        assertThat(answers.get(0).getObservedShare()).isCloseTo(95.0 / 96, within(1e-9));
        assertFits(answers.get(0), NARROW);
        assertFits(answers.get(1), WIDE);
    }

    private static void assertFits(Answer answer, SimulatedNetwork network) {
        List<Matrix> factors = answer.getFactors().stream()
                .map(factor -> new Matrix(
                        factor.getShape().get(0), factor.getShape().get(1), Numbers.floats(factor.getValues())))
                .toList();
        Tucker tucker =
                new Tucker(new Tensor(Numbers.ints(answer.getRanks()), Numbers.doubles(answer.getCore())), factors, 1);
        assertThat(Samples.excess(
                        tucker,
                        LongStream.range(answer.getFromIndex(), answer.getToIndex())
                                .mapToObj(network::slice)
                                .toList(),
                        network.shape(),
                        3,
                        3,
                        3))
                .isLessThan(0.04);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void aRestoredNetworkGrowsAndTakesCorrections(int format) throws IOException {
        int[] larger = {25, 5};
        SimulatedNetwork grown = new SimulatedNetwork(25, 5, 3, 1);
        Path again = scratch.resolve("again");
        Answer before;
        try (FlinkRunner job = open(fixture(format));
                PendingFolder output = new PendingFolder(again)) {
            before = job.await(
                            new PendingQuery(new QueryClient(job)::ask, Records.query("", "narrow", 0, 100)).answers())
                    .get(0);
            Definition definition =
                    job.await(job.afterData("narrow")).orElseThrow().getDefinition();
            definition.setGrow(true);
            definition.setRevise("all");
            job.feed(Inbound.of(definition));
            job.feed(Inbound.of(SliceParts.split(hour(HOURS + 1), 200).get(1)));
            job.feed(Inbound.of(hour(HOURS + 2)));
            job.feed(Inbound.of(new Reading("narrow", 3_600_000L * 140, List.of("3"), Map.of("1", 42.0), true)));
            job.feed(Inbound.of(new Flush("narrow")));
            job.await(job.afterData("narrow"));
            IntStream.range(HOURS + 3, 190)
                    .forEach(hour -> job.feed(
                            Inbound.of(Records.slice("narrow", 3_600_000L * hour, larger, grown.slice(hour)))));
            job.feed(Inbound.of(new Flush("narrow")));
            job.await(job.afterData("narrow"));
            job.savepoint(output);
        }
        List<Answer> answers = Ran.tucket(
                        "run",
                        "--from-savepoint",
                        again,
                        "--network",
                        "narrow",
                        "--range",
                        "0..100",
                        "--range",
                        "153..190",
                        "--clusters",
                        "2")
                .answers();
        assertThat(answers.get(0).getRelativeError()).isCloseTo(before.getRelativeError(), within(1e-4));
        assertThat(answers.get(0).getFactors().get(1).getClusters())
                .hasSize(25)
                .endsWith(-1)
                .containsOnlyOnce(-1);
        assertThat(answers.get(1).getRevision()).isEqualTo(1);
        assertThat(answers.get(1).getFactors().get(1).getClusters()).hasSize(25).doesNotContain(-1);
        assertFits(answers.get(1), grown);
        assertThat(Ran.tucket(
                                "readings",
                                "--from-savepoint",
                                again,
                                "--network",
                                "narrow",
                                "--range",
                                "140..141",
                                "--select",
                                "mode1=3",
                                "--select",
                                "mode2=1")
                        .ok()
                        .out())
                .contains(",42");
    }
}
