package io.tucket.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvTablesTest {
    @TempDir
    Path folder;

    private static List<String> together(Answer... answers) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SampleAnswers.write(CsvTables.together(out), answers);
        return out.toString(UTF_8).lines().toList();
    }

    private List<String> lines(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file));
    }

    @Test
    void oneTableHoldsEveryRowAndLeavesEmptyWhatAFactorLacks() throws IOException {
        assertThat(together(SampleAnswers.scored("x"), SampleAnswers.empty("none"), SampleAnswers.plain("y")))
                .containsExactly(
                        "id,network,mode,label,component_1,component_2,cluster,residual,leverage,observed_share",
                        "x,city,time,7,0.6,,,,,",
                        "x,city,time,8,0.8,,,,,",
                        "x,city,station,a,0.1,0.2,0,1.5,0.01,0.91",
                        "x,city,station,b,0.3,-0.4,2,2.5,0.02,0.92",
                        "x,city,station,c,0.5,0.7,1,3.5,0.03,0.93",
                        "x,city,feature,0,0.25,-0.75,,,,",
                        "x,city,feature,1,0.125,0.375,,,,",
                        "y,city,time,7,0.6,,,,,",
                        "y,city,time,8,0.8,,,,,",
                        "y,city,station,a,0.1,0.2,,,,",
                        "y,city,station,b,0.3,-0.4,,,,",
                        "y,city,station,c,0.5,0.7,,,,",
                        "y,city,feature,0,0.25,-0.75,,,,",
                        "y,city,feature,1,0.125,0.375,,,,");
    }

    @Test
    void aFolderHasATableForEachModeAndOneForTheCore() throws IOException {
        SampleAnswers.write(
                CsvTables.inFolder(folder),
                SampleAnswers.scored("x"),
                SampleAnswers.empty("none"),
                SampleAnswers.plain("x"));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("x", "x-2");
        assertThat(lines("x/0-time.csv")).containsExactly("time,component_1", "7,0.6", "8,0.8");
        assertThat(lines("x/1-station.csv"))
                .containsExactly(
                        "station,component_1,component_2,cluster,residual,leverage,observed_share",
                        "a,0.1,0.2,0,1.5,0.01,0.91",
                        "b,0.3,-0.4,2,2.5,0.02,0.92",
                        "c,0.5,0.7,1,3.5,0.03,0.93");
        assertThat(lines("x-2/1-station.csv"))
                .containsExactly("station,component_1,component_2", "a,0.1,0.2", "b,0.3,-0.4", "c,0.5,0.7");
        assertThat(lines("x/2-feature.csv"))
                .containsExactly("feature,component_1,component_2", "0,0.25,-0.75", "1,0.125,0.375");
        assertThat(lines("x/core.csv"))
                .containsExactly(
                        "time,station,feature,value", "1,1,1,40.1", "1,1,2,-3.0", "1,2,1,2.0", "1,2,2,1.0E-300");
    }

    @Test
    void sensorsFollowTheFactorsAndWhatHasNoDataIsEmpty() throws IOException {
        Answer answer = SampleAnswers.withSilentStation("x");
        assertThat(together(answer))
                .contains("x,city,station,b,0.3,-0.4,,,,0.0")
                .endsWith(
                        "x,city,station / feature,b / 1,,,,,,0.0",
                        "x,city,station / feature,c / 0,,,,0.7,,0.25",
                        "x,city,station / feature,c / 1,,,,8.0,,0.875");
        answer.getSensors().setResiduals(null);
        SampleAnswers.write(CsvTables.inFolder(folder), answer);
        assertThat(lines("x/sensors.csv"))
                .containsExactly("station,feature,residual,observed_share", "c,1,8.0,0.875", "a,1,0.75,0.5");
    }

    @Test
    void alertsAndReadingsHaveTablesOfTheirOwn() throws IOException {
        SampleAnswers.write(CsvTables.inFolder(folder), SampleAnswers.alerts("x"), SampleAnswers.readings("y", 0));
        assertThat(lines("x/alerts.csv"))
                .isEqualTo(together(SampleAnswers.alerts("x")))
                .containsExactly(
                        "id,network,type,station,feature,from,to,ongoing,raised,value,expected,score,from_index,to_index,raised_index",
                        "x,city,spike,'=a,PM10,T3,T4,false,T3,500,65.123,2.5,3,4,3",
                        "x,city,silent,b,NO2,T5,T9,true,T8,,-7,1.0,5,9,8");
        assertThat(lines("y/readings.csv"))
                .containsExactly(
                        "time,station,PM10,NO2,PM10_filled,NO2_filled",
                        "T0,'=a,31.5,-2,false,false",
                        "T0,b,28.123,,true,false");
    }

    @Test
    void warningsHaveAColumnOrATableAndAddNoRow() throws IOException {
        Answer answer = SampleAnswers.readings("x", 0);
        answer.getReadings().setLabels(List.of(List.of("a", "b"), List.of("warnings", "NO2")));
        answer.setWarnings(List.of("=a is thin", "a hole"));
        assertThat(together(answer))
                .containsExactly(
                        "id,network,time,station,warnings_,NO2,warnings_filled,NO2_filled,warnings",
                        "x,city,T0,a,31.5,-2,false,false,'=a is thin | a hole",
                        "x,city,T0,b,28.123,,true,false,");
        SampleAnswers.write(CsvTables.inFolder(folder), answer);
        assertThat(lines("x/warnings.csv")).containsExactly("warning", "'=a is thin", "a hole");
    }

    @Test
    void mixedKindsShareOneTable() throws IOException {
        List<String> lines =
                together(SampleAnswers.readings("r", 0), SampleAnswers.plain("d"), SampleAnswers.alerts("a"));
        assertThat(lines.get(0))
                .startsWith("kind,id,network,mode,label,component_1,component_2,"
                        + "time,station,PM10,NO2,PM10_filled,NO2_filled,type,feature,from,");
        assertThat(lines)
                .hasSize(12)
                .contains(
                        "readings,r,city,,,,,T0,b,28.123,,true,false,,,,,,,,,,,,",
                        "decompose,d,city,time,7,0.6,,,,,,,,,,,,,,,,,,,",
                        "alerts,a,city,,,,,,b,,,,,silent,NO2,T5,T9,true,T8,,-7,1.0,5,9,8");
    }

    @Test
    void pagesOfDifferentNetworksFindTheirColumnsByName() throws IOException {
        Answer city = SampleAnswers.readings("x", 0);
        Answer site = SampleAnswers.readings("x", 7);
        site.setNetwork("site");
        site.setModes(List.of("feature"));
        site.getReadings().setTimes(List.of());
        site.getReadings().setLabels(List.of(List.of("NO2", "network", "=c", "d")));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SampleAnswers.write(CsvTables.readingPages(out, List.of(city, site)), city, site);
        assertThat(out.toString(UTF_8).lines())
                .containsExactly(
                        "network,time,station,PM10,NO2,PM10_filled,NO2_filled,"
                                + "index,network_,'=c,d,network_filled,'=c_filled,d_filled",
                        "city,T0,'=a,31.5,-2,false,false,,,,,,,",
                        "city,T0,b,28.123,,true,false,,,,,,,",
                        "site,,,,38.5,,false,7,-2,28.123,,false,true,false");
    }

    @Test
    void textIsQuotedAndKeptFromRunningWhileNegativeNumbersStayNumbers() throws IOException {
        Answer answer = SampleAnswers.plain("@x");
        answer.getFactors().get(1).setLabels(List.of("东四, \"old\"", "-1", "=A1"));
        assertThat(together(answer))
                .containsSequence(
                        "'@x,city,station,\"东四, \"\"old\"\"\",0.1,0.2",
                        "'@x,city,station,'-1,0.3,-0.4",
                        "'@x,city,station,'=A1,0.5,0.7");
    }
}
