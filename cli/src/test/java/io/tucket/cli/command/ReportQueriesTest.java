package io.tucket.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Definition;
import io.tucket.avro.Query;
import io.tucket.protocol.Records;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ReportQueriesTest {
    private static final List<Definition> NETWORKS = List.of(
            Records.definition("town", 12, 2), Records.definition("pair", 2, 6), Records.definition("tower", 5, 1));

    private static List<String> asked(String network, Consumer<Query> change) {
        Query query = Records.query("q", network);
        change.accept(query);
        List<Query> queries = ReportQueries.of(List.of(query), NETWORKS);
        assertThat(queries).allMatch(Query::getScores);
        return queries.stream()
                .map(each -> each.getNetwork() + " " + each.getClusters())
                .toList();
    }

    @Test
    void aReportAsksForNoMoreClustersThanThereAreRows() {
        assertThat(asked("town", _query -> {})).containsExactly("town 3");
        assertThat(asked("pair", _query -> {})).containsExactly("pair 2");
        assertThat(asked("town", query -> query.setClusterMode("mode2"))).containsExactly("town 2");
        assertThat(asked("town", query -> query.setSelect(Map.of("mode1", List.of("7")))))
                .containsExactly("town 1");
        assertThat(asked("town", query -> {
                    query.setClusterMode("time");
                    query.setLast(2L);
                }))
                .containsExactly("town 2");
    }

    @Test
    void aPatternIsSplitOnlyIfItsNetworksDiffer() {
        assertThat(asked("tow*", _query -> {})).containsExactly("tow* 3");
        assertThat(asked("*", _query -> {})).containsExactly("pair 2", "tower 3", "town 3");
    }

    @Test
    void theUsersOwnChoiceStays() {
        assertThat(asked("pair", query -> query.setClusters(5))).containsExactly("pair 5");
        assertThat(asked("pair", query -> query.setAutoClusters(true))).containsExactly("pair null");
    }
}
