package io.tucket.job.embedded;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.engine.EngineOptions;
import io.tucket.job.Topology;
import io.tucket.operators.NetworkSettings;
import io.tucket.state.Codec;
import io.tucket.state.local.LocalFlink;
import io.tucket.state.local.LocalHandle;
import io.tucket.state.savepoint.PendingFolder;
import io.tucket.state.savepoint.Snapshot;
import io.tucket.wire.Inbound;
import io.tucket.wire.QueryChannel;
import io.tucket.wire.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job, running in this process until it is closed. Any thread may call it. */
public final class EmbeddedJob implements QueryChannel, AutoCloseable {
    private final Inlet data = new Inlet();
    private final Inlet control = new Inlet();
    private final List<LocalHandle<?>> handles = new ArrayList<>();
    private final Map<String, CompletableFuture<Answer>> markers = new ConcurrentHashMap<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final MiniCluster cluster;
    private final JobGraph graph;
    private volatile Consumer<Answer> listener = _answer -> {};

    /** Starts Flink and returns; the first call that needs the job waits for it. */
    public EmbeddedJob(EmbeddedSettings settings, Consumer<DeadLetter> deadLetters) {
        Configuration flink = settings.flink();
        graph = graph(flink, settings, deadLetters);
        cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(flink)
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(settings.parallelism())
                .build());
        try {
            cluster.start();
            cluster.submitJob(graph).get();
        } catch (Exception e) {
            close();
            throw LocalFlink.cause(e);
        }
        CompletableFuture<?> unused = cluster.requestJobResult(graph.getJobID())
                .whenComplete((result, error) -> end(
                        error != null
                                ? error
                                : result.getSerializedThrowable()
                                        .map(Throwable.class::cast)
                                        .orElseGet(() -> new IllegalStateException("the job was stopped"))));
    }

    private JobGraph graph(Configuration configuration, EmbeddedSettings settings, Consumer<DeadLetter> deadLetters) {
        StreamExecutionEnvironment flink = new StreamExecutionEnvironment(configuration);
        Topology.Outputs outputs = Topology.build(
                source(flink, data, "data"),
                source(flink, control, "queries"),
                new NetworkSettings(EngineOptions.offline(), settings.backend(), List.of()));
        outputs.answers()
                .process(new Outlet<>(handle(this::hear)), Types.STRING)
                .uid("tucket-embedded-answers");
        outputs.deadLetters()
                .process(new Outlet<>(handle(deadLetters)), Types.STRING)
                .uid("tucket-embedded-dead-letters");
        JobGraph built = flink.getStreamGraph().getJobGraph();
        Snapshot restore = settings.restore();
        if (restore != null) {
            // A cluster's sources and sinks are left unclaimed. The snapshot is known to hold the networks.
            built.setSavepointRestoreSettings(SavepointRestoreSettings.forPath(restore.uri(), true));
        }
        return built;
    }

    private DataStream<Inbound> source(StreamExecutionEnvironment flink, Inlet inlet, String what) {
        return flink.addSource(new Inlet.Source(handle(inlet)), what, Codec.INBOUND)
                .uid("tucket-embedded-" + what);
    }

    private <T> LocalHandle<T> handle(T object) {
        LocalHandle<T> handle = new LocalHandle<>(object);
        handles.add(handle);
        return handle;
    }

    private void hear(Answer answer) {
        CompletableFuture<Answer> marker = markers.remove(answer.getId());
        if (marker != null) {
            marker.complete(answer);
        } else {
            listener.accept(answer);
        }
    }

    private void end(Throwable cause) {
        Stream.of(ended, data.context, control.context).forEach(future -> future.completeExceptionally(cause));
    }

    /** Sends a reading, slice, flush or definition. */
    public void feed(Inbound inbound) {
        send(data, inbound);
    }

    /** A network's status once all that was fed before is in it; empty if it is not defined. */
    public CompletableFuture<Optional<NetworkStatus>> afterData(String network) {
        return marker(data, network)
                .thenApply(answer -> Stream.ofNullable(answer.getNetworks())
                        .flatMap(List::stream)
                        .findFirst());
    }

    /** The definitions of all networks. */
    public List<Definition> definitions() {
        List<CompletableFuture<Optional<NetworkStatus>>> each = await(marker(control, "*")).getNetworks().stream()
                .map(status -> afterData(status.getNetwork()))
                .toList();
        return each.stream()
                .flatMap(status -> await(status).stream())
                .map(NetworkStatus::getDefinition)
                .toList();
    }

    private CompletableFuture<Answer> marker(Inlet inlet, String network) {
        String id = UUID.randomUUID().toString();
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        markers.put(id, answer);
        send(inlet, Inbound.of(Records.query(id, network, QueryKind.STATUS)));
        return answer;
    }

    @Override
    public void send(Query query) {
        send(control, Inbound.of(query));
    }

    private void send(Inlet inlet, Inbound inbound) {
        try {
            inlet.send(inbound);
        } catch (RuntimeException e) {
            // A closed channel is only the symptom, and the job's result is about to name the cause.
            await(new CompletableFuture<Void>().completeOnTimeout(null, 10, TimeUnit.SECONDS));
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

    /** Waits for a future, and throws the cause if the job ends first. */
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

    /** Polling keeps a long-lived job from collecting a callback for each wait. */
    private static void waitBriefly(CompletableFuture<?> future) {
        future.copy().completeOnTimeout(null, 200, TimeUnit.MILLISECONDS).join();
    }

    /** Writes a canonical savepoint, which any state back end opens. */
    public void savepoint(PendingFolder output) throws IOException {
        awaitRunning();
        String written = await(cluster.triggerSavepoint(
                graph.getJobID(), Snapshot.flinkPath(output.draft()), false, SavepointFormatType.CANONICAL));
        output.complete(output.draft().resolve(new org.apache.flink.core.fs.Path(written).getName()));
    }

    /** Takes a checkpoint now, and returns its folder. */
    public Path checkpoint() {
        awaitRunning();
        return Path.of(new org.apache.flink.core.fs.Path(await(cluster.triggerCheckpoint(graph.getJobID()))).getPath());
    }

    private void awaitRunning() {
        while (!StreamSupport.stream(
                        await(cluster.getArchivedExecutionGraph(graph.getJobID()))
                                .getAllExecutionVertices()
                                .spliterator(),
                        false)
                .allMatch(task -> task.getExecutionState() == ExecutionState.RUNNING)) {
            await(new CompletableFuture<Void>().completeOnTimeout(null, 20, TimeUnit.MILLISECONDS));
        }
    }

    @Override
    public void close() {
        end(new IllegalStateException("the job is closed"));
        cluster.closeAsync().exceptionally(_error -> null).join();
        handles.forEach(LocalHandle::close);
    }
}
