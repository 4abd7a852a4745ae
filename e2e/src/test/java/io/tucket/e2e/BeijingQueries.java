package io.tucket.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.avro.Query;
import io.tucket.formats.json.Json;
import java.util.List;
import java.util.stream.Stream;

/** What {@link BeijingIT} asks. {@link BeijingQueriesTest} fails until a new field or kind of query is used here. */
final class BeijingQueries {
    static final long SLICES = 35_064;

    /** Each is answered at once. Those named explorer are what the explorer asks when it opens. */
    static final List<Query> IMMEDIATE = parse("""
            {"id": "march-2014", "network": "beijing", "from": "2014-03-01", "to": "2014-04-01"}
            {"id": "march-2015", "network": "beijing", "from": "2015-03-01", "to": "2015-04-01", "clusters": 3, "scores": true}
            {"id": "february-2017", "network": "beijing", "from": "2017-02-01", "to": "2017-03-01", "ranks": [4, 3, 2]}
            {"id": "tolerance", "network": "beijing", "fromIndex": 1000, "toIndex": 9000, "tolerance": 0.5, "timeFactor": false}
            {"id": "compare-times", "network": "beijing", "last": 744, "clusters": 3, "compareTo": {"from": "2016-01-01", "to": "2016-02-01"}}
            {"id": "compare-indices", "network": "beijing", "last": 744, "compareTo": {"fromIndex": 100, "toIndex": 844}}
            {"id": "compare-last", "network": "beijing", "toIndex": 744, "compareTo": {"last": 168}}
            {"id": "reconstruct", "network": "beijing", "last": 48, "reconstruct": {"station": ["Dongsi"], "feature": ["O3", "CO"]}}
            {"id": "readings", "network": "beijing", "kind": "readings", "from": "2015-01-01", "to": "2015-04-01"}
            {"id": "both-sides", "network": "beijing", "kind": "readings", "last": 744, "bothSides": true, "select": {"station": ["Dongsi"]}}
            {"id": "alerts", "network": "beijing", "kind": "alerts"}
            {"id": "marches", "months": [3], "weekdays": ["sat", "sun"], "hours": [7, 8], "center": true, "clusters": "auto", "cp": 2}
            {"id": "union", "network": "beijing", "select": {"feature": ["PM2.5", "PM10", "O3"]}, "clusters": 2, "clusterMode": "feature", \
                "ranges": [{"from": "2014-03-01", "to": "2014-03-08"}, {"fromIndex": 100, "toIndex": 200}, {"last": 24}]}
            {"id": "exact", "network": "beijing", "ranges": [{"last": "7d"}], "exact": true, "compareTo": {"last": "30d"}}
            {"id": "periods", "network": "beijing", "last": "3mo", "each": "1mo", "clusters": 3}
            {"id": "pattern", "network": "bei*", "last": 168, "clusters": 2}
            {"id": "explorer-networks", "network": "*", "kind": "status"}
            {"id": "explorer-status", "network": "beijing", "kind": "status"}
            {"id": "explorer-timeline", "network": "beijing", "kind": "timeline", "points": 600, "wait": "0s"}
            {"id": "explorer", "network": "beijing", "last": 720, "clusters": 3, "cp": 3, "scores": true, "wait": "0s"}
            """);

    /** Asked before its data is sent. */
    static final Query WAITING = parse("""
            {"id": "waiting", "network": "beijing", "fromIndex": 20000, "toIndex": 20500, "wait": "1h", "clusters": 3}
            """).get(0);

    /** Asked before the data, so that they answer after each of its four years. */
    static final List<Query> STANDING = parse("""
            {"id": "yearly", "network": "beijing", "last": 168, "every": 8766, "lease": "1h", "clusters": 3}
            {"id": "yearly-pattern", "network": "bei*", "kind": "timeline", "last": 168, "every": 8766, "points": 7}
            """);

    /** Asked before the data too. Its answers together hold each alert once. */
    static final Query WATCH = parse("""
            {"id": "watch", "network": "bei*", "kind": "alerts", "every": 4383}
            """).get(0);

    static final List<Query> CANCELS = parse("""
            {"id": "yearly", "network": "beijing", "kind": "cancel"}
            {"id": "yearly-pattern", "network": "bei*", "kind": "cancel"}
            {"id": "watch", "network": "bei*", "kind": "cancel"}
            """);

    /** Nobody renews or cancels it. */
    static final Query ABANDONED = parse("""
            {"id": "abandoned", "network": "beijing", "last": 24, "every": 1, "lease": "2s", "skip": true}
            """).get(0);

    private BeijingQueries() {}

    static List<Query> all() {
        return Stream.of(IMMEDIATE, List.of(WAITING, WATCH, ABANDONED), STANDING, CANCELS)
                .flatMap(List::stream)
                .toList();
    }

    private static List<Query> parse(String lines) {
        return lines.lines()
                .map(line -> Json.read(line.getBytes(UTF_8), new Query()))
                .toList();
    }
}
