package io.tucket.operators;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.DeadLetter;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.engine.Engine;
import io.tucket.engine.EngineOutput;
import io.tucket.engine.ThreadWorkers;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.Parcel;
import io.tucket.protocol.Inbound;
import io.tucket.state.Codec;
import io.tucket.state.ManagedStore;
import io.tucket.state.StateNames;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.metrics.TimerGauge;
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
 * Runs an {@link Engine} for the networks of its key groups. Data comes keyed on the first input. Queries and
 * definitions come by broadcast on the second.
 *
 * <p>This is an operator and not a broadcast function, because an operator can select a network's key, whereas a
 * function would have to scan every key. Queries are computed on other threads, which reach state and output only
 * through the mailbox.
 */
public final class NetworkOperator extends AbstractStreamOperator<Reply>
        implements TwoInputStreamOperator<Parcel, Inbound, Reply> {
    public static final OutputTag<DeadLetter> DEAD_LETTERS = new OutputTag<>("dead-letters", Codec.DEAD_LETTER);

    private static final long serialVersionUID = 1;

    private static final long LONGER_THAN_ANY_WAIT = Duration.ofDays(365_000).toMillis();

    private final NetworkSettings settings;
    private transient boolean inputEnded;
    private transient @Nullable MailboxExecutor mailbox;
    private transient @Nullable Backend backend;
    private transient @Nullable ThreadWorkers workers;
    private transient @Nullable Engine engine;

    public NetworkOperator(NetworkSettings settings) {
        this.settings = settings;
    }

    @Override
    public void open() throws Exception {
        super.open();
        MailboxExecutor turns = getContainingTask()
                .getMailboxExecutorFactory()
                .createExecutor(getOperatorConfig().getChainIndex());
        mailbox = turns;
        BackendOptions perThread = settings.engine().backendOfEachThread(withAssignedGpu(settings.backend()));
        Backend taskBackend = Backend.open(perThread);
        backend = taskBackend;
        ThreadWorkers threads = new ThreadWorkers(
                settings.engine().queryThreads(),
                () -> Backend.open(perThread),
                turn -> turns.execute(turn::run, "Tucket's turn"));
        workers = threads;
        ManagedStore state = new ManagedStore(getRuntimeContext());
        Function<String, NetworkStore> stores = network -> state.selecting(() -> select(network));
        NetworkMetrics metrics = new NetworkMetrics(
                getMetricGroup(),
                EngineOutput.of(
                        reply -> output.collect(new StreamRecord<>(reply)),
                        letter -> output.collect(DEAD_LETTERS, new StreamRecord<>(letter))));
        ProcessingTimeService time = getProcessingTimeService();
        Engine opened = new Engine(
                settings.engine(),
                heapOfSlot(),
                taskBackend,
                threads,
                stores,
                metrics,
                () -> time.getCurrentProcessingTime() + (inputEnded ? LONGER_THAN_ANY_WAIT : 0));
        engine = opened;
        metrics.watch(opened, () -> taskBackend.fallbacks() + threads.fallbacks());
        for (String network : storedNetworks()) {
            select(network);
            opened.restore(network, requireNonNull(state.summary()));
        }
        opened.configure(settings.definitions().stream()
                .filter(definition -> owns(definition.getNetwork()))
                .toList());
        BooleanSupplier caughtUp = waitedForInput();
        // Deadlines follow from state, so one tick serves every network and no timer is stored.
        ScheduledFuture<?> unused = time.scheduleWithFixedDelay(
                _now -> opened.tick(caughtUp.getAsBoolean()), Engine.TICK_MILLIS, Engine.TICK_MILLIS);
    }

    /**
     * Returns a test of whether Flink has counted idle time since the test last ran. Time under back pressure does not
     * count as idle.
     */
    private BooleanSupplier waitedForInput() {
        TimerGauge idle = getContainingTask()
                .getEnvironment()
                .getMetricGroup()
                .getIOMetricGroup()
                .getIdleTimeMsPerSecond();
        AtomicLong before = new AtomicLong();
        return () -> {
            long total = idle.getAccumulatedCount();
            return total > before.getAndSet(total);
        };
    }

    private List<String> storedNetworks() {
        try (Stream<String> keys =
                this.<String>getKeyedStateBackend().getKeys(StateNames.SUMMARY, VoidNamespace.INSTANCE)) {
            return keys.toList();
        }
    }

    private long heapOfSlot() {
        int slots = getContainingTask()
                .getEnvironment()
                .getTaskManagerInfo()
                .getConfiguration()
                .get(TaskManagerOptions.NUM_TASK_SLOTS);
        return Runtime.getRuntime().maxMemory() / Math.max(1, slots);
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
        return assigned.length == 0
                ? options
                : options.onGpu(assigned[task().getIndexOfThisSubtask() % assigned.length], true);
    }

    @Override
    public void processElement1(StreamRecord<Parcel> data) {
        Engine running = requireNonNull(engine);
        data.getValue().open(running::acceptReadings, running::accept);
    }

    @Override
    public void processElement2(StreamRecord<Inbound> control) throws InterruptedException {
        Inbound inbound = control.getValue();
        Engine running = requireNonNull(engine);
        while (running.isFull()) {
            requireNonNull(mailbox).yield();
        }
        if (inbound instanceof Inbound.OfQuery query && query.isGathered()) {
            running.gather(query, keyGroups().getNumberOfKeyGroups());
        } else if (owns(inbound.network())) {
            running.accept(inbound);
        }
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpoint) {
        requireNonNull(engine).finishDeliveries();
    }

    /** Flink calls this just before it snapshots the keyed state. */
    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        super.snapshotState(context);
        requireNonNull(engine).save();
    }

    /** The inputs have ended for good, so every answer that is due is given now. */
    @Override
    public void finish() throws InterruptedException {
        if (settings.waitsEndWithInput()) {
            // Nothing more can arrive, so the engine's clock jumps past every deadline.
            inputEnded = true;
            requireNonNull(engine).tick(false);
        }
        while (requireNonNull(engine).isBusy()) {
            requireNonNull(mailbox).yield();
        }
    }

    @Override
    public void close() throws Exception {
        if (workers != null) {
            workers.close();
        }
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
