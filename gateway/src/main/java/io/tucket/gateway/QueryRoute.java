package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.formats.json.Json;
import io.tucket.formats.json.JsonMessages;
import io.tucket.wire.Durations;
import io.tucket.wire.PendingQuery;
import io.tucket.wire.QueryClient;
import io.tucket.wire.QueryRules;
import io.tucket.wire.Records;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecordBase;

/** Turns requests into queries, and their answers into responses or server-sent events. */
final class QueryRoute {
    static final int MAX_QUERIES = 128;
    static final int MAX_STREAMS = 64;

    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int HEARTBEAT_SECONDS = 2;
    private static final int EVENTS_KEPT = 64;

    private final QueryClient client;
    private final Semaphore queries = new Semaphore(MAX_QUERIES);
    private final Semaphore streams = new Semaphore(MAX_STREAMS);

    QueryRoute(QueryClient client) {
        this.client = client;
    }

    void answer(Exchange exchange) throws IOException, InterruptedException {
        SpecificRecordBase read = JsonMessages.query(exchange.body());
        if (read instanceof Query query
                && query.getEvery() != null
                && query.getId().isEmpty()) {
            // Here the connection cancels a standing query, so the caller needs no id.
            query.setId("standing");
        }
        if (!(read instanceof Query query)) {
            exchange.json(400, read);
        } else if (query.getEvery() != null && QueryRules.refusal(query).isEmpty()) {
            stream(exchange, query);
        } else {
            List<Answer> answers = collect(query);
            Answer last = answers.get(answers.size() - 1);
            exchange.json(code(last), answers.size() == 1 ? last : answers);
        }
    }

    void listNetworks(Exchange exchange) throws IOException, InterruptedException {
        exchange.json(
                200, collect(Records.query("", "*", QueryKind.STATUS)).get(0).getNetworks());
    }

    private static int code(Answer answer) {
        return switch (answer.getStatus()) {
            case OK, PARTIAL, EMPTY, EXPIRED -> 200;
            case INVALID -> 400;
            case UNKNOWN_NETWORK -> 404;
            case BUSY -> 429;
            case FAILED, UNKNOWN -> 500;
        };
    }

    private List<Answer> collect(Query query) throws InterruptedException {
        take(queries, MAX_QUERIES + " queries are in flight");
        try (PendingQuery pending = new PendingQuery(client::ask, query)) {
            Duration wait = query.getWait() == null || pending.answers().isDone()
                    ? Duration.ZERO
                    : Durations.parse(query.getWait());
            return pending.answers().get(PATIENCE.plus(wait).toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException | ExecutionException e) {
            throw new HttpError(504, "the job did not answer in time");
        } finally {
            queries.release();
        }
    }

    private void stream(Exchange exchange, Query query) throws IOException, InterruptedException {
        take(streams, MAX_STREAMS + " standing queries are open");
        BlockingQueue<Answer> events = new ArrayBlockingQueue<>(EVENTS_KEPT);
        // A slow reader loses its oldest answers, which sequence shows, and holds up nobody.
        Consumer<Answer> keep = answer -> {
            while (!events.offer(answer)) {
                events.poll();
            }
        };
        try (QueryClient.Call unused = client.ask(query, keep)) {
            OutputStream out = exchange.events();
            for (boolean ended = false; !ended && client.isUp(); ) {
                Answer answer = events.poll(HEARTBEAT_SECONDS, TimeUnit.SECONDS);
                // Only a write shows that the client has gone, which cancels the query.
                out.write((answer == null ? ":\n\n" : "data: " + Json.text(answer) + "\n\n").getBytes(UTF_8));
                out.flush();
                ended = answer != null && answer.getFinal$();
            }
        } finally {
            streams.release();
        }
    }

    private static void take(Semaphore slots, String otherwise) {
        if (!slots.tryAcquire()) {
            throw new HttpError(429, otherwise + "; try again shortly");
        }
    }
}
