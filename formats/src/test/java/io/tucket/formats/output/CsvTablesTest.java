package io.tucket.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Scaling;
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

    /** The table without the columns of the answers' summaries, which come last. */
    private static List<String> together(Answer... answers) throws IOException {
        List<String> lines = withSummaries(answers);
        int summaries = lines.get(0).split(",answer_", -1).length - 1;
        return lines.stream()
                .map(line -> line.replaceFirst("(,[^,]*){" + summaries + "}$", ""))
                .toList();
    }

    private static List<String> withSummaries(Answer... answers) throws IOException {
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
    void aPlainAnswersErrorAndScalingAddColumnsToTheTableAndNoRow() throws IOException {
        Answer answer = SampleAnswers.plain("x");
        answer.setScaling(new Scaling(List.of(10.0), List.of(0.5), null));
        assertThat(withSummaries(answer))
                .hasSize(8)
                .startsWith(
                        "id,network,mode,label,component_1,component_2,offset,scale,answer_status,answer_from_index,"
                                + "answer_to_index,answer_relative_error,answer_final,answer_approximate_ends",
                        "x,city,time,7,0.6,,,,OK,7,9,0.0625,true,false",
                        "x,city,time,8,0.8,,,,,,,,,")
                .endsWith("x,city,feature,1,0.125,0.375,10.0,0.5,,,,,,");
        SampleAnswers.write(CsvTables.inFolder(folder), answer);
        assertThat(lines("x/scaling.csv")).containsExactly("feature,offset,scale", "0,10.0,0.5", "1,10.0,0.5");
        assertThat(lines("x/2-feature.csv")).startsWith("feature,component_1,component_2");
    }

    @Test
    void eachFindingHasItsLabelledTable() throws IOException {
        SampleAnswers.write(CsvTables.inFolder(folder), SampleAnswers.withAllFindings("x"));
        assertThat(lines("x/reconstruction.csv"))
                .containsExactly(
                        "time,station,feature,value",
                        "7,c,'=PM,17.1",
                        "7,c,NO2,18.2",
                        "11,c,'=PM,19.3",
                        "11,c,NO2,-20.4");
        assertThat(lines("x/means.csv")).startsWith("station,feature,mean", "a,'=PM,10.0", "a,NO2,21.0", "b,'=PM,");
        assertThat(lines("x/scaling.csv"))
                .startsWith("station,feature,offset,scale")
                .endsWith("c,NO2,6.0,6.5");
        assertThat(lines("x/comparison-1-station.csv"))
                .containsExactly(
                        "station,movement,moved_most,other_cluster,other_firmness",
                        "a,0.1,2,0,0.0",
                        "b,0.09,,1,0.5",
                        "c,0.4,1,1,0.625");
        assertThat(lines("x/angles.csv"))
                .startsWith("compared_mode,angle,forced", "station,0.0,true", "station,12.5,false");
        assertThat(lines("x/moves.csv"))
                .startsWith("compared_mode,row,label,movement,size,left,joined", "station,2,c,0.4,0.69,,")
                .endsWith("station,1,b,0.09,0.16,1,0");
        assertThat(lines("x/cp.csv")).containsExactly("component,weight,cancels", "1,90.0,2", "2,80.0,1");
        assertThat(lines("x/cp-2-feature.csv")).containsExactly("feature,cp_1,cp_2", "'=PM,0.8,0.8", "NO2,0.4,-0.8");
    }

    @Test
    void periodsHaveAnIndexOrAColumn() throws IOException {
        SampleAnswers.write(CsvTables.inFolder(folder), SampleAnswers.periods());
        assertThat(lines("periods.csv"))
                .extracting(line -> line.replaceFirst("(([^,]*,){5}).*", "$1"))
                .containsExactly(
                        "folder,id,network,status,from,",
                        "all,all,city,OK,2026-01-01T00:00:00Z,",
                        "all-2,all,city,EMPTY,2026-01-02T00:00:00Z,",
                        "all-3,all,city,OK,2026-01-03T00:00:00Z,");
        assertThat(together(SampleAnswers.periods()))
                .startsWith("id,network,mode,label,component_1,component_2,cluster,firmness,sequence,period")
                .contains("all,city,station,b,0.3,-0.4,1,0.05,2,2026-01-03T00:00:00Z");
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
