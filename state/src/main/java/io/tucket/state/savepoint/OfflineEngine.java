package io.tucket.state.savepoint;

import io.tucket.avro.DeadLetter;
import io.tucket.core.internal.api.Backend;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOptions;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.InlineWorkers;
import io.tucket.engine.Network;
import io.tucket.engine.history.Deletion;
import io.tucket.engine.ingest.Ingest;
import io.tucket.engine.ingest.IngestLimits;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.NodeCache;
import io.tucket.state.ManagedStore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An engine over one stored network, outside a job. Each call returns when all the work that it started is done. */
final class OfflineEngine {
    private final InlineWorkers workers;
    private final Engine engine;

    OfflineEngine(NetworkStore store, Backend backend, Consumer<Reply> replies, Consumer<DeadLetter> letters) {
        workers = new InlineWorkers(backend);
        engine = new Engine(
                EngineOptions.offline(),
                Runtime.getRuntime().maxMemory(),
                backend,
                workers,
                _name -> store,
                EngineOutput.of(replies, letters),
                System::currentTimeMillis);
    }

    static OfflineEngine over(
            String network,
            ManagedStore store,
            Backend backend,
            Consumer<Reply> replies,
            Consumer<DeadLetter> letters) {
        OfflineEngine offline = new OfflineEngine(store, backend, replies, letters);
        byte[] summary = store.summary();
        if (summary != null) {
            offline.engine.restore(network, summary);
        }
        return offline;
    }

    /** An engine over a network that was perhaps saved in the middle of a revision, which it finishes first. */
    static OfflineEngine revised(String network, ManagedStore store, Backend backend, Consumer<Reply> replies) {
        OfflineEngine offline = over(network, store, backend, replies, _letter -> {});
        offline.run(engine -> engine.finishRevisionOffline(network));
        return offline;
    }

    void run(Consumer<Engine> action) {
        action.accept(engine);
        workers.runAll();
    }

    /**
     * Loads a network for reading. Returns null if the store holds no definition, such as when only queries or data
     * wait there.
     */
    static @Nullable Network view(String network, NetworkStore store) {
        return Network.load(new Network.Dependencies(
                store,
                new NodeCache(0).over(network, store),
                new Deletion(store),
                Backend.open("scalar"),
                new IngestLimits(0, 0, new HeapBudget(0, false)),
                Ingest.Listener.NONE));
    }
}
