package io.tucket.gateway;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.formats.json.JsonMessages;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.Records;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.time.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecordBase;

/** Turns requests into queries, and chooses how their answers go back. */
final class QueryRoute {
    static final int MAX_QUERIES = 128;
    static final int MAX_STREAMS = 64;

    private static final Duration ANSWER_TIMEOUT = Duration.ofMinutes(2);

    private final QueryClient client;
    private final GatewayThreads threads;
    private final QuerySlots queries;
    private final QuerySlots streams;

    QueryRoute(QueryClient client, GatewayThreads threads) {
        this.client = client;
        this.threads = threads;
        queries = new QuerySlots(client, threads.sender, MAX_QUERIES, "queries are in flight");
        streams = new QuerySlots(client, threads.sender, MAX_STREAMS, "standing queries are open");
    }

    void answer(Exchange exchange) {
        exchange.readBody(body -> {
            SpecificRecordBase read = JsonMessages.query(body);
            if (read instanceof Query query) {
                answer(exchange, query);
            } else {
                refuse(exchange, (Answer) read);
            }
        });
    }

    private void answer(Exchange exchange, Query query) {
        if (query.getEvery() != null && query.getId().isEmpty()) {
            // Over HTTP, closing the connection cancels a standing query, so the client need not give it an id.
            query.setId("standing");
        }
        Optional<Answer> refusal = QueryRules.refusal(query);
        if (refusal.isPresent()) {
            refuse(exchange, refusal.get());
            return;
        }
        // The decoded query is counted too, because a list of short labels takes many times more heap than its JSON.
        exchange.memory.reserve(HeapSize.of(query));
        if (query.getEvery() != null) {
            new EventStream(exchange, query, streams.take(), threads, client::isUp).start();
        } else {
            Duration timeout =
                    query.getWait() == null ? ANSWER_TIMEOUT : ANSWER_TIMEOUT.plus(Durations.parse(query.getWait()));
            new WholeResponse(
                            exchange, queries.take(), threads, AnswerFormat.accepted(exchange, all -> body(query, all)))
                    .start(query, timeout);
        }
    }

    /** A query with each gets a list however few periods it has, so that a client need not look at the body's type. */
    private static Object body(Query query, List<Answer> answers) {
        boolean ofPeriods = query.getEach() != null && WholeResponse.code(answers) == 200;
        return answers.size() > 1 || ofPeriods ? answers : answers.get(0);
    }

    private static void refuse(Exchange exchange, Answer refusal) {
        AnswerFormat format = AnswerFormat.accepted(exchange, _all -> refusal).forCode(400);
        exchange.send(400, format.type(), format.encode(List.of(refusal), exchange.memory));
    }

    void listNetworks(Exchange exchange) {
        new WholeResponse(exchange, queries.take(), threads, new AnswerFormat.AsJson(all -> {
                    Answer closing = all.get(all.size() - 1);
                    return requireNonNullElse(closing.getNetworks(), closing);
                }))
                .start(Records.query("", "*", QueryKind.STATUS), ANSWER_TIMEOUT);
    }
}
