package io.tucket.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tucket.core.Alert;
import io.tucket.core.Samples;
import io.tucket.core.Tracker;
import io.tucket.core.TreeOptions;
import io.tucket.core.TuckerTree;
import io.tucket.core.analysis.Clusters;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.NpyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tracker on the real data in the folder that -Dtucket.data names. */
class RealGapsIT {
    private static final int[] BEIJING = {12, 6};
    private static final int DONGSI = 3;
    private static final int HOURS = 35_064;
    private static final int MARCH_2015 = 730 * 24;

    private static List<float[]> beijing;

    /** A fifth of the stations are silent for the last three weeks of 1,244 slices. */
    @ParameterizedTest
    @CsvSource({"beijing_4096x12x11, 0.55", "taxi_od_1464x30x30, 0.45", "air_2048x376x6, 0.85"})
    void silentStationsAreFilledFromTheOthers(String name, double mostError) throws IOException {
        Path file = Path.of(System.getProperty("tucket.data", ""), name + ".npy");
        assumeTrue(Files.exists(file), "-Dtucket.data names no folder of real data");
        NpyFile array = NpyFile.open(new InputFile(name, file, InputFile.Kind.NPY));
        Tracker tracker = new Tracker(array.shape());
        double errors = 0;
        double sizes = 0;
        for (int index = 0; index < 1_244; index++) {
            float[] truth = array.slice(index);
            int[] hidden = IntStream.range(0, index < 740 ? 0 : truth.length)
                    .filter(cell -> cell / array.shape()[1] % 5 == 2)
                    .toArray();
            float[] given = truth.clone();
            Arrays.stream(hidden).forEach(cell -> given[cell] = Float.NaN);
            float[] filled = tracker.add(given);
            for (int cell : hidden) {
                errors += Math.pow(filled[cell] - truth[cell], 2);
                sizes += Math.pow(truth[cell], 2);
            }
        }
        assertThat(Math.sqrt(errors / sizes)).isLessThan(mostError);
    }

    /** The six pollutants up to the end of March 2015, each standardised over all four years, as in the tutorial. */
    private static synchronized List<float[]> beijing() throws IOException {
        if (beijing == null) {
            List<float[]> slices =
                    LongStream.range(0, HOURS).mapToObj(_hour -> new float[72]).toList();
            List<Path> files = Program.beijing().stream().sorted().toList();
            for (int station = 0; station < 12; station++) {
                List<String> lines = Files.readAllLines(files.get(station));
                for (int hour = 0; hour < slices.size(); hour++) {
                    String[] fields = lines.get(hour + 1).replace("NA", "NaN").split(",", -1);
                    for (int feature = 0; feature < 6; feature++) {
                        slices.get(hour)[6 * station + feature] = Float.parseFloat(fields[5 + feature]);
                    }
                }
            }
            IntStream.range(0, 6).forEach(feature -> standardise(slices, feature));
            beijing = slices.subList(0, MARCH_2015 + 744);
        }
        return beijing.stream().map(float[]::clone).toList();
    }

    private static void standardise(List<float[]> slices, int feature) {
        double[] values = slices.stream()
                .flatMapToDouble(slice -> IntStream.range(0, 12).mapToDouble(station -> slice[6 * station + feature]))
                .filter(Double::isFinite)
                .toArray();
        double mean = Arrays.stream(values).average().orElseThrow();
        double deviation = Math.sqrt(Arrays.stream(values)
                .map(value -> Math.pow(value - mean, 2))
                .average()
                .orElseThrow());
        for (float[] slice : slices) {
            for (int cell = feature; cell < slice.length; cell += 6) {
                slice[cell] = (float) ((slice[cell] - mean) / deviation);
            }
        }
    }

    @Test
    void marchKeepsItsClustersWithDongsiHiddenForThreeWeeks() throws IOException {
        List<float[]> slices = beijing();
        slices.subList(MARCH_2015 + 120, MARCH_2015 + 624)
                .forEach(slice -> Arrays.fill(slice, 6 * DONGSI, 6 * DONGSI + 6, Float.NaN));
        List<float[]> filled = slices.stream().map(new Tracker(BEIJING)::add).toList();
        try (TuckerTree tree = Samples.tree(
                filled.subList(MARCH_2015, filled.size()),
                BEIJING,
                TreeOptions.defaults().withRanks(10, 5, 4))) {
            // Changping with Dingling, Huairou with Shunyi, and the eight stations of the city.
            assertThat(Clusters.of(tree.query(0, 744), 3)).containsExactly(0, 1, 1, 0, 0, 0, 2, 0, 2, 0, 0, 0);
        }
    }

    @Test
    void plantedSpikesAreFoundAmongUnderOneOtherAlertADay() throws IOException {
        List<float[]> slices = beijing();
        Random random = new Random(1);
        Tracker tracker = new Tracker(BEIJING);
        List<Alert> others = new ArrayList<>();
        int planted = 0;
        int found = 0;
        for (int hour = 0; hour < slices.size(); hour++) {
            int cell = hour % 300 == 299 ? random.nextInt(72) : -1;
            if (cell >= 0) {
                slices.get(hour)[cell] += 6;
                planted += Float.isNaN(slices.get(hour)[cell]) ? 0 : 1;
            }
            tracker.add(slices.get(hour));
            for (Alert alert : tracker.raised()) {
                if (alert.cell() == cell && alert.type() == Alert.Type.SPIKE) {
                    found++;
                } else if (alert.type() != Alert.Type.SILENT) {
                    others.add(alert);
                }
            }
        }
        assertThat(found).isGreaterThanOrEqualTo(planted * 5 / 6);
        assertThat(others.size()).isLessThan(slices.size() / 24);
    }
}
