package io.tucket.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Headers of several rows, and columns that are aligned with spaces. */
class HeadersTest {
    private static final String FEATURES_FIRST = "2022-05-16,1.5,3.5,2.5,4.5\n2022-05-17,5.5,7.5,6.5,8.5\n";
    private static final String SITES_FIRST = "2022-05-16,1.5,2.5,3.5,4.5\n2022-05-17,5.5,6.5,7.5,8.5\n";
    private static final String ONE_SITE = "2022-05-16 01:00,1.5,2.5\n2022-05-16 02:00,3.5,4.5\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Price,x,x,y,y\nTicker,A,B,A,B\nDate,,,,\n" + FEATURES_FIRST,
                "Price,x,x,y,y\nTicker,A,B,A,B\n" + FEATURES_FIRST,
                "Price,x,,y,\nTicker,A,B,A,B\n,,,,\nDate,,,,\n" + FEATURES_FIRST,
                ",x,x,y,y\nsite,A,B,A,B\ntime,,,,\n" + FEATURES_FIRST,
                "Quotes of May\n\nPrice,x,x,y,y\r\nTicker,A,B,A,B\r\nDate,,,,\r\n" + FEATURES_FIRST,
                "Ticker,A,A,B,B\nPrice,x,y,x,y\nDate,,,,\n" + SITES_FIRST,
                "Price,x,x,y,y,Remarks\nTicker,A,B,A,B,\nDate,,,,,\n44697,1.5,3.5,2.5,4.5,ok\n44698,5.5,7.5,6.5,8.5,ok\n",
                "x,x,y,y,Price\nA,B,A,B,Ticker\n,,,,Date\n1.5,3.5,2.5,4.5,2022-05-16\n5.5,7.5,6.5,8.5,2022-05-17\n",
                "when,A,A,B,B\nwhen,x,y,x,y\n" + SITES_FIRST,
                ",A,,B,\ndate,x,y,x,y\n" + SITES_FIRST,
                "date,A,,B,\n,x,y,x,y\n" + SITES_FIRST,
                "Site,A,,B,\nLatitude,51.5,,52.5,\ndate,x,y,x,y\n,ppb,ppb,ppb,ppb\n" + SITES_FIRST,
                """
                Hourly data
                ,A,,,,B,,,
                Date,x,Status,y,Status,x,Status,y,Status

                2022-05-16,1.5,V,2.5,V,3.5,V,4.5,V
                2022-05-17,5.5,V,6.5,V,7.5,V,8.5,V
                """,
                "A,,,B,,\ndate,x,y,date,x,y\n2022-05-16,1.5,2.5,2022-05-16,3.5,4.5\n2022-05-17,5.5,6.5,2022-05-17,7.5,8.5\n"
            })
    void sitesInTheHeaderBecomeLabels(String text) throws IOException {
        Read read = Read.of(folder, text);
        assertThat(read.labels()).as(text).containsExactly(List.of("A", "B"), List.of("x", "y"));
        assertThat(read.rows())
                .containsExactly(
                        "2022-05-16T00:00:00Z [A] [1.5, 2.5]",
                        "2022-05-16T00:00:00Z [B] [3.5, 4.5]",
                        "2022-05-17T00:00:00Z [A] [5.5, 6.5]",
                        "2022-05-17T00:00:00Z [B] [7.5, 8.5]");
        assertThat(read.messages()).contains("0 skipped").doesNotContain("warning");
        Matcher said = Pattern.compile("--features (\\S+) .*--skip-rows (\\d+)").matcher(read.messages());
        assertThat(said.find()).isTrue();
        assertThat(Read.of(folder, text, "features=" + said.group(1), "skip-rows=" + said.group(2))
                        .rows())
                .isEqualTo(read.rows());
    }

    @Test
    void theFlagChoosesTheRowOfFeatures() throws IOException {
        assertThat(Read.of(folder, ",x,x,y,y\n,A,B,A,B\n" + FEATURES_FIRST, "features=row1")
                        .labels())
                .containsExactly(List.of("A", "B"), List.of("x", "y"));
        assertThat(Read.of(folder, ",NO2,NO2,O3,O3\n,101,102,101,102\n" + FEATURES_FIRST)
                        .labels())
                .containsExactly(List.of("101", "102"), List.of("NO2", "O3"));
    }

    @Test
    void aLaterFileMayHaveOneTicker() throws IOException {
        Read first = Read.of(folder, "Price,x,x,y,y\nTicker,A,B,A,B\nDate,,,,\n" + FEATURES_FIRST);
        assertThat(first.then(folder, "Price,x,y\nTicker,B,B\nDate,,\n2022-05-18,1,2\n")
                        .rows())
                .containsExactly("2022-05-18T00:00:00Z [B] [1.0, 2.0]");
    }

    @Test
    void threeRowsMakeThreeModes() throws IOException {
        Read read = Read.of(folder, """
                site,A,,,,B,,,
                level,low,,top,,low,,top,
                time,temp,rh,temp,rh,temp,rh,temp,rh
                2022-05-16,1,2,3,4,5,6,7,8
                2022-05-17,2,3,4,5,6,7,8,9
                """);
        assertThat(read.labels()).containsExactly(List.of("A", "B"), List.of("low", "top"), List.of("temp", "rh"));
        assertThat(read.rows()).contains("2022-05-16T00:00:00Z [B, low] [5.0, 6.0]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,x,y\nUTC,°C,%\n" + ONE_SITE,
                "time,x,y\n,µg/m³,ppb\n" + ONE_SITE,
                "time,x,y\n[-],[m/s],[hPa]\n" + ONE_SITE,
                "TOA5,Mast,CR300,4410\nTIMESTAMP,x,y\nTS,Volts,furlongs\n,Avg,Smp\n" + ONE_SITE,
                "# Gauge 12, raw\ndatetime,x,y\n20d,14n,14n\n" + ONE_SITE,
                "\"time\nof day\",x,y\n" + ONE_SITE,
                "Source,Latitude,Longitude,Time Zone\nModel,40,-100,-6\ntime,x,y\n" + ONE_SITE,
                "latitude,longitude,elevation,offset\n52.5,13.4,38,0\n\ntime,x,y\n" + ONE_SITE,
                "time  x  y\n2022-05-16 01:00  1.5  2.5\n2022-05-16 02:00  3.5  4.5\n",
                "time x y\n2022-05-16 01:00 1.5 2.5\n2022-05-16 02:00 3.5 4.5\n",
                "Station: Quay, North\n\n date       time    x    y\n ---------- ----- ---- ----\n 2022-05-16 01:00  1,5  2,5\n 2022-05-16 02:00  3,5  4,5\n",
                "# YY  MM DD hh mm   x   y\n# yr  mo dy hr mn m/s hPa\n2022  05 16 01 00 1.5 2.5\n2022  05 16 02 00 3.5 4.5\n"
            })
    void rowsOfUnitsAreNoRowsAndNoNames(String text) throws IOException {
        Read read = Read.of(folder, text);
        assertThat(read.labels()).containsExactly(List.of("x", "y"));
        assertThat(read.rows())
                .containsExactly("2022-05-16T01:00:00Z [] [1.5, 2.5]", "2022-05-16T02:00:00Z [] [3.5, 4.5]");
        assertThat(read.messages()).contains("2 read, 2 usable").doesNotContain("warning");
    }

    @Test
    void namesThatLookLikeUnitsStayNames() throws IOException {
        assertThat(Read.of(folder, "Meter,Hall,West\ntime,V,A\n" + ONE_SITE).labels())
                .containsExactly(List.of("V", "A"));
    }

    @Test
    void aFaultyFirstRowIsCounted() throws IOException {
        assertThat(Read.of(folder, "time,x,y\nsoon,oops,oops\n" + ONE_SITE).messages())
                .contains("3 read, 2 usable");
    }

    @Test
    void aBlankInAlignedColumnsIsMissing() throws IOException {
        Read read = Read.of(folder, """
                date        site        no2    o3
                2022-05-16  Fern Hill   1.5   2.5
                2022-05-16  Quay              4.5
                2022-05-17  Fern Hill   5.5
                2022-05-17  Quay        7.5   8.5
                2022-05-18  Fern Hill   5.5   1.5
                2022-05-18  Quay        7.5   3.5
                """);
        assertThat(read.rows())
                .contains("2022-05-16T00:00:00Z [Quay] [NaN, 4.5]", "2022-05-17T00:00:00Z [Fern Hill] [5.5, NaN]");
    }

    @Test
    void aRepeatedNameIsToldApart() throws IOException {
        Read bare = Read.of(folder, "time,temp,temp\n" + ONE_SITE);
        assertThat(bare.labels()).containsExactly(List.of("temp", "temp.1"));
        assertThat(bare.messages()).contains("warning: several columns are named 'temp'");
        assertThat(Read.of(folder, "time,temp,temp\n,min,max\n" + ONE_SITE).labels())
                .containsExactly(List.of("temp min", "temp max"));
        assertThat(Read.of(folder, "time,temp,\n,°C,°F\n" + ONE_SITE).labels())
                .containsExactly(List.of("temp °C", "temp °F"));
    }

    @Test
    void statisticsJoinTheirNamesBesideAnIndexOfTwoColumns() throws IOException {
        String text = ",,x,x\n,,mean,max\ndate,station,,\n2022-05-16,P,1,2\n2022-05-16,Q,3,4\n";
        assertThat(Read.of(folder, text).labels()).containsExactly(List.of("P", "Q"), List.of("x mean", "x max"));
    }

    @Test
    void aTornRowIsNoShortRow() throws IOException {
        Read read = Read.of(folder, "time,x,y,z\n" + ONE_SITE + "2022-05-16 03:00,5");
        assertThat(read.rows()).hasSize(2);
        assertThat(read.messages()).contains("taken to lack 'z'", "1 skipped");
    }
}
