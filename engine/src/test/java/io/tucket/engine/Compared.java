package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.protocol.Records;
import io.tucket.protocol.codec.AvroBytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Compares two engines' networks by all that a user can ask of them. */
final class Compared {
    private Compared() {}

    static void assertSame(Rig actual, Rig expected, String network, String what) {
        NetworkStatus status = expected.status(network);
        assertThat(summary(actual.status(network))).as(what).isEqualTo(summary(status));
        long first = status.getFromIndex();
        long end = status.getToIndex();
        List<Query> queries = new ArrayList<>();
        for (QueryKind kind : List.of(QueryKind.READINGS, QueryKind.ALERTS, QueryKind.TIMELINE)) {
            queries.add(Records.query(kind.name(), network, kind));
        }
        Random random = new Random(end);
        for (int each = 0; each < 8; each++) {
            long from = each == 0 ? first : random.nextLong(first, end);
            Query query = Records.query("range", network, from, each == 0 ? end : random.nextLong(from, end) + 1);
            Query alerts = Records.copy(query);
            alerts.setKind(QueryKind.ALERTS);
            query.setScores(true);
            query.setClusters(2);
            queries.addAll(List.of(query, alerts));
        }
        for (Query query : queries) {
            Answer wanted = expected.ask(query);
            assertThat(wanted.getStatus())
                    .as("%s: %s", what, wanted.getMessage())
                    .isEqualTo(Status.OK);
            assertThat(Arrays.equals(bytes(actual.ask(query)), bytes(wanted)))
                    .as("%s: %s", what, query)
                    .isTrue();
        }
    }

    private static List<Object> summary(NetworkStatus status) {
        return Arrays.asList(
                status.getShape(),
                status.getFrom(),
                status.getTo(),
                status.getFromIndex(),
                status.getToIndex(),
                status.getObservedShare(),
                status.getAlerts(),
                status.getPending(),
                status.getNotPositive(),
                status.getWarnings());
    }

    static byte[] bytes(Answer answer) {
        answer.setStats(null);
        answer.setRevision(null);
        return AvroBytes.encode(answer);
    }
}
