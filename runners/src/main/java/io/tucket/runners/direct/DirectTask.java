package io.tucket.runners.direct;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.engine.AdmissionChecks;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOptions;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.ThreadWorkers;
import io.tucket.engine.query.GatherState;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.MemoryStore;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.ReadingParcel;
import io.tucket.protocol.Inbound;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The work of the task thread. It does what the job's operators do, for one subtask that owns every network. */
final class DirectTask implements AutoCloseable {
    private static final int KEY_GROUPS = 1;

    private final Mailbox mailbox;
    private final Consumer<Answer> answers;
    private final Backend backend;
    private final ThreadWorkers workers;
    private final Engine engine;
    private final AdmissionChecks admission;
    private final Map<String, GatherState> gatheredByToken = new HashMap<>();

    /** The readings of one network that will go to the engine together, as a parcel's do in the job. */
    private final List<Inbound.OfReading> readings = new ArrayList<>();

    private long nextTick = System.currentTimeMillis() + Engine.TICK_MILLIS;

    DirectTask(Mailbox mailbox, BackendOptions options, Consumer<Answer> answers, Consumer<DeadLetter> deadLetters) {
        this.mailbox = mailbox;
        // A status holds the engine's own definition, which the receiver must not be able to change.
        this.answers = answer -> answers.accept(
                answer.getNetworks() == null
                        ? answer
                        : Answer.newBuilder(answer).build());
        EngineOptions offline = EngineOptions.offline(EngineOptions.queryThreadsOfSlot(1), true);
        BackendOptions perThread = offline.backendOfEachThread(options);
        backend = Backend.open(perThread);
        workers = new ThreadWorkers(offline.queryThreads(), () -> Backend.open(perThread), mailbox::post);
        Map<String, NetworkStore> stores = new HashMap<>();
        engine = new Engine(
                offline,
                Runtime.getRuntime().maxMemory(),
                backend,
                workers,
                network -> stores.computeIfAbsent(network, _network -> new MemoryStore()),
                EngineOutput.of(this::gather, deadLetters),
                System::currentTimeMillis);
        admission = new AdmissionChecks(this::accept, this::gather, deadLetters, false);
    }

    /** Works until the mailbox is closed. */
    void run() throws InterruptedException {
        while (!mailbox.isClosed()) {
            for (Inbound record : mailbox.take(tickIfDue())) {
                while (record instanceof Inbound.OfQuery && engine.isFull() && !mailbox.isClosed()) {
                    mailbox.awaitTurn(tickIfDue());
                    takeTurn();
                }
                if (mailbox.isClosed()) {
                    return;
                }
                record.passTo(admission);
                if (readings.isEmpty()) {
                    takeTurn();
                }
            }
            passReadings();
            takeTurn();
        }
    }

    /** Returns the milliseconds until the next tick. */
    private long tickIfDue() {
        long now = System.currentTimeMillis();
        // A clock that was set back must not put off the ticks.
        if (now >= nextTick || now < nextTick - Engine.TICK_MILLIS) {
            engine.tick(mailbox.hasWaited());
            nextTick = now + Engine.TICK_MILLIS;
        }
        return nextTick - now;
    }

    private void takeTurn() {
        Runnable turn = mailbox.nextTurn();
        if (turn != null) {
            turn.run();
        }
    }

    private void accept(Inbound record) {
        if (record instanceof Inbound.OfReading reading) {
            if (!readings.isEmpty() && !readings.get(0).network().equals(reading.network())) {
                passReadings();
            }
            readings.add(reading);
            if (readings.size() == ReadingParcel.MOST_READINGS) {
                passReadings();
            }
            return;
        }
        passReadings();
        if (record instanceof Inbound.OfQuery query && query.isGathered()) {
            engine.gather(query, KEY_GROUPS);
        } else {
            engine.accept(record);
        }
    }

    private void passReadings() {
        engine.acceptReadings(readings);
        readings.clear();
    }

    private void gather(Reply reply) {
        if (reply.token().isEmpty()) {
            answers.accept(reply.answer());
        } else if (gatheredByToken
                .computeIfAbsent(reply.token(), _token -> new GatherState())
                .add(reply, KEY_GROUPS, answers)) {
            gatheredByToken.remove(reply.token());
        }
    }

    @Override
    public void close() {
        workers.close();
        backend.close();
    }
}
