package io.tucket.cli;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.wire.PendingQuery;
import io.tucket.wire.QueryClient;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecordBase;

/** Asks many queries at once, and writes their answers in the queries' order. */
final class Asking {
    private static final int IN_FLIGHT = 32;

    private Asking() {}

    /** @param queries each a query, or the answer that stands for an unreadable one */
    static void inOrder(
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

    static List<SpecificRecordBase> once(List<SpecificRecordBase> queries) {
        return queries.stream()
                .map(each -> each instanceof Query query ? QueryFlags.once(query) : each)
                .toList();
    }
}
