package io.tucket.protocol.client;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.codec.AnswerJoiner;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets many callers share a channel: each receives its own answers, whole and once, even when ids are reused. A
 * standing query gets a lease, which is renewed until its call ends, so the job drops the queries of a client that was
 * killed.
 */
public final class QueryClient {
    private static final Logger LOG = LoggerFactory.getLogger(QueryClient.class);
    private static final String DEFAULT_LEASE = "60s";

    private final QueryChannel channel;
    private final Leases leases;
    private final String prefix = UUID.randomUUID() + "/";
    private final AtomicLong asked = new AtomicLong();
    /**
     * The open calls by id, oldest first. Calls share an id if they came through {@link #askWithOwnId}, or if one cancels
     * the others.
     */
    private final Map<String, List<Call>> calls = new ConcurrentHashMap<>();

    /** A query in flight. Closing it cancels what is left of it. */
    public final class Call implements AutoCloseable {
        private final Query sent;
        private final String callersId;
        private final Consumer<Answer> listener;
        private final AtomicBoolean ended = new AtomicBoolean();
        /** Each call has its own joiner, so that the parts of an unfinished answer are freed with the call. */
        private final AnswerJoiner joiner = new AnswerJoiner();

        private final AnswerSequences sequences;

        private Call(Query sent, String callersId, Consumer<Answer> listener) {
            this.sent = sent;
            this.callersId = callersId;
            this.listener = listener;
            sequences = new AnswerSequences(sent.getEvery() != null);
        }

        private void open() {
            if (sent.getEvery() != null) {
                leases.start(sent);
            }
            calls.merge(
                    sent.getId(),
                    List.of(this),
                    (earlier, added) ->
                            Stream.concat(earlier.stream(), added.stream()).toList());
            try {
                if (isCancel()) {
                    leases.cancel(sent);
                } else {
                    channel.send(sent);
                }
            } catch (RuntimeException | Error e) {
                end();
                throw e;
            }
        }

        private boolean isCancel() {
            return sent.getKind() == QueryKind.CANCEL;
        }

        private Query cancelQuery() {
            return Records.query(sent.getId(), sent.getNetwork(), QueryKind.CANCEL);
        }

        /** Ends the call, and returns whether it was still open. */
        private boolean end() {
            if (ended.getAndSet(true)) {
                return false;
            }
            leases.stop(sent);
            calls.computeIfPresent(sent.getId(), (_id, open) -> {
                List<Call> others =
                        open.stream().filter(call -> !call.equals(this)).toList();
                return others.isEmpty() ? null : others;
            });
            return true;
        }

        private void deliver(Answer answer) {
            try {
                if (answer.getFinal$() ? end() : !ended.get() && sequences.admit(answer)) {
                    answer.setId(callersId);
                    listener.accept(answer);
                }
            } catch (RuntimeException | Error e) {
                fail("the client could not take an answer: " + e);
            }
        }

        /** Ends the call with a FAILED answer. It throws nothing, since the job's own thread may be the caller. */
        private void fail(String cause) {
            try {
                if (end() && !isCancel()) {
                    leases.cancelLater(cancelQuery());
                }
                listener.accept(Answers.refusal(callersId, sent.getNetwork(), Status.FAILED, cause));
            } catch (RuntimeException | Error e) {
                LOG.warn("Query {} has ended, because {}", Text.quote(callersId), cause);
            }
        }

        /** Cancels the query. This may block as the channel does, so a listener should call it on another thread. */
        @Override
        public void close() {
            if (end() && !isCancel() && channel.isUp()) {
                leases.cancel(cancelQuery());
            }
        }
    }

    public QueryClient(QueryChannel channel) {
        this.channel = channel;
        leases = new Leases(channel);
        channel.listen(this::receive);
    }

    public boolean isUp() {
        return channel.isUp();
    }

    /** The ids under which unfinished queries were sent. */
    public List<String> openIds() {
        return List.copyOf(calls.keySet());
    }

    /** Cancels queries by the ids under which they were sent, and does not wait for an answer. */
    public void cancel(List<String> sentIds) {
        sentIds.forEach(id -> leases.cancel(Records.query(id, "*", QueryKind.CANCEL)));
    }

    /**
     * Asks under an id that no other client has. The listener runs on the channel's thread, and holds up all answers
     * while it blocks. If it throws, its query is cancelled and it receives a final FAILED answer.
     */
    public Call ask(Query query, Consumer<Answer> listener) {
        return ask(
                query,
                query.getKind() == QueryKind.CANCEL ? query.getId() : prefix + asked.incrementAndGet(),
                listener);
    }

    /** Asks under the query's own id, so that another client can cancel it. */
    public Call askWithOwnId(Query query, Consumer<Answer> listener) {
        return ask(query, query.getId(), listener);
    }

    private Call ask(Query query, String id, Consumer<Answer> listener) {
        Query sent = Records.copy(query);
        sent.setId(id);
        if (sent.getEvery() != null && sent.getLease() == null) {
            sent.setLease(DEFAULT_LEASE);
        }
        Call call = new Call(sent, query.getId(), listener);
        Optional<Answer> refusal = QueryRules.refusal(query);
        if (refusal.isPresent()) {
            call.end();
            listener.accept(refusal.get());
        } else {
            call.open();
        }
        return call;
    }

    private synchronized void receive(Answer part) {
        List<Call> open = calls.get(part.getId());
        if (open == null) {
            return;
        }
        Call newest = open.get(0);
        for (Call call : open) {
            newest = call.isCancel() ? newest : call;
        }
        try {
            Answer answer = newest.joiner.add(part).orElse(null);
            if (answer != null) {
                // A final answer ends every call that has its id.
                (answer.getFinal$() ? open : List.of(newest)).forEach(call -> call.deliver(answer));
            }
        } catch (RuntimeException | Error e) {
            if (!(e instanceof BadInput)) {
                LOG.warn("An answer could not be read", e);
            }
            newest.fail(e instanceof BadInput bad ? bad.getMessage() : e.toString());
        }
    }
}
