package io.tucket.operators;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetter;
import io.tucket.core.internal.backend.Backend;
import io.tucket.core.internal.backend.BackendOptions;
import io.tucket.core.internal.backend.Backends;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.Reply;
import io.tucket.engine.store.NetworkStore;
import io.tucket.state.Codec;
import io.tucket.state.ManagedStore;
import io.tucket.state.StateNames;
import io.tucket.wire.Inbound;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Holds the networks of its key groups. Data comes keyed on the first input, queries and definitions by broadcast on
 * the second. A broadcast function could reach a network only by scanning every key; an operator can select the key.
 */
public final class NetworkOperator extends AbstractStreamOperator<Reply>
        implements TwoInputStreamOperator<Inbound, Inbound, Reply> {
    public static final OutputTag<DeadLetter> DEAD_LETTERS = new OutputTag<>("dead-letters", Codec.DEAD_LETTER);

    private static final long serialVersionUID = 1;
    private static final long TICK_MILLIS = 100;

    private final NetworkSettings settings;
    private transient @Nullable Backend backend;
    private transient @Nullable Engine engine;

    public NetworkOperator(NetworkSettings settings) {
        this.settings = settings;
    }

    @Override
    public void open() throws Exception {
        super.open();
        backend = Backends.open(withAssignedGpu(settings.backend()));
        ManagedStore state = new ManagedStore(getRuntimeContext());
        Function<String, NetworkStore> stores = network -> state.selecting(() -> select(network));
        NetworkMetrics metrics = new NetworkMetrics(
                getMetricGroup(),
                EngineOutput.of(
                        reply -> output.collect(new StreamRecord<>(reply)),
                        letter -> output.collect(DEAD_LETTERS, new StreamRecord<>(letter))));
        ProcessingTimeService time = getProcessingTimeService();
        Engine opened = new Engine(settings.engine(), backend, stores, metrics, time::getCurrentProcessingTime);
        engine = opened;
        metrics.watch(opened, backend);
        for (String network : storedNetworks()) {
            select(network);
            opened.restore(network, requireNonNull(state.summary()));
        }
        settings.definitions().stream()
                .filter(definition -> owns(definition.getNetwork()))
                .forEach(opened::configure);
        // Deadlines follow from state, so one tick serves every network and no timer is stored.
        ScheduledFuture<?> unused = time.scheduleWithFixedDelay(_now -> opened.tick(), TICK_MILLIS, TICK_MILLIS);
    }

    private List<String> storedNetworks() {
        try (Stream<String> keys =
                this.<String>getKeyedStateBackend().getKeys(StateNames.SUMMARY, VoidNamespace.INSTANCE)) {
            return keys.toList();
        }
    }

    private BackendOptions withAssignedGpu(BackendOptions options) {
        if (options.gpuIndex() >= 0) {
            return options;
        }
        int[] assigned = getRuntimeContext().getExternalResourceInfos("gpu").stream()
                .flatMap(gpu -> gpu.getProperty("index").stream())
                .mapToInt(Integer::parseInt)
                .sorted()
                .toArray();
        int index = assigned.length == 0 ? 0 : assigned[task().getIndexOfThisSubtask() % assigned.length];
        return new BackendOptions(options.name(), options.gpuThreshold(), index, options.gpuMemory());
    }

    @Override
    public void processElement1(StreamRecord<Inbound> data) {
        requireNonNull(engine).accept(data.getValue());
    }

    @Override
    public void processElement2(StreamRecord<Inbound> control) {
        Inbound inbound = control.getValue();
        if (!inbound.token().isEmpty()) {
            requireNonNull(engine).gather(inbound, keyGroups().getNumberOfKeyGroups());
        } else if (owns(inbound.network())) {
            requireNonNull(engine).accept(inbound);
        }
    }

    /** Flink calls this just before it snapshots the keyed state. */
    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        super.snapshotState(context);
        requireNonNull(engine).save();
    }

    @Override
    public void close() throws Exception {
        if (backend != null) {
            backend.close();
        }
        super.close();
    }

    private void select(String network) {
        if (!network.equals(getCurrentKey())) {
            setCurrentKey(network);
        }
    }

    private boolean owns(String network) {
        return keyGroups()
                .contains(KeyGroupRangeAssignment.assignToKeyGroup(network, task().getMaxNumberOfParallelSubtasks()));
    }

    private KeyGroupRange keyGroups() {
        TaskInfo task = task();
        return KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                task.getMaxNumberOfParallelSubtasks(),
                task.getNumberOfParallelSubtasks(),
                task.getIndexOfThisSubtask());
    }

    private TaskInfo task() {
        return getRuntimeContext().getTaskInfo();
    }
}
