package io.tucket.wire;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Lets many callers share a channel: each hears its own answers, whole and once, even when ids are reused. */
public final class QueryClient {
    private final QueryChannel channel;
    private final String prefix = UUID.randomUUID() + "/";
    private final AtomicLong asked = new AtomicLong();
    private final Map<String, Call> calls = new ConcurrentHashMap<>();
    private final AnswerJoiner joiner = new AnswerJoiner();

    /** A query in flight. Closing it cancels what is left of it. */
    public final class Call implements AutoCloseable {
        private final Query sent;
        private final String callersId;
        private final Consumer<Answer> listener;
        private final Map<String, Long> newestByNetwork = new HashMap<>();

        private Call(Query sent, String callersId, Consumer<Answer> listener) {
            this.sent = sent;
            this.callersId = callersId;
            this.listener = listener;
        }

        private void hear(Answer answer) {
            long sequence = requireNonNullElse(answer.getSequence(), 0L);
            if (answer.getFinal$()) {
                calls.remove(sent.getId());
            } else if (sequence <= newestByNetwork.getOrDefault(answer.getNetwork(), -1L)) {
                return;
            }
            newestByNetwork.put(answer.getNetwork(), sequence);
            answer.setId(callersId);
            listener.accept(answer);
        }

        @Override
        public void close() {
            if (calls.remove(sent.getId()) != null && sent.getKind() != QueryKind.CANCEL && channel.isUp()) {
                channel.send(Records.query(sent.getId(), sent.getNetwork(), QueryKind.CANCEL));
            }
        }
    }

    public QueryClient(QueryChannel channel) {
        this.channel = channel;
        channel.listen(this::hear);
    }

    public boolean isUp() {
        return channel.isUp();
    }

    /** The ids under which unfinished queries were sent. */
    public List<String> openIds() {
        return List.copyOf(calls.keySet());
    }

    /** Cancels queries by the ids under which they were sent, and does not wait to hear of it. */
    public void cancel(List<String> sentIds) {
        sentIds.forEach(id -> channel.send(Records.query(id, "*", QueryKind.CANCEL)));
    }

    /** Asks under an id that no other client has. The listener must not block. */
    public Call ask(Query query, Consumer<Answer> listener) {
        return ask(
                query,
                query.getKind() == QueryKind.CANCEL ? query.getId() : prefix + asked.incrementAndGet(),
                listener);
    }

    /** Asks under the query's own id, so that another client can cancel it. */
    public Call askOpenly(Query query, Consumer<Answer> listener) {
        return ask(query, query.getId(), listener);
    }

    private Call ask(Query query, String id, Consumer<Answer> listener) {
        Query sent = Records.copy(query);
        sent.setId(id);
        Call call = new Call(sent, query.getId(), listener);
        Optional<Answer> refusal = QueryRules.refusal(query);
        if (refusal.isPresent()) {
            listener.accept(refusal.get());
        } else {
            calls.put(id, call);
            channel.send(sent);
        }
        return call;
    }

    private synchronized void hear(Answer part) {
        Call call = calls.get(part.getId());
        if (call != null) {
            try {
                joiner.add(part).ifPresent(call::hear);
            } catch (IllegalArgumentException e) {
                call.hear(Answers.refusal(call.sent, Status.FAILED, String.valueOf(e.getMessage())));
            }
        }
    }
}
