package io.tucket.state.savepoint;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.Engine;
import io.tucket.engine.history.History;
import io.tucket.protocol.Text;
import io.tucket.state.ManagedStore;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * How a {@link Rewrite} rebuilds networks from their stored slices.
 *
 * @param definition makes a network's new definition, which may have another transform, scaling, fill and ranks
 * @param messages is told where the rebuilt network is only approximate. Several threads may call it.
 * @param letters receives the refusals of late data that the savepoint had yet to apply
 */
public record Rebuild(
        Function<History, Definition> definition, Consumer<String> messages, Consumer<DeadLetter> letters) {
    void apply(String network, ManagedStore store) {
        try (Backend backend = Backend.openCpu()) {
            OfflineEngine offline = OfflineEngine.over(network, store, backend, _reply -> {}, letters);
            offline.run(engine -> engine.rebuildOffline(network, history -> {
                warnIfApproximate(network, history);
                return definition.apply(history);
            }));
            offline.run(Engine::save);
        }
    }

    private void warnIfApproximate(String network, History history) {
        TreeSpan span = history.span();
        long approximate = (history.spec().layout().compressed() ? span.end() : span.firstWhole()) - span.first();
        // The rebuild refuses differences that have aged out.
        if (approximate > 0 && !history.spec().transform().takesDifferences()) {
            messages.accept(String.format(
                    Locale.ROOT,
                    "warning: network %s keeps %,d slices only as decompositions, so they are rebuilt from approximate values,"
                            + " and answers on them will understate their error. For exact ones, read the files into a new network",
                    Text.quote(network),
                    approximate));
        }
    }
}
