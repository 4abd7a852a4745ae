package io.tucket.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Scaling;
import io.tucket.formats.dataset.ScalingRule;
import io.tucket.formats.dataset.StandardScaling;
import io.tucket.formats.dataset.ValueRules;
import io.tucket.formats.dataset.ValueRules.ValidRange;
import io.tucket.formats.output.NpzWriter;
import io.tucket.protocol.Numbers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What reaches the standard scaling: neither junk nor values outside their valid range, but every real extreme. */
class ScalingTest {
    @TempDir
    Path folder;

    private static List<String> rows(int hours, IntFunction<String> pm10) {
        return IntStream.range(0, hours)
                .mapToObj(hour -> Instant.ofEpochSecond(3_600L * hour) + "," + pm10.apply(hour) + "," + hour % 7)
                .toList();
    }

    private static String table(List<String> rows) {
        return "time,PM10,NO2\n" + String.join("\n", rows);
    }

    /** PM10 from 20 to 119, after these cells. */
    private static List<String> rowsAfter(List<String> first, int hours) {
        return rows(hours, hour -> hour < first.size() ? first.get(hour) : String.valueOf(20 + hour * 37 % 100));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -9999                  | 1  | 6    | -9999
            1e30                   | 1  | 6    | 1.0E30
            -999                   | 30 | 100  | -999
            1e300                  | 60 | 100  | 1.0E300
            4321                   | 12 | 200  | 4321
            -5000.5                | 1  | 3000 | -5000.5
            1e30 -9999 77777 -1e12 | 3  | 200  | -1000000000000,-9999,1.0E30,77777
            """)
    void junkIsScaledAsIfItWereMissing(String values, int repeats, int hours, String named) throws IOException {
        List<String> junk = Collections.nCopies(repeats, List.of(values.split(" "))).stream()
                .flatMap(List::stream)
                .toList();
        Scaling right = Read.of(folder, table(rowsAfter(Collections.nCopies(junk.size(), ""), hours)))
                .definition()
                .getScaling();
        List<String> shuffled = new ArrayList<>(rowsAfter(junk, hours));
        Collections.shuffle(shuffled, new Random(1));

        Read read = Read.of(folder, table(shuffled));
        assertThat(read.definition().getScaling()).isEqualTo(right);
        assertThat(read.messages())
                .contains("'PM10' lies from", "--missing " + named + " or", "left out of the scaling: " + junk.size());
        assertThat(read.rows().get(0)).contains(String.valueOf(Double.parseDouble(junk.get(0))));

        Read cured = Read.of(folder, table(shuffled), "missing=" + named);
        assertThat(cured.definition().getScaling()).isEqualTo(right);
        assertThat(cured.messages()).doesNotContain("warning");
    }

    @Test
    void junkIsLeftOutBeforeAStepIsAveraged() throws IOException {
        Scaling right = Read.of(folder, table(rowsAfter(List.of(""), 48)), "step=1d")
                .definition()
                .getScaling();
        assertThat(Read.of(folder, table(rowsAfter(List.of("-9999"), 48)), "step=1d")
                        .definition()
                        .getScaling())
                .isEqualTo(right);
    }

    @Test
    void realExtremesStay() throws IOException {
        Random random = new Random(2);
        List<IntFunction<Double>> series = List.of(
                hour -> hour == 9 ? 46.4 : hour == 8 ? 0.1 : 0,
                hour -> hour % 50 == 0 ? 8e9 : 0,
                hour -> hour == 3 ? 9_999 : 8_000.0 + hour,
                _hour -> Math.exp(2 * random.nextGaussian()));
        for (IntFunction<Double> each : series) {
            double[] values = IntStream.range(0, 500).mapToDouble(each::apply).toArray();
            double mean = Arrays.stream(values).average().orElseThrow();
            Read read = Read.of(folder, table(rows(values.length, hour -> String.valueOf(values[hour]))));
            assertThat(read.definition().getScaling().getOffset().get(0)).isCloseTo(mean, within(1e-9 * mean));
            assertThat(read.messages()).doesNotContain("warning");
        }
    }

    @Test
    void slicesGetTheScalingOfTheirTable() throws IOException {
        List<String> rows = rowsAfter(List.of("-9999", "", "0.1"), 50);
        Definition read = Read.of(folder, table(rows)).definition();
        List<String> messages = new ArrayList<>();
        Scaling scaling = StandardScaling.ofSlices(
                read,
                ScalingRule.STANDARD,
                out -> rows.forEach(row -> out.accept(Arrays.stream(row.split(","), 1, 3)
                        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                        .toArray())),
                messages::add);
        assertThat(scaling).isEqualTo(read.getScaling());
        assertThat(messages).singleElement().asString().contains("apart from 1 value of -9999");
    }

    @Test
    void littleDataIsWarnedOfWhereTheScalingLivesOn() throws IOException {
        String day = table(rowsAfter(List.of(), 24));
        Read first = Read.of(folder, day, "keep");
        assertThat(first.messages())
                .contains(
                        "warning: this input fixes the scaling of network 'n' from only 24 slices",
                        "168 slices or more",
                        "a scaling in the definition",
                        "savepoint rewrite DIR --output NEW --scale standard");
        assertThat(Read.of(folder, day).messages()).doesNotContain("warning");
        assertThat(first.then(folder, day, "keep").messages()).doesNotContain("warning");
        assertThat(Read.of(folder, table(rowsAfter(Collections.nCopies(20, ""), 168)), "keep")
                        .messages())
                .doesNotContain("warning");
        assertThat(Read.of(folder, table(rowsAfter(Collections.nCopies(160, ""), 168)), "keep")
                        .messages())
                .contains("the scaling of 'PM10' in network 'n' from only 8 slices");
    }

    private Read withRules(byte[] input, List<Definition> known, ValidRange... valid) throws IOException {
        return Read.of(folder, input, known, new ValueRules(null, List.of(valid), null));
    }

    @Test
    void invalidValuesAreCountedAndSentButNotScaled() throws IOException {
        byte[] input = table(rows(4, List.of("-1", "0", "10", "10.5")::get)).getBytes(UTF_8);
        Read read = withRules(input, List.of(), new ValidRange("pm 10", 0.0, 10.0));
        assertThat(read.definition().getValid()).isEqualTo(Map.of("PM10", List.of(0.0, 10.0)));
        assertThat(read.definition().getScaling().getOffset()).containsExactly(5.0, 1.5);
        assertThat(read.messages()).contains("75.0% observed", "values outside their valid range, taken as missing: 2");
        assertThat(read.rows().get(3)).endsWith("[10.5, 3.0]");
        assertThatThrownBy(() -> withRules(input, List.of(), new ValidRange("O3", 0.0, null)))
                .hasMessage("--valid names 'O3', but the features are 'PM10', 'NO2'");
    }

    @Test
    void aMarkForNoDataGetsNoWarningOnceARangeExcludesIt() throws IOException {
        byte[] input = table(rowsAfter(List.of("-9999"), 30)).getBytes(UTF_8);
        assertThat(withRules(input, List.of()).messages()).contains("-9999 occurs once and is taken as a reading");
        assertThat(withRules(input, List.of(), new ValidRange("PM10", 0.0, null))
                        .messages())
                .doesNotContain("warning");
    }

    @Test
    void aSlicesValueIsHeldAgainstRoundedEnds() throws IOException {
        ByteArrayOutputStream npy = new ByteArrayOutputStream();
        npy.write(NpzWriter.header("<f4", List.of(2, 2)));
        npy.write(Numbers.bytes(Numbers.toBytes(new float[] {5, 0.1f, 5, 0.2f})));
        assertThat(withRules(npy.toByteArray(), List.of(), new ValidRange("1", null, 0.1))
                        .messages())
                .contains("valid range, taken as missing: 1");
    }

    @Test
    void theRulesChangeOnlyWhatTheyName() throws IOException {
        byte[] input = table(rowsAfter(List.of(), 4)).getBytes(UTF_8);
        Definition plain = withRules(input, List.of()).definition();
        assertThat(Arrays.asList(plain.getFill(), plain.getValid(), plain.getSensitivity()))
                .containsOnlyNulls();

        Definition known = Definition.newBuilder(plain)
                .setValid(Map.of("NO2", List.of(0.0, 5.0)))
                .setSensitivity(2.0)
                .build();
        Definition merged = Read.of(
                        folder,
                        input,
                        List.of(known),
                        new ValueRules(FillRule.LAST, List.of(new ValidRange("PM10", -3.0, null)), null))
                .definition();
        assertThat(merged.getValid()).isEqualTo(Map.of("NO2", List.of(0.0, 5.0), "PM10", Arrays.asList(-3.0, null)));
        assertThat(merged.getFill()).isEqualTo(FillRule.LAST);
        assertThat(merged.getSensitivity()).isEqualTo(2.0);
        assertThat(withRules(input, List.of(known), new ValidRange("NO2", null, null))
                        .definition()
                        .getValid())
                .isNull();
    }
}
