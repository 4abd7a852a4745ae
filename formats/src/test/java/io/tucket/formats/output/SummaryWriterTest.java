package io.tucket.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Comparison;
import io.tucket.avro.ModeComparison;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SummaryWriterTest {
    /** The lines below the table of one answer. */
    private static List<String> findings(Answer answer) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SampleAnswers.write(new SummaryWriter(out), answer);
        return out.toString(UTF_8)
                .lines()
                .skip(4)
                .map(line -> line.substring(2))
                .toList();
    }

    @Test
    void findingsHaveNumbersAndNameOnlyWhatStandsOut() throws IOException {
        Answer answer = SampleAnswers.withSilentStation("x");
        answer.setWarnings(List.of("b has\u001b[2J no data"));
        answer.setComparison(new Comparison(
                null,
                null,
                0L,
                2L,
                0.5,
                List.of(new ModeComparison("station", List.of(1.0), List.of(0.1, 0.1, 0.4), List.of(2, 0, 1))),
                null));
        assertThat(findings(answer))
                .containsExactly(
                        "warning: b has [2J no data",
                        "cluster 0: a",
                        "cluster 1: c",
                        "no data: b",
                        "worst fit in station: nothing stands out (median 2.50, largest 3.50 at c)",
                        "most leverage in station: nothing stands out (median 0.0200, largest 0.0300 at c)",
                        "worst sensors: c / 1 (8.00, 11x median)",
                        "moved most in station: c by 69%, a by 17%, b by 17% of a typical row",
                        "angles in station: 1.0 degrees");
    }

    @Test
    void newerFindingsSayHowSureTheyAreAndLeaveOutWhatTheRanksForce() throws IOException {
        assertThat(findings(SampleAnswers.withAllFindings("x")))
                .containsSubsequence(
                        "slices: 7..8, 11..12",
                        "centered; mean by feature: =PM (20), NO2 (31)",
                        "cluster 0: a, b",
                        "firmness: 0.27 on average; loose: b (0.05)",
                        "moved most in station: c by 69%, a by 17% of a typical row",
                        "angles in station: 12.5 degrees",
                        "changed cluster: b left 1 and joined 0",
                        "nothing moved in feature",
                        "CP error: 0.125",
                        "CP component 1: weight 90; largely cancels 2, so do not read it alone",
                        "  time: 11 (0.90)",
                        "  station: c (-0.70), a (0.50), b (0.20)")
                .anyMatch(line -> line.startsWith("most leverage in station"))
                .noneMatch(line -> line.matches("(most leverage|angles) in feature.*"));
    }

    @Test
    void theFindingsOfAQueryWithNoIdHaveATitle() throws IOException {
        Answer answer = SampleAnswers.plain("");
        answer.setFinal$(true);
        answer.setWarnings(List.of("b has no data"));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SampleAnswers.write(new SummaryWriter(out), answer);
        assertThat(out.toString(UTF_8).lines()).containsSequence("answer:", "  warning: b has no data");
    }

    @Test
    void aSingleClusterHasNoFirmness() throws IOException {
        Answer answer = SampleAnswers.plain("x");
        answer.getFactors().get(1).setClusters(List.of(0, 0, 0));
        answer.getFactors().get(1).setFirmness(List.of(0.0, 0.0, 0.0));
        assertThat(findings(answer)).containsExactly("cluster 0: a, b, c");
    }

    @Test
    void smallMovesAreNotCalledNoMovement() throws IOException {
        Answer answer = SampleAnswers.withAllFindings("x");
        answer.getComparison().getModes().get(1).setMovement(List.of(0.05, 0.1));
        assertThat(findings(answer))
                .contains("moved most in feature: nothing stands out (at most NO2 by 14% of a typical row)");
    }

    @Test
    void theClustersOfPeriodsAreOneTableWithItsLongerSideDownThePage() throws IOException {
        Answer[] periods = SampleAnswers.periods();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SampleAnswers.write(new SummaryWriter(out), periods);
        SampleAnswers.write(new SummaryWriter(out), periods[0]);
        assertThat(out.toString(UTF_8))
                .doesNotContain("cluster 0")
                .contains("""
                all, city, clusters by period:
                  period      a  b   c
                  2026-01-01  0  0   1
                  2026-01-02  -  -   -
                  2026-01-03  0  1?  1
                  changes     0  1   0
                  ? sits loosely""")
                .endsWith("""
                  station  2026-01-01  changes
                  a        0           0
                  b        0           0
                  c        1           0
                """);
    }

    /** The residual of a row of n cells of noise is the root of a mean of n squares. */
    @Test
    void noiseRarelyStandsOut() {
        Random random = new Random(3);
        for (int[] shape : new int[][] {{744, 3}, {744, 24}, {12, 500}}) {
            long named = IntStream.range(0, 20)
                    .mapToObj(_trial -> DoubleStream.generate(
                                    () -> Math.sqrt(DoubleStream.generate(random::nextGaussian)
                                            .limit(shape[1])
                                            .map(cell -> cell * cell)
                                            .average()
                                            .orElseThrow()))
                            .limit(shape[0])
                            .toArray())
                    .map(residuals -> Standouts.ofLengths(residuals, 0).describe(String::valueOf))
                    .filter(text -> !text.startsWith("nothing stands out"))
                    .count();
            assertThat(named).isLessThanOrEqualTo(1);
        }
    }

    @Test
    void roundingDoesNotStandOut() throws IOException {
        Answer answer = SampleAnswers.scored("x");
        answer.getFactors().get(1).setResiduals(List.of(1e-8, 1e-8, 9e-7));
        assertThat(findings(answer)).anyMatch(line -> line.startsWith("worst fit in station: nothing stands out"));
    }

    @Test
    void alertsAreATable() throws IOException {
        Answer answer = SampleAnswers.alerts("x");
        assertThat(findings(answer))
                .containsExactly(
                        "type    sensor     from  to       reading  expected  score",
                        "spike   =a / PM10  T3    T4       500      65.12     2.5",
                        "silent  b / NO2    T5    ongoing  -        -7        1.0");
        answer.setAlerts(List.of());
        assertThat(findings(answer)).containsExactly("no alerts");
    }

    @Test
    void followedAlertsAreWrittenAtOnceUnderOneHeader() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        AnswerWriter writer = TerminalTables.alertsAtOnce(out);
        writer.write(SampleAnswers.alerts("x"));
        assertThat(out.toString(UTF_8).lines()).hasSize(3);
        Answer later = SampleAnswers.alerts("x");
        later.setAlerts(later.getAlerts().subList(0, 1));
        writer.write(later);
        assertThat(out.toString(UTF_8).lines())
                .hasSize(4)
                .endsWith("city     spike   =a / PM10  T3    T4       500      65.12     2.5");
    }

    @Test
    void readingsAreATableWithTheirFillsMarked() throws IOException {
        assertThat(findings(SampleAnswers.readings("x", 0)))
                .containsExactly(
                        "time  station  PM10    NO2",
                        "T0    =a       31.5    -2",
                        "T0    b        28.12*  -",
                        "* filled");
    }
}
