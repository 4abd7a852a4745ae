package io.tucket.state.savepoint;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.engine.query.GatherState;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.MemoryStore;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Patterns;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.client.PendingQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Answers queries from a savepoint with the job's own engine, which reads only the nodes that they need. */
public final class OfflineQueries {
    private final List<QueryProgress> asked;

    /**
     * A query that may neither wait nor stand.
     *
     * @param plainIfAlone whether a pattern that matches one network is answered as if it had named that network. The
     *     caller cannot pick the network itself, since listing the networks would restore the savepoint a second time.
     */
    public record Request(Query query, boolean plainIfAlone) {}

    /** One query, and its answers so far. */
    private static final class QueryProgress {
        final Inbound.OfQuery inbound;
        final GatherState state = new GatherState();
        final List<Answer> answers = new ArrayList<>();

        final boolean plainIfAlone;

        QueryProgress(Request request) {
            inbound = Inbound.OfQuery.of(request.query());
            plainIfAlone = request.plainIfAlone();
            QueryRules.refusal(request.query()).ifPresent(answers::add);
        }

        synchronized List<Answer> result() {
            answers.sort(PendingQuery.ORDER);
            // A pattern's answers end with its closing record.
            int last = answers.size() - 1;
            if (plainIfAlone && last > 0 && Objects.equals(answers.get(last).getAnswered(), 1)) {
                answers.get(last - 1).setFinal$(true);
                return answers.subList(0, last);
            }
            return answers;
        }

        synchronized boolean isOpen() {
            return answers.stream().noneMatch(Answer::getFinal$);
        }

        synchronized void receive(Reply reply) {
            if (inbound.isGathered()) {
                state.add(reply, 1, answers::add);
            } else {
                answers.add(reply.answer());
            }
        }
    }

    private OfflineQueries(List<Request> queries) {
        asked = queries.stream().map(QueryProgress::new).toList();
    }

    /** Each query's answers, in the queries' order.  */
    public static List<List<Answer>> answer(
            StateProcessor processor, Snapshot snapshot, BackendOptions options, List<Request> queries) {
        OfflineQueries all = new OfflineQueries(queries);
        processor.read(snapshot, (network, store) -> {
            try (Backend backend = Backend.open(options)) {
                all.ask(
                        replies -> OfflineEngine.revised(network, store, backend, replies),
                        0,
                        each -> Patterns.matches(each.inbound.network(), network));
            }
        });
        // An engine with no networks sends the patterns' closing records, and answers the remaining queries with
        // UNKNOWN_NETWORK.
        all.ask(
                replies -> new OfflineEngine(new MemoryStore(), Backend.open("scalar"), replies, _letter -> {}),
                1,
                _each -> true);
        return all.asked.stream().map(QueryProgress::result).toList();
    }

    private void ask(Function<Consumer<Reply>, OfflineEngine> engines, int keyGroups, Predicate<QueryProgress> chosen) {
        List<Reply> replies = new ArrayList<>();
        OfflineEngine offline = engines.apply(replies::add);
        for (QueryProgress each : asked) {
            if (chosen.test(each) && each.isOpen()) {
                if (each.inbound.isGathered()) {
                    offline.run(engine -> engine.gather(each.inbound, keyGroups));
                } else {
                    offline.run(engine -> engine.accept(each.inbound));
                }
                replies.forEach(each::receive);
                replies.clear();
            }
        }
    }
}
