package io.tucket.cli;

import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.job.embedded.EmbeddedJob;
import io.tucket.job.embedded.EmbeddedSettings;
import io.tucket.state.local.LocalFlink;
import io.tucket.wire.Inbound;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** The embedded job of one command. It starts in the background, while the input is read. */
final class LocalJob implements AutoCloseable {
    private final Terminal terminal;
    private final Refusals refusals;
    private final CompletableFuture<EmbeddedJob> starting;

    LocalJob(EmbeddedSettings settings, Terminal terminal) {
        this.terminal = terminal;
        refusals = new Refusals(terminal);
        starting = CompletableFuture.supplyAsync(
                () -> new EmbeddedJob(settings, refusals), task -> new Thread(task, "tucket-start").start());
    }

    EmbeddedJob job() {
        try {
            return starting.join();
        } catch (CompletionException e) {
            throw LocalFlink.cause(e);
        }
    }

    /** Returns once all the data is in its trees. */
    void load(List<NetworkData> networks) throws IOException {
        EmbeddedJob job = job();
        long rejectedBefore = rejected(networks);
        Progress progress = new Progress(terminal, "appended", networks);
        for (NetworkData data : networks) {
            progress.replay(data, job::feed);
        }
        // Dead letters take another way out than the markers, and may be a moment behind.
        for (long expected = rejected(networks) - rejectedBefore; refusals.count() < expected; ) {
            job.await(new CompletableFuture<Void>().completeOnTimeout(null, 10, TimeUnit.MILLISECONDS));
        }
        refusals.report();
    }

    private long rejected(List<NetworkData> networks) {
        List<CompletableFuture<Optional<NetworkStatus>>> markers = networks.stream()
                .map(data -> job().afterData(data.definition().getNetwork()))
                .toList();
        return markers.stream()
                .flatMap(marker -> job().await(marker).stream())
                .mapToLong(NetworkStatus::getRejected)
                .sum();
    }

    void redefine(List<Definition> definitions) {
        for (Definition definition : definitions) {
            job().feed(Inbound.of(definition));
            job().await(job().afterData(definition.getNetwork()));
        }
    }

    @Override
    public void close() {
        starting.thenAccept(EmbeddedJob::close).exceptionally(_failure -> null).join();
    }
}
