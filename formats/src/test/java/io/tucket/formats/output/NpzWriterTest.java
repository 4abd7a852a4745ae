package io.tucket.formats.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Reconstruction;
import io.tucket.avro.Scaling;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NpzWriterTest {
    private static final Map<String, NpyArray> PLAIN = Map.ofEntries(
            Map.entry("core", array("<f8", List.of(1, 2, 2), 40.1, -3.0, 2.0, 1e-300)),
            Map.entry("factor_0", array("<f4", List.of(2, 1), 0.6f, 0.8f)),
            Map.entry("factor_1", array("<f4", List.of(3, 2), 0.1f, 0.2f, 0.3f, -0.4f, 0.5f, 0.7f)),
            Map.entry("factor_2", array("<f4", List.of(2, 2), 0.25f, -0.75f, 0.125f, 0.375f)),
            Map.entry("labels_0", array("<U1", List.of(2), "7", "8")),
            Map.entry("labels_1", array("<U1", List.of(3), "a", "b", "c")),
            Map.entry("labels_2", array("<U1", List.of(2), "0", "1")),
            Map.entry("strengths_0", array("<f8", List.of(1), 41.0)),
            Map.entry("strengths_1", array("<f8", List.of(2), 39.0, 5.0)),
            Map.entry("strengths_2", array("<f8", List.of(2), 38.0, 6.0)),
            Map.entry("relative_error", array("<f8", List.of(), 0.0625)),
            Map.entry("id", array("<U5", List.of(), "march")),
            Map.entry("network", array("<U4", List.of(), "city")),
            Map.entry("status", array("<U2", List.of(), "OK")),
            Map.entry("from_index", array("<i8", List.of(), 7L)),
            Map.entry("to_index", array("<i8", List.of(), 9L)),
            Map.entry("final", array("|b1", List.of(), true)),
            Map.entry("approximate_ends", array("|b1", List.of(), false)),
            Map.entry("modes", array("<U7", List.of(2), "station", "feature")));

    @TempDir
    Path folder;

    private static NpyArray array(String type, List<Integer> shape, Object... values) {
        return new NpyArray(type, shape, List.of(values));
    }

    /** Reads through the archive's directory, as NumPy does, so an archive that was not finished fails. */
    private Map<String, NpyArray> written(Answer... answers) throws IOException {
        Path file = folder.resolve("answers.npz");
        try (OutputStream out = Files.newOutputStream(file)) {
            SampleAnswers.write(new NpzWriter(out), answers);
        }
        return arrays(file);
    }

    private static Map<String, NpyArray> arrays(Path file) throws IOException {
        Map<String, NpyArray> arrays = new HashMap<>();
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                assertThat(entry.getName()).endsWith(".npy");
                arrays.put(
                        entry.getName().replaceAll("\\.npy$", ""),
                        NpyArray.read(zip.getInputStream(entry).readAllBytes()));
            }
        }
        return arrays;
    }

    @Test
    void oneAnswerHasItsArraysUnderBareNames() throws IOException {
        assertThat(written(SampleAnswers.plain("march"))).containsExactlyInAnyOrderEntriesOf(PLAIN);
    }

    @Test
    void theScalingAndTheFindingsComeAsFurtherArrays() throws IOException {
        Answer answer = SampleAnswers.scored("march");
        answer.setScaling(new Scaling(List.of(10.0, 20.0), List.of(0.5, 4.0)));
        answer.setReconstruction(new Reconstruction(
                List.of(List.of("b"), List.of("1")), Numbers.array(new int[] {2, 1, 1}, new double[] {17.1, 18.2})));
        assertThat(written(answer))
                .containsAllEntriesOf(PLAIN)
                .containsEntry("offset", array("<f8", List.of(2), 10.0, 20.0))
                .containsEntry("scale", array("<f8", List.of(2), 0.5, 4.0))
                .containsEntry("clusters_1", array("<i8", List.of(3), 0L, 2L, 1L))
                .containsEntry("residuals_1", array("<f8", List.of(3), 1.5, 2.5, 3.5))
                .containsEntry("leverages_1", array("<f8", List.of(3), 0.01, 0.02, 0.03))
                .containsEntry("reconstruction", array("<f8", List.of(2, 1, 1), 17.1, 18.2));
    }

    @Test
    void comparisonsComponentsAndTheScalingOfCellsKeepTheirShapes() throws IOException {
        assertThat(written(SampleAnswers.withAllFindings("x")))
                .containsEntry("labels_0", array("<U2", List.of(2), "7", "11"))
                .containsEntry("run_to_index", array("<i8", List.of(2), 8L, 12L))
                .containsEntry("offset", array("<f8", List.of(3, 2), 1.0, 2.0, 3.0, 4.0, 5.0, 6.0))
                .containsEntry("angles_1", array("<f8", List.of(2), 0.0, 12.5))
                .containsEntry("forced_angles_1", array("<i8", List.of(), 1L))
                .containsEntry("moved_most_2", array("<i8", List.of(0)))
                .containsEntry("move_1_label", array("<U1", List.of(3), "c", "a", "b"))
                .containsEntry("move_1_left", array("<i8", List.of(3), -1L, -1L, 1L))
                .containsEntry("comparison_clusters", array("<i8", List.of(3), 0L, 1L, 1L))
                .containsEntry("comparison_relative_error", array("<f8", List.of(), 0.5))
                .containsEntry("cp_weights", array("<f8", List.of(2), 90.0, 80.0))
                .containsEntry("cp_cancels", array("|b1", List.of(2, 2), false, true, true, false))
                .containsEntry(
                        "cp_factor_0",
                        array("<f8", List.of(2, 2), (double) 0.1f, (double) -0.2f, (double) 0.9f, (double) 0.9f));
    }

    @Test
    void periodsHaveNamesEvenIfEmptyOrAlone() throws IOException {
        assertThat(written(SampleAnswers.periods()))
                .containsKeys("all/core", "all-3/clusters_1")
                .containsEntry("all-2/status", array("<U5", List.of(), "EMPTY"))
                .containsEntry("all-3/sequence", array("<i8", List.of(), 2L));
        Answer refusal = Answers.refusal("all", "city", Status.INVALID, "no such label");
        refusal.setSequence(0L);
        assertThat(written(refusal)).isEmpty();
        assertThat(written(SampleAnswers.periods()[0])).containsKey("all/core");
    }

    @Test
    void aStatusLeavesTheOneDecompositionItsBareNames() throws IOException {
        Answer status = Answers.of("status", "city", Status.OK);
        status.setNetworks(List.of());
        assertThat(written(status, SampleAnswers.plain("march")))
                .containsAllEntriesOf(PLAIN)
                .containsKey("status/networks_slices");
    }

    @Test
    void sensorsAlertsAndReadingsComeAsArrays() throws IOException {
        double nan = Double.NaN;
        assertThat(written(
                        SampleAnswers.withSilentStation("d"),
                        SampleAnswers.alerts("a"),
                        SampleAnswers.readings("r", 0)))
                .containsEntry("d/sensor_residuals", array("<f8", List.of(3, 2), 0.625, 0.75, nan, nan, 0.7, 8.0))
                .containsEntry("d/worst_sensor_labels", array("<U1", List.of(2, 2), "c", "1", "a", "1"))
                .containsEntry("d/worst_sensor_residuals", array("<f8", List.of(2), 8.0, 0.75))
                .containsEntry("a/alert_type", array("<U6", List.of(2), "spike", "silent"))
                .containsEntry("a/alert_labels", array("<U4", List.of(2, 2), "=a", "PM10", "b", "NO2"))
                .containsEntry("a/alert_raised_index", array("<i8", List.of(2), 3L, 8L))
                .containsEntry("a/alert_ongoing", array("|b1", List.of(2), false, true))
                .containsEntry("a/alert_value", array("<f8", List.of(2), 500.0, nan))
                .containsEntry("r/readings", array("<f8", List.of(1, 2, 2), 31.5, -2.0, 28.123, nan))
                .containsEntry("r/observed", array("|b1", List.of(1, 2, 2), true, true, false, false))
                .containsEntry("r/labels_2", array("<U4", List.of(2), "PM10", "NO2"));
    }

    @Test
    void eachNetworksPagesBecomeOneArray() throws IOException {
        Answer other = SampleAnswers.readings("x", 0);
        other.setNetwork("town");
        other.setWarnings(List.of("a hole"));
        Path file = folder.resolve("pages.npz");
        try (OutputStream out = Files.newOutputStream(file)) {
            SampleAnswers.write(
                    new NpzPages(out, true, folder),
                    SampleAnswers.readings("x", 9),
                    SampleAnswers.readings("x", 10),
                    other);
        }
        Map<String, NpyArray> arrays = arrays(file);
        double nan = Double.NaN;
        assertThat(arrays)
                .containsEntry(
                        "city/readings",
                        array("<f8", List.of(2, 2, 2), 40.5, -2.0, 28.123, nan, 41.5, -2.0, 28.123, nan))
                .containsEntry("city/labels_0", array("<U3", List.of(2), "T9", "T10"))
                .containsEntry("town/warnings", array("<U6", List.of(1), "a hole"))
                .doesNotContainKey("city/warnings");
        Map<String, NpyArray> alone = written(other);
        for (String name : List.of("readings", "observed", "modes", "labels_0", "labels_1", "labels_2", "warnings")) {
            assertThat(arrays).containsEntry("town/" + name, alone.get(name));
        }
    }

    @Test
    void severalAnswersEachHaveASafeNameOfTheirOwn() throws IOException {
        List<String> ids = List.of("march", "March", "../up", "");
        List<String> names = List.of("march/", "March-2/", "_._up/", "answer/");
        Answer[] answers = new Answer[ids.size()];
        Map<String, NpyArray> expected = new HashMap<>();
        for (int index = 0; index < answers.length; index++) {
            String prefix = names.get(index);
            answers[index] = SampleAnswers.plain(ids.get(index));
            answers[index].setRelativeError(index / 8.0);
            PLAIN.forEach((name, array) -> expected.put(prefix + name, array));
            expected.put(prefix + "id", array("<U" + Math.max(1, ids.get(index).length()), List.of(), ids.get(index)));
            expected.put(prefix + "relative_error", array("<f8", List.of(), index / 8.0));
        }
        assertThat(written(answers)).containsExactlyInAnyOrderEntriesOf(expected);
    }

    @Test
    void anAnswerWithNoDecompositionIsLeftOutAndDoesNotCount() throws IOException {
        assertThat(written(SampleAnswers.empty("early"), SampleAnswers.plain("march"), SampleAnswers.empty("late")))
                .containsExactlyInAnyOrderEntriesOf(PLAIN);
        assertThat(written(SampleAnswers.empty("early"))).isEmpty();
    }

    @Test
    void labelsOfAnyScriptComeBackWhole() throws IOException {
        Answer answer = SampleAnswers.plain("march");
        answer.getFactors().get(1).setLabels(List.of("东四", "Neukölln", "𠮷野"));
        assertThat(written(answer)).containsEntry("labels_1", array("<U8", List.of(3), "东四", "Neukölln", "𠮷野"));
    }

    @Test
    void aTimeFactorThatWasLeftOutHasNoRows() throws IOException {
        Answer answer = SampleAnswers.plain("march");
        answer.getFactors().get(0).setShape(List.of(0, 1));
        answer.getFactors().get(0).setValues(ByteBuffer.allocate(0));
        assertThat(written(answer))
                .containsEntry("factor_0", array("<f4", List.of(0, 1)))
                .containsEntry("labels_0", array("<U1", List.of(0)));
    }

    @Test
    void aHeaderOfAnyLengthKeepsTheValuesAligned() {
        // Each mode adds three characters, so these meet every remainder of 64 and lengths above one byte.
        for (int modes = 1; modes <= 80; modes++) {
            List<Integer> shape = Collections.nCopies(modes, 0);
            assertThat(NpyArray.read(NpzWriter.header("<f4", shape))).isEqualTo(array("<f4", shape));
        }
    }
}
