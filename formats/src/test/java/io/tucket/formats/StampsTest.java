package io.tucket.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which step a reading lands in, and how a step's readings are averaged. */
class StampsTest {
    private static final String JITTER = at("20:00:10", "20:59:40", "22:00:05", "22:59:58", "23:59:30");

    @TempDir
    Path folder;

    private static String at(String... clocks) {
        return Stream.of(clocks)
                .map(clock -> "2022-05-16 " + clock + ",1,2\n")
                .collect(Collectors.joining("", "time,a,b\n", ""));
    }

    private static List<String> clocks(Read read) {
        return read.rows().stream()
                .map(row -> row.substring(11, row.indexOf('Z')))
                .toList();
    }

    @Test
    void timesCloseToWholeStepsAreRounded() throws IOException {
        Read first = Read.of(folder, JITTER);
        assertThat(clocks(first)).containsExactly("20:00:00", "21:00:00", "22:00:00", "23:00:00", "00:00:00");
        assertThat(clocks(first.then(folder, at("04:59:44")))).containsExactly("05:00:00");
        assertThat(Read.of(folder, JITTER, "step=1d").messages()).contains("2 slices");
        assertThat(clocks(Read.of(folder, JITTER, "stamps=start"))).contains("20:59:40");
    }

    @Test
    void otherTimesStay() throws IOException {
        assertThat(clocks(Read.of(folder, JITTER, "step=1m"))).contains("20:59:40");
        assertThat(clocks(Read.of(folder, at("01:57:03", "01:58:09", "01:59:20", "02:00:31"), "step=1h")))
                .contains("01:59:20");
        assertThat(clocks(Read.of(folder, at("01:56:00", "02:56:00", "03:56:00"))))
                .contains("02:56:00");
    }

    @Test
    void anEndBelongsToThePeriodBeforeIt() throws IOException {
        String text = at("22:00:00", "23:00:00", "24:00:00");
        assertThat(Read.of(folder, text).messages()).contains("give --stamps end");
        assertThat(Read.of(folder, text, "stamps=start").messages()).doesNotContain("warning");
        Read first = Read.of(folder, text, "stamps=end");
        assertThat(first.definition().getStep()).isEqualTo("1h");
        assertThat(first.definition().getStart()).isNull();
        assertThat(clocks(first)).containsExactly("21:59:59.999", "22:59:59.999", "23:59:59.999");
        assertThat(clocks(first.then(folder, at("05:00:00")))).containsExactly("04:59:59.999");
        assertThat(clocks(Read.of(folder, JITTER, "stamps=end"))).startsWith("19:59:59.999", "20:59:59.999");
    }

    @Test
    void directionsAreAveragedOnTheCircle() throws IOException {
        String text = """
                time,ws,wd
                2022-05-16 00:00,1,350
                2022-05-16 00:20,2,10
                2022-05-16 00:40,3,
                2022-05-16 01:00,4,90
                2022-05-16 01:20,5,270
                2022-05-16 02:00,6,360
                """;
        assertThat(Read.of(folder, text, "step=1h").messages()).contains("give --angles wd");
        Read first = Read.of(folder, text, "step=1h", "angles=wd");
        assertThat(first.rows().stream().map(row -> row.substring(row.lastIndexOf('['))))
                .containsExactly("[1.0]", "[2.0]", "[3.0, 0.0]", "[4.0]", "[5.0, NaN]", "[6.0, 360.0]");
        assertThat(first.messages()).doesNotContain("warning");
        assertThat(first.then(folder, text).rows()).isEqualTo(first.rows());
        assertThat(Read.of(folder, text.replace("wd", "\"wd, deg\""), "step=1h", "angles=wd, deg")
                        .rows())
                .isEqualTo(first.rows());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date | 44697 | 2022-05-16T00:00:00Z
            date | 44697.0 | 2022-05-16T00:00:00Z
            date | 44697.0417 | 2022-05-16T01:00:00Z
            date | 44697,333333333299 | 2022-05-16T08:00:00Z
            date | 44697.5001157407 | 2022-05-16T12:00:10Z
            date;time | 44697;07:30 | 2022-05-16T07:30:00Z
            date;time | 44697;0.3125 | 2022-05-16T07:30:00Z
            """)
    void spreadsheetDayNumbers(String names, String cells, String time) throws IOException {
        assertThat(Read.of(folder, names + ";a;b\n" + cells + ";1;45000\n").rows())
                .containsExactly(time + " [] [1.0, 45000.0]");
    }
}
