package io.tucket.state.savepoint;

import io.tucket.avro.DeadLetter;
import io.tucket.core.internal.backend.Backend;
import io.tucket.core.internal.backend.Backends;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOptions;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.Reply;
import io.tucket.engine.network.Intake;
import io.tucket.engine.network.Network;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.NodeCache;
import io.tucket.state.ManagedStore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An engine over one stored network, outside a job. */
final class OfflineEngine {
    private OfflineEngine() {}

    static Engine over(
            String network,
            ManagedStore store,
            Backend backend,
            Consumer<Reply> replies,
            Consumer<DeadLetter> letters) {
        Engine engine = create(store, backend, replies, letters);
        byte[] summary = store.summary();
        if (summary != null) {
            engine.restore(network, summary);
        }
        return engine;
    }

    static Engine create(NetworkStore store, Backend backend, Consumer<Reply> replies, Consumer<DeadLetter> letters) {
        return new Engine(
                EngineOptions.offline(),
                backend,
                _name -> store,
                EngineOutput.of(replies, letters),
                System::currentTimeMillis);
    }

    /** A network to look at; null if it has only waiting queries or data, and no definition. */
    static @Nullable Network view(String network, NetworkStore store) {
        return Network.load(new Network.Means(
                store,
                new NodeCache(0).over(network, store),
                Backends.open("scalar"),
                new Intake.Bounds(0, 0),
                Intake.Listener.DEAF));
    }
}
