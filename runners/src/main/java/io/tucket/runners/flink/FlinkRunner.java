package io.tucket.runners.flink;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.engine.EngineOptions;
import io.tucket.job.Topology;
import io.tucket.operators.NetworkSettings;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.RunnerFailure;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.StatusMarkers;
import io.tucket.state.Codec;
import io.tucket.state.local.LocalFlink;
import io.tucket.state.local.LocalHandle;
import io.tucket.state.savepoint.PendingFolder;
import io.tucket.state.savepoint.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Runs the job on a Flink inside this process until it is closed. */
public final class FlinkRunner implements LocalRunner {
    private final InProcessSource data = new InProcessSource();
    private final InProcessSource control = new InProcessSource();
    private final List<LocalHandle<?>> handles = new ArrayList<>();
    private final StatusMarkers markers = new StatusMarkers();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final boolean dataComesFirst;
    private final CompletableFuture<InProcessCluster> starting;
    private volatile Consumer<Answer> listener = _answer -> {};

    /** Starts Flink in the background, so that the caller can read its input meanwhile. */
    public FlinkRunner(FlinkSettings settings, Consumer<DeadLetter> deadLetters) {
        this(settings, deadLetters, false);
    }

    /** @param dataComesFirst whether the caller asks its queries only once all data is in */
    public FlinkRunner(FlinkSettings settings, Consumer<DeadLetter> deadLetters, boolean dataComesFirst) {
        this.dataComesFirst = dataComesFirst;
        starting = CompletableFuture.supplyAsync(
                () -> start(settings, deadLetters), task -> new Thread(task, "tucket-start").start());
        CompletableFuture<?> unused = starting.thenCompose(InProcessCluster::endCause)
                .whenComplete((cause, error) -> end(error != null ? error : cause));
    }

    private InProcessCluster start(FlinkSettings settings, Consumer<DeadLetter> deadLetters) {
        Configuration flink = settings.flink();
        return new InProcessCluster(flink, settings.parallelism(), graph(flink, settings, deadLetters));
    }

    private JobGraph graph(Configuration configuration, FlinkSettings settings, Consumer<DeadLetter> deadLetters) {
        StreamExecutionEnvironment flink = new StreamExecutionEnvironment(configuration);
        Topology.Outputs outputs = Topology.build(
                source(flink, data, "data"),
                source(flink, control, "queries"),
                new NetworkSettings(
                        EngineOptions.offline(EngineOptions.queryThreadsOfSlot(settings.parallelism()), dataComesFirst),
                        settings.backend(),
                        List.of(),
                        false),
                replies -> replies.filter(new InProcessShortcut(handle(this::onAnswer)))
                        .uid("tucket-embedded-shortcut")
                        .setBufferTimeout(Topology.AT_ONCE));
        outputs.answers()
                .process(new InProcessOutput<>(handle(this::onAnswer)), Types.STRING)
                .uid("tucket-embedded-answers");
        outputs.deadLetters()
                .process(new InProcessOutput<>(handle(deadLetters)), Types.STRING)
                .uid("tucket-embedded-dead-letters");
        JobGraph built = flink.getStreamGraph().getJobGraph();
        Snapshot restore = settings.restore();
        if (restore != null) {
            // The state of a deployed job's sources and sinks has no operator here, so it is ignored. The snapshot is
            // already known to hold the networks.
            built.setSavepointRestoreSettings(SavepointRestoreSettings.forPath(restore.uri(), true));
        }
        return built;
    }

    private DataStream<Inbound> source(StreamExecutionEnvironment flink, InProcessSource source, String what) {
        return flink.addSource(new InProcessSource.Function(handle(source)), what, Codec.INBOUND)
                .uid("tucket-embedded-" + what);
    }

    private <T> LocalHandle<T> handle(T object) {
        LocalHandle<T> handle = new LocalHandle<>(object);
        handles.add(handle);
        return handle;
    }

    private void onAnswer(Answer answer) {
        markers.route(answer, listener);
    }

    private void end(Throwable cause) {
        Stream.of(ended, data.context, control.context).forEach(future -> future.completeExceptionally(cause));
    }

    @Override
    public void feed(Inbound inbound) {
        send(data, inbound);
    }

    @Override
    public CompletableFuture<Optional<NetworkStatus>> afterData(String network) {
        return markers.afterData(this, network);
    }

    @Override
    public List<Definition> definitions() {
        return markers.definitions(this, query -> send(control, query));
    }

    @Override
    public void send(Query query) {
        send(control, Inbound.of(query));
    }

    private void send(InProcessSource source, Inbound inbound) {
        try {
            source.send(inbound);
        } catch (RuntimeException e) {
            // The send fails only because the job has ended. The pause throws the real cause once the job's result
            // arrives.
            pause(Duration.ofSeconds(10));
            throw LocalFlink.cause(e);
        }
    }

    @Override
    public void listen(Consumer<Answer> newListener) {
        listener = newListener;
    }

    @Override
    public boolean isUp() {
        return !ended.isDone();
    }

    @Override
    public <T> T await(CompletableFuture<T> future) {
        try {
            while (!future.isDone()) {
                ended.getNow(null);
                waitBriefly(future);
            }
            return future.join();
        } catch (CompletionException e) {
            throw LocalFlink.cause(e);
        }
    }

    /** Waits by polling, because a callback on the job's end for each wait would pile up in a long-lived job. */
    private static void waitBriefly(CompletableFuture<?> future) {
        future.copy().completeOnTimeout(null, 200, TimeUnit.MILLISECONDS).join();
    }

    @Override
    public void savepoint(PendingFolder output) throws IOException {
        output.complete(await(running().savepoint(output.draft())));
    }

    @Override
    public Path checkpoint() {
        return await(running().checkpoint());
    }

    private InProcessCluster running() {
        InProcessCluster cluster = await(starting);
        while (!await(cluster.isRunning())) {
            pause(Duration.ofMillis(20));
        }
        return cluster;
    }

    @Override
    public void close() {
        end(new RunnerFailure("the job is closed"));
        starting.thenAccept(InProcessCluster::close)
                .exceptionally(_failure -> null)
                .join();
        handles.forEach(LocalHandle::close);
    }
}
