package io.tucket.cli.command;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.protocol.Patterns;
import io.tucket.protocol.Records;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Adds to queries the findings that a report draws: scores, and clusters where no flag chose their number. */
final class ReportQueries {
    private static final int CLUSTERS = 3;

    private ReportQueries() {}

    static List<Query> of(List<Query> queries, List<Definition> definitions) {
        return queries.stream()
                .flatMap(query ->
                        query.getKind() == QueryKind.DECOMPOSE ? withFindings(query, definitions) : Stream.of(query))
                .toList();
    }

    /** A pattern is asked network by network if they cannot all have the same number of clusters. */
    private static Stream<Query> withFindings(Query query, List<Definition> definitions) {
        Query scored = Records.copy(query);
        scored.setScores(true);
        if (query.getClusters() != null || query.getAutoClusters()) {
            return Stream.of(scored);
        }
        Map<String, Integer> counts = new TreeMap<>();
        definitions.stream()
                .filter(definition -> Patterns.matches(query.getNetwork(), definition.getNetwork()))
                .forEach(definition -> counts.put(definition.getNetwork(), clusters(query, definition)));
        if (counts.values().stream().distinct().count() <= 1) {
            scored.setClusters(counts.values().stream().findFirst().orElse(CLUSTERS));
            return Stream.of(scored);
        }
        return counts.entrySet().stream().map(count -> {
            Query own = Records.copy(scored);
            own.setNetwork(count.getKey());
            own.setClusters(count.getValue());
            return own;
        });
    }

    private static int clusters(Query query, Definition definition) {
        long rows = definition.getModes().stream()
                .filter(mode -> query.getClusterMode() == null || mode.getName().equals(query.getClusterMode()))
                .findFirst()
                .map(mode -> rows(query, mode))
                .orElseGet(() -> mostSlices(query));
        return (int) Math.max(1, Math.min(CLUSTERS, rows));
    }

    private static long rows(Query query, Mode mode) {
        List<String> chosen =
                query.getSelect() == null ? null : query.getSelect().get(mode.getName());
        return (chosen != null ? chosen : Records.labels(mode)).size();
    }

    /** Only a range by count shows how many slices it has before it is answered. */
    private static long mostSlices(Query query) {
        if (query.getLast() != null) {
            return query.getLast();
        }
        return query.getToIndex() == null
                ? Long.MAX_VALUE
                : query.getToIndex() - (query.getFromIndex() == null ? 0 : query.getFromIndex());
    }
}
