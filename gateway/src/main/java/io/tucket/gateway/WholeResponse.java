package io.tucket.gateway;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.protocol.client.PendingQuery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;

/** Collects the answers of a query that ends, and sends them as one response. */
final class WholeResponse {
    private final Exchange exchange;
    private final QuerySlots.Slot slot;
    private final GatewayThreads threads;
    private final AnswerFormat format;
    private final List<Answer> answers = new ArrayList<>();
    private long reserved;
    private boolean finished;

    WholeResponse(Exchange exchange, QuerySlots.Slot slot, GatewayThreads threads, AnswerFormat format) {
        this.exchange = exchange;
        this.slot = slot;
        this.threads = threads;
        this.format = format;
    }

    void start(Query query, Duration timeout) {
        slot.ask(query, this::onAnswer, () -> {}, this::fail);
        Future<?> deadline = threads.after(timeout, () -> fail(new HttpError(504, "the job did not answer in time")));
        exchange.whenEnded(() -> {
            deadline.cancel(false);
            slot.cancel();
        });
    }

    private synchronized void onAnswer(Answer answer) {
        if (finished) {
            return;
        }
        try {
            long bytes = HeapSize.of(answer);
            exchange.memory.reserve(bytes);
            reserved += bytes;
            answers.add(answer);
        } catch (RuntimeException | Error e) {
            fail(e);
            return;
        }
        if (answer.getFinal$()) {
            finished = true;
            slot.release();
            threads.encoders.execute(() -> exchange.attempt(this::send));
        }
    }

    private synchronized void fail(Throwable cause) {
        if (!finished) {
            finished = true;
            releaseAnswers();
            slot.cancel();
            threads.encoders.execute(() -> exchange.fail(cause));
        }
    }

    private void send() {
        answers.sort(PendingQuery.ORDER);
        int code = code(answers);
        AnswerFormat chosen = format.forCode(code);
        Payload payload;
        try {
            payload = chosen.encode(answers, exchange.memory);
        } finally {
            releaseAnswers();
        }
        exchange.send(code, chosen.type(), payload);
    }

    private void releaseAnswers() {
        answers.clear();
        exchange.memory.release(reserved);
    }

    /** The last answer's code. A last period does not speak for the others, so among periods the best one counts. */
    static int code(List<Answer> answers) {
        Answer last = answers.get(answers.size() - 1);
        return last.getSequence() == null
                ? code(last)
                : answers.stream().mapToInt(WholeResponse::code).min().orElseThrow();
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
}
