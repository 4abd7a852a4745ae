package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.formats.json.Json;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Sends a standing query's answers as server-sent events. An answer becomes JSON only when the client has taken the one
 * before, so a client that does not read costs no work.
 */
final class EventStream {
    /**
     * Only a write shows that a client has gone, so an idle stream writes this often. A failed write cancels the query.
     */
    private static final Duration HEARTBEAT = Duration.ofSeconds(2);

    private final Exchange exchange;
    private final Query query;
    private final QuerySlots.Slot slot;
    private final GatewayThreads threads;
    private final BooleanSupplier jobIsUp;
    private final Backlog backlog;
    /** Only one write is under way at a time. This starts as true, because the response's head is written first. */
    private final AtomicBoolean writing = new AtomicBoolean(true);

    private final AtomicBoolean heartbeatDue = new AtomicBoolean();

    EventStream(Exchange exchange, Query query, QuerySlots.Slot slot, GatewayThreads threads, BooleanSupplier jobIsUp) {
        this.exchange = exchange;
        this.query = query;
        this.slot = slot;
        this.threads = threads;
        this.jobIsUp = jobIsUp;
        backlog = exchange.memory.openBacklog(query);
    }

    void start() {
        slot.ask(query, this::onAnswer, () -> exchange.attempt(this::writeHead), exchange::fail);
        Future<?> heartbeats = threads.every(HEARTBEAT, () -> {
            heartbeatDue.set(true);
            scheduleWrite();
        });
        exchange.whenEnded(() -> {
            heartbeats.cancel(false);
            slot.cancel();
        });
    }

    private void onAnswer(Answer answer) {
        backlog.add(answer);
        scheduleWrite();
    }

    private void writeHead() {
        exchange.begin(200, "text/event-stream");
        exchange.write(text(""), this::written);
    }

    private void scheduleWrite() {
        if (!writing.getAndSet(true)) {
            threads.encoders.execute(() -> exchange.attempt(this::writeNext));
        }
    }

    private void written() {
        writing.set(false);
        if (!backlog.isEmpty()) {
            scheduleWrite();
        }
    }

    private void writeNext() {
        boolean sendHeartbeat = heartbeatDue.getAndSet(false);
        Backlog.Entry entry = backlog.poll();
        if (entry != null) {
            write(entry);
        } else if (!jobIsUp.getAsBoolean()) {
            exchange.writeLast(text(""));
        } else if (sendHeartbeat) {
            exchange.write(text(":\n\n"), this::written);
        } else {
            written();
        }
    }

    private void write(Backlog.Entry entry) {
        Answer answer = entry.answer;
        Payload event;
        try {
            event = Payload.json("data: ", answer, "\n\n", exchange.memory);
        } catch (HttpError e) {
            answer = backlog.replacement(answer, e);
            event = text("data: " + Json.text(answer) + "\n\n");
        } finally {
            exchange.memory.release(entry.bytes);
        }
        if (answer.getFinal$()) {
            exchange.writeLast(event);
        } else {
            exchange.write(event, this::written);
        }
    }

    private static Payload text(String text) {
        return Payload.of(text.getBytes(UTF_8));
    }
}
