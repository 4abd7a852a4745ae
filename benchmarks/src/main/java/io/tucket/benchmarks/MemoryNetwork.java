package io.tucket.benchmarks;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Query;
import io.tucket.core.internal.api.Backend;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOptions;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.InlineWorkers;
import io.tucket.engine.store.MemoryStore;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import java.util.ArrayDeque;
import java.util.Queue;

/** One network in an engine that keeps its state on the heap, and works on the caller's thread. */
final class MemoryNetwork {
    static final String NAME = "n";

    private final MemoryStore store = new MemoryStore();
    private final Queue<Answer> answers = new ArrayDeque<>();
    private final InlineWorkers workers;
    private final Engine engine;

    MemoryNetwork(int[] shape, FillRule fill) {
        Backend backend = Backend.open("simd");
        workers = new InlineWorkers(backend);
        EngineOutput output = EngineOutput.of(reply -> answers.add(reply.answer()), letter -> {
            throw new IllegalStateException(letter.getMessage());
        });
        engine = new Engine(
                EngineOptions.offline(),
                Runtime.getRuntime().maxMemory(),
                backend,
                workers,
                _name -> store,
                output,
                System::currentTimeMillis);
        send(Inbound.of(Definition.newBuilder(Records.definition(NAME, shape))
                .setFill(fill)
                .build()));
    }

    static Inbound record(int[] shape, float[] slice) {
        return Inbound.of(Records.slice(NAME, null, shape, slice));
    }

    void send(Inbound record) {
        engine.accept(record);
        workers.runAll();
    }

    Answer ask(Query query) {
        send(Inbound.of(query));
        return answers.remove();
    }

    /** The size of the state that a checkpoint would hold. */
    long bytes() {
        engine.save();
        return store.bytes();
    }
}
