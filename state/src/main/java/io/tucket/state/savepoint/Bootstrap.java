package io.tucket.state.savepoint;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.QueryKind;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.engine.Engine;
import io.tucket.engine.query.Reply;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Builds networks from their history, in parallel, into a savepoint that the job starts from. */
public final class Bootstrap {
    private Bootstrap() {}

    /** Gives a network's definition and then its data, in time order. Called from several threads. */
    public interface Histories {
        void replay(String network, Consumer<Inbound> records) throws IOException;
    }

    /** Returns the statuses of the networks, by name. */
    public static List<NetworkStatus> write(
            StateProcessor processor,
            PendingFolder output,
            int maxParallelism,
            BackendOptions options,
            List<String> networks,
            Histories histories,
            Consumer<DeadLetter> letters) {
        SortedMap<String, NetworkStatus> statuses = new ConcurrentSkipListMap<>();
        Consumer<Reply> replies = reply -> Stream.ofNullable(reply.answer().getNetworks())
                .flatMap(List::stream)
                .forEach(status -> statuses.put(status.getNetwork(), status));
        processor.write(output, maxParallelism, null, networks, (network, store) -> {
            try (Backend backend = Backend.open(options)) {
                OfflineEngine offline = new OfflineEngine(store, backend, replies, letter -> {
                    if (letter.getReason() == DeadLetterReason.BAD_DEFINITION) {
                        throw new BadInput(letter.getMessage());
                    }
                    letters.accept(letter);
                });
                histories.replay(network, record -> offline.run(engine -> engine.accept(record)));
                offline.run(engine -> engine.accept(Inbound.of(Records.query("status", network, QueryKind.STATUS))));
                offline.run(Engine::save);
            }
        });
        return List.copyOf(statuses.values());
    }
}
