package io.tucket.cli.flags;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.protocol.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class QueryFlagsTest {
    private final List<String> warnings = new ArrayList<>();

    private QueryFlags flags(String line) {
        QueryFlags flags = CommandLine.populateCommand(new QueryFlags(), line.split(" "));
        flags.check(false, warnings::add);
        return flags;
    }

    private List<Query> queries(String line) {
        return flags(line).fromRanges("n", null, false);
    }

    @Test
    void theFlagsOfRelease1SetNoNewField() {
        Query expected = Records.query("3..9", "n", 3, 9);
        expected.setClusters(2);
        expected.setScores(true);
        expected.setTolerance(0.5);
        expected.setCompareTo(new Range(null, null, 0L, 3L, null));
        assertThat(queries("--range 3..9 --clusters 2 --scores --tolerance 0.5 --compare-to 0..3"))
                .containsExactly(expected);
    }

    @Test
    void everyFlagAppliesToEveryRangeAndUnion() {
        List<Query> queries = queries("--range 0..9 --ranges 0..2,2015-03-01.. --select station=a,b --weekdays sat"
                + " --hours 7 --months 3 --each 1mo --center --exact --cp 4 --clusters AUTO --cluster-mode feature");
        assertThat(queries).extracting(Query::getId).containsExactly("0..9", "0..2,2015-03-01..");
        assertThat(queries.get(1).getRanges())
                .containsExactly(new Range(null, null, 0L, 2L, null), new Range("2015-03-01", null, null, null, null));
        assertThat(queries)
                .allSatisfy(query -> assertThat(List.<Object>of(
                                query.getSelect(),
                                query.getWeekdays(),
                                query.getHours(),
                                query.getMonths(),
                                query.getEach(),
                                query.getCenter(),
                                query.getExact(),
                                query.getCp(),
                                query.getAutoClusters(),
                                query.getClusterMode()))
                        .containsExactly(
                                Map.of("station", List.of("a", "b")),
                                List.of("sat"),
                                List.of(7),
                                List.of(3),
                                "1mo",
                                true,
                                true,
                                4,
                                true,
                                "feature"));
    }

    @Test
    void aSpanIncludesBothEndsAndMayWrap() {
        Query query = queries("--weekdays Friday..mon --hours 22..01,7 --hours 7 --months dec..2,jun")
                .get(0);
        assertThat(query.getWeekdays()).containsExactly("mon", "fri", "sat", "sun");
        assertThat(query.getHours()).containsExactly(0, 1, 7, 22, 23);
        assertThat(query.getMonths()).containsExactly(1, 2, 6, 12);
    }

    @Test
    void lastIsACountOrADurationAndServesAlertsToo() {
        assertThat(queries("--last 24")).singleElement().returns(24L, Query::getLast);
        assertThat(queries("--last 30d --alerts --cp 2"))
                .allMatch(query ->
                        query.getLast() == null && query.getLastDuration().equals("30d"))
                .extracting(Query::getKind)
                .containsExactly(QueryKind.DECOMPOSE, QueryKind.ALERTS);
        assertThat(flags("--alerts --last 24").followingAlerts("n").getLast()).isEqualTo(24);
        assertThat(flags("--alerts").followingAlerts("n").getLast()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--select a=b",
                "--weekdays mon",
                "--hours 1",
                "--months 1",
                "--each 5",
                "--center",
                "--exact",
                "--cp 1",
                "--clusters auto"
            })
    void aFlagAloneAsksForTheWholeHistory(String line) {
        assertThat(flags(line).isGiven()).isTrue();
        assertThat(queries(line)).extracting(Query::getId).containsExactly("all");
    }

    @Test
    void aFlagOfRelease1AloneAsksNothingAndGetsAWarning() {
        QueryFlags flags = flags("--clusters 2");
        assertThat(flags.isGiven()).isFalse();
        flags.warnOfNoRange(warnings::add);
        assertThat(warnings).singleElement().asString().contains("--clusters went unused; add --range ..");
    }

    @Test
    void skipMarksOnlyTheStandingQueriesThatMaySkip() {
        List<Query> queries = List.of(
                Records.query("once", "n"), Records.query("live", "n"), Records.query("watch", "n", QueryKind.ALERTS));
        queries.subList(1, 3).forEach(query -> query.setEvery(1L));
        CommandLine.populateCommand(new SkipFlag(), "--skip").applyTo(queries);
        assertThat(queries).extracting(Query::getSkip).containsExactly(false, true, false);
    }

    @Test
    void aFlagOfRelease1BesideAFileOfQueriesGetsAWarning() {
        assertThat(queries("--queries file --clusters 3")).isEmpty();
        assertThat(warnings).singleElement().asString().contains("--clusters cannot change the queries");
    }
}
