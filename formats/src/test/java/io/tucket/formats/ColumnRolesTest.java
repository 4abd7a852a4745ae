package io.tucket.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which columns are readings, which are labels, and which are neither. */
class ColumnRolesTest {
    private static final int HOURS = 12;

    @TempDir
    Path folder;

    /** Two sites with a reading {@code x}, and further cells from the hour and the site. */
    private static String table(String names, BiFunction<Integer, Integer, Object> cells) {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("time,site,x," + names + "\n");
        for (int row = 0; row < 2 * HOURS; row++) {
            text.append("%s,s%d,%d.5,%s\n"
                    .formatted(
                            Instant.ofEpochSecond(3_600L * (row / 2)),
                            row % 2,
                            random.nextInt(90),
                            cells.apply(row / 2, row % 2)));
        }
        return text.toString();
    }

    private static int noise(int hour, int site) {
        return (hour * hour * 7 + site * 13) % 31;
    }

    private Read withColumn(String name, BiFunction<Integer, Integer, Object> cells, String... flags)
            throws IOException {
        return Read.of(
                folder,
                table("y," + name, (hour, site) -> noise(hour + 5, site) + "," + cells.apply(hour, site)),
                flags);
    }

    @Test
    void codesAndCountersGoByTheirBehaviour() throws IOException {
        for (Read read : List.of(
                withColumn("높이", (hour, site) -> 45.5 + site),
                withColumn("k", (hour, site) -> 2 * hour + site),
                withColumn("k", (hour, site) -> 500 * site + hour),
                withColumn("k", (hour, site) -> (2 * hour + site) * 7 % 24),
                withColumn("uptime", (hour, site) -> 3_600 * hour),
                withColumn("k", (hour, site) -> 4410))) {
            assertThat(read.labels().get(1)).containsExactly("x", "y");
            assertThat(read.messages()).contains("is left out, since it", "add it to --values");
        }
    }

    @Test
    void whatIsNamedAndBehavesAsNoReadingGoesQuietly() throws IOException {
        for (Read read : List.of(
                withColumn("Elevation (m)", (hour, site) -> 45),
                withColumn("측정망코드", (hour, site) -> 7),
                withColumn("Latitude (y)", (hour, site) -> 43.5),
                withColumn("hour", (hour, site) -> hour),
                withColumn("QC", (hour, site) -> 1),
                withColumn("RECORD", (hour, site) -> 9 * hour + site))) {
            assertThat(read.labels().get(1)).containsExactly("x", "y");
            assertThat(read.messages()).doesNotContain("warning");
        }
    }

    @Test
    void readingsStayHoweverTheyLook() throws IOException {
        for (Read read : List.of(
                withColumn("k", (hour, site) -> 0),
                withColumn("rain", (hour, site) -> site),
                withColumn("UV index", (hour, site) -> hour % 3),
                withColumn("particle number", (hour, site) -> noise(hour, site) + 0.25),
                withColumn("k", (hour, site) -> "$" + noise(hour, site)),
                withColumn("altitude", ColumnRolesTest::noise),
                withColumn("k", (hour, site) -> "%05d".formatted(noise(hour, site))),
                withColumn("k", (hour, site) -> hour % 3 == 0 ? "<0.5" : noise(hour, site)),
                withColumn("k", (hour, site) -> hour == 0 ? site + 2 : "MM", "missing=k=MM"))) {
            assertThat(read.labels().get(0)).containsExactly("s0", "s1");
            assertThat(read.labels().get(1)).hasSize(3);
        }
    }

    @Test
    void leavingOutWhatMayBeReadingsIsAWarning() throws IOException {
        assertThat(withColumn("k", (hour, site) -> hour == 0 ? site + 2 : "MM").messages())
                .contains("warning: 'k' is left out", "such as 'MM'", "--missing");
        assertThat(withColumn("k", (hour, site) -> "NA").messages()).contains("'k' is left out, since it has no value");
        assertThat(withColumn("k", (hour, site) -> "").messages()).contains("'k' is left out, since it has no value");
        assertThat(withColumn("bee number", ColumnRolesTest::noise).messages()).contains("named like an id");
        assertThat(withColumn("value", ColumnRolesTest::noise).messages()).contains("'x', 'y' are left out");
    }

    @Test
    void aCodeStaysOutOfALaterFileThatCannotShowIt() throws IOException {
        Read first = withColumn("k", (hour, site) -> 70 + site, "grow");
        Read later = first.then(folder, "time,site,x,y,k\n1970-01-02,s0,1,2,70\n");
        assertThat(later.labels().get(1)).containsExactly("x", "y");
        assertThat(later.messages()).doesNotContain("warning");
    }

    @Test
    void numbersThatComeAgainAtEachTimeAreLabels() throws IOException {
        String text = table("estacion", (hour, site) -> 11 + site)
                .replace("site,", "net,")
                .replaceAll(",s\\d,", ",a,");
        assertThat(Read.of(folder, text).messages()).contains("--by estacion --values x");
    }

    @Test
    void rowsThatDifferInAnUnusedIdAreNotAveragedSilently() throws IOException {
        String text = table("y,POC", (hour, site) -> noise(hour, site) + ",1") + "1970-01-01T03:00:00Z,s1,1,2,2\n";
        assertThat(Read.of(folder, text).messages())
                .contains("warning: rows with the same time", "line 26", "--by site,POC", "--where POC=1");
        assertThat(Read.of(folder, text, "where=POC=1").messages()).doesNotContain("averaged");
        assertThat(Read.of(folder, text, "by=site,POC").messages()).doesNotContain("averaged");
    }

    @Test
    void aDailyMeanAmongHoursIsNotAveragedSilently() throws IOException {
        assertThat(Read.of(folder, "time,a,b\n2022-05-16 00:00,1,2\n2022-05-16 01:00,3,4\n2022-05-16,2,3\n")
                        .messages())
                .contains("warning: rows with the same time", "line 2 and line 4");
    }

    @Test
    void unitsAreConvertedAndKept() throws IOException {
        Read first =
                Read.of(folder, "time;p;t\n2022-05-16;420 W;17,5°C\n2022-05-17;1,25 kW;18 °C\n2022-05-18;3 W;70 °F\n");
        assertThat(first.rows())
                .containsExactly(
                        "2022-05-16T00:00:00Z [] [420.0, 17.5]",
                        "2022-05-17T00:00:00Z [] [1250.0, 18.0]",
                        "2022-05-18T00:00:00Z [] [3.0, NaN]");
        assertThat(first.messages()).contains("'70 °F' is not a number of '°C'");
        assertThat(first.then(folder, "time;p;t\n2022-05-19;2 kW;19\n").rows().get(0))
                .endsWith("[2000.0, 19.0]");
    }

    @Test
    void eachFeatureOfALongTableHasItsUnit() throws IOException {
        assertThat(Read.of(folder, "time,parameter,value\n2022-05-16,o3,12 ppb\n2022-05-16,pm10,30 µg/m³\n")
                        .rows())
                .containsExactly("2022-05-16T00:00:00Z [] [12.0]", "2022-05-16T00:00:00Z [] [30.0]");
    }

    @Test
    void aCommaBeforeAQualityCodeIsNoDecimalMark() throws IOException {
        String text = "time,a,b\n2022-05-16,\"+0090,1\",\"10222,1\"\n2022-05-17,\"+9999,9\",\"10090,1\"\n";
        assertThat(Read.of(folder, text).rows())
                .containsExactly("2022-05-16T00:00:00Z [] [90.0, 10222.0]", "2022-05-17T00:00:00Z [] [NaN, 10090.0]");
        assertThat(Read.of(folder, text, "decimal=,").rows().get(0)).endsWith("[90.1, 10222.1]");
    }

    @Test
    void labelsThatLookAlikeAreOne() throws IOException {
        String text =
                "time,site,a,b\n2022-05-16,Zürich Ost,1,2\n2022-05-16,B,3,4\n2022-05-17,Zu\u0308rich\u00A0Ost\u200B,5,6\u00A0\n";
        Read read = Read.of(folder, text);
        assertThat(read.rows()).endsWith("2022-05-17T00:00:00Z [Zürich Ost] [5.0, 6.0]");
        read.definition().getModes().get(0).setLabels(List.of("B", "Zürich\u00A0Ost"));
        assertThat(read.then(folder, text).rows())
                .hasSize(3)
                .endsWith("2022-05-17T00:00:00Z [Zürich\u00A0Ost] [5.0, 6.0]");
        assertThat(Read.of(folder, text + "2022-05-17,b,1,1\n").messages()).contains("'B' and 'b' differ only in case");
    }
}
