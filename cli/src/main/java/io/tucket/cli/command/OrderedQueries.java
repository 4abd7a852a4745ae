package io.tucket.cli.command;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.cli.output.Results;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.Records;
import io.tucket.protocol.client.PendingQuery;
import io.tucket.protocol.client.QueryClient;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecordBase;

/** Asks many queries at once, and writes their answers in the queries' order. */
final class OrderedQueries {
    private static final int IN_FLIGHT = 32;

    private OrderedQueries() {}

    /** @param queries the queries, with an INVALID answer in place of each that could not be read */
    static void ask(
            QueryClient client,
            List<SpecificRecordBase> queries,
            Function<CompletableFuture<List<Answer>>, List<Answer>> await,
            Results results)
            throws IOException {
        Queue<CompletableFuture<List<Answer>>> pending = new ArrayDeque<>();
        for (Iterator<SpecificRecordBase> rest = queries.iterator(); rest.hasNext() || !pending.isEmpty(); ) {
            if (rest.hasNext() && pending.size() < IN_FLIGHT) {
                SpecificRecordBase next = rest.next();
                pending.add(
                        next instanceof Query query
                                ? new PendingQuery(client::ask, query).answers()
                                : CompletableFuture.completedFuture(List.of((Answer) next)));
            } else {
                for (Answer answer : await.apply(pending.remove())) {
                    results.write(answer);
                }
            }
        }
    }

    /**
     * Removes the queries' waits and repeats. When the data is complete, there is nothing to wait for, and a standing
     * query needs only one answer.
     */
    static List<SpecificRecordBase> once(List<SpecificRecordBase> queries) {
        return queries.stream()
                .map(each -> each instanceof Query query ? once(query) : each)
                .toList();
    }

    private static Query once(Query query) {
        Query plain = Records.copy(query);
        if (QueryRules.refusal(query).isEmpty()) {
            plain.setWait("0s");
            plain.setEvery(null);
            plain.setLease(null);
            plain.setSkip(false);
        }
        return plain;
    }
}
