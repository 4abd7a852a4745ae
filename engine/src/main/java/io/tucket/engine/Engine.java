package io.tucket.engine;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Retention;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.Backend;
import io.tucket.engine.history.History;
import io.tucket.engine.isolation.Faults;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.engine.query.QueryPlan;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.NodeCache;
import io.tucket.protocol.Answers;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/**
 * Keeps the networks of one subtask and answers their queries. Only the task thread may call it.
 *
 * <p>Each call does a bounded amount of work, so that records and checkpoints are not held up. Queries are computed on
 * other threads. Delivering patterns, meeting deadlines, revising and removing old values are done in turns. A <em>turn</em> is a
 * small amount of work that the task thread does between two records.
 *
 * <p>If a record or a query throws, the fault becomes its dead letter or its answer, and the other networks go on.
 */
public final class Engine {
    /** How often to call {@link #tick}. */
    public static final long TICK_MILLIS = 100;

    private static final int TURN_NETWORKS = 8;

    /** While records come, they get this many milliseconds between two turns of a revision. */
    private static final long RECORDS_BETWEEN_TURNS = 5;
    /**
     * With this many queries in the direct lane, the engine is full. Further queries stay in the input, where back
     * pressure slows their senders, so none has to be refused.
     */
    private static final int MOST_DIRECT_QUERIES = 16;

    private static final int MOST_PATTERN_QUERIES = 16;
    private static final int MOST_DELIVERIES = 256;
    private static final int MOST_UNDELIVERED = 100_000;

    private final EngineContext context;
    private final Workers workers;
    private final NetworkSummaries summaries = new NetworkSummaries();
    private final QueryScheduler scheduler;
    private final NetworkCache cache;
    private final Deque<PatternDelivery> deliveries = new ArrayDeque<>();
    /** The networks whose deadline has passed and that wait for a turn. */
    private final Set<String> overdue = new LinkedHashSet<>();
    /** The networks whose store still holds values that a delete or retention has dropped. */
    private final Set<String> withLeftovers = new LinkedHashSet<>();

    /** The networks whose revision waits for a turn. */
    private final Set<String> revising = new LinkedHashSet<>();

    private final Router router = new Router();
    private boolean turnPosted;
    private boolean tookRecordSinceTurn;
    private long lastRevisionTurn;

    /**
     * An engine with no networks yet.
     *
     * @param heapBytes the heap to plan with, unless the options name it
     * @param backend the task thread's back end, which computes appends
     */
    public Engine(
            EngineOptions options,
            long heapBytes,
            Backend backend,
            Workers workers,
            Function<String, NetworkStore> stores,
            EngineOutput output,
            LongSupplier clock) {
        this.workers = workers;
        boolean fromOption = options.heapBytes() > 0;
        HeapBudget heap =
                new HeapBudget(fromOption ? options.heapBytes() : heapBytes, fromOption, options.dataComesFirst());
        scheduler = new QueryScheduler(options.queryThreads(), heap.queries());
        long now = clock.getAsLong();
        context = new EngineContext(
                options,
                heap,
                output,
                backend,
                new NodeCache(heap.cache(options.cacheBytes())),
                summaries,
                scheduler,
                new IdleClock(now),
                clock,
                now);
        cache = new NetworkCache(stores, context);
    }

    /** Registers a network that has restored state. The network itself is loaded only when it is needed. */
    public void restore(String network, byte[] storedSummary) {
        NetworkSummary summary = NetworkSummary.read(storedSummary);
        summaries.put(network, summary);
        summaries.schedule(network, summary.timed() ? 0 : NetworkSummaries.NEVER);
    }

    /** Takes any record that names one network. */
    public void accept(Inbound inbound) {
        take(inbound.network(), () -> inbound.passTo(router));
    }

    /** Takes one network's readings in their order, as {@link #accept} does. They share the bookkeeping. */
    public void acceptReadings(List<Inbound.OfReading> readings) {
        if (!readings.isEmpty()) {
            take(readings.get(0).network(), () -> add(readings));
        }
    }

    private void take(String name, Runnable records) {
        // A pattern that came earlier must reach the network first.
        deliveries.forEach(delivery -> deliver(delivery, name));
        records.run();
        tookRecordSinceTurn = true;
        startWork();
    }

    /** A fault refuses the record that was being taken, and the run goes on behind it. */
    private void add(List<? extends Inbound.Data> run) {
        int[] next = {0};
        while (next[0] < run.size()) {
            withNetwork(
                    run.get(0).network(),
                    true,
                    state -> {
                        for (; next[0] < run.size(); next[0]++) {
                            state.add(run.get(next[0]));
                        }
                    },
                    fault -> refuse(run.get(Math.min(next[0]++, run.size() - 1)), DeadLetterReason.FAILED, fault));
        }
    }

    /** Gives a record to its network, and turns whatever that throws into the record's refusal. */
    private final class Router implements Inbound.Handler {
        @Override
        public void data(Inbound.Data data) {
            add(List.of(data));
        }

        @Override
        public void definition(Inbound.OfDefinition definition) {
            withNetwork(
                    definition.network(),
                    true,
                    state -> state.define(definition),
                    fault -> refuse(definition, DeadLetterReason.BAD_DEFINITION, fault));
        }

        @Override
        public void query(Inbound.OfQuery query) {
            withNetwork(
                    query.network(), false, state -> state.ask(query), fault -> fail(query, query.network(), fault));
        }

        @Override
        public void refusedQuery(Inbound.RefusedQuery refused) {
            context.output().reply(Reply.of(refused.content(), ""));
        }

        @Override
        public void refusedRecord(Inbound.RefusedRecord refused) {
            context.output().deadLetter(refused.content());
        }
    }

    /** Applies what has changed in the job's configuration, so that a restart undoes no later definition. */
    public void configure(List<Definition> entries) {
        entries.stream()
                .collect(Collectors.groupingBy(Definition::getNetwork, LinkedHashMap::new, Collectors.toList()))
                .forEach((name, ofNetwork) -> withNetwork(
                        name,
                        true,
                        state -> state.configure(ofNetwork),
                        fault -> refuse(Inbound.of(ofNetwork.get(0)), DeadLetterReason.BAD_DEFINITION, fault)));
        startWork();
    }

    /**
     * Changes a stored network's retention, and leaves its queries for the job that will restore it.
     *
     * @throws BadInput with the cause, if the network cannot have this retention
     */
    public void setRetentionOffline(String network, Retention retention) {
        cache.with(network, false, state -> state.setRetentionOffline(retention));
        withLeftovers.add(network);
        startWork();
    }

    /** Applies the changes that a stored network had due, and leaves its queries for the job that will restore it. */
    public void finishRevisionOffline(String network) {
        cache.with(network, true, NetworkState::finishRevisionOffline);
    }

    /**
     * Rebuilds a stored network under the definition that the function makes from its history. That may have another
     * scaling, fill and ranks.
     *
     * @throws BadInput with the cause, if the network cannot have this definition
     */
    public void rebuildOffline(String network, Function<History, Definition> definition) {
        cache.with(network, true, state -> state.rebuildOffline(definition));
        withLeftovers.add(network);
        startWork();
    }

    /**
     * Marks the queries of a network that was dropped from a savepoint. The job that restores the savepoint ends them.
     */
    public void orphanQueries(String network) {
        cache.with(network, false, NetworkState::orphanQueries);
    }

    /**
     * Takes a pattern or cancel query. It is delivered to this subtask's networks in turns, and a report follows.
     *
     * @param keyGroups how many key groups the report accounts for
     */
    public void gather(Inbound.OfQuery query, int keyGroups) {
        deliveries.add(new PatternDelivery(query, keyGroups, summaries));
        startWork();
    }

    /**
     * Finds the networks whose deadlines have passed.
     *
     * @param caughtUp whether the task has run out of input since the last tick
     */
    public void tick(boolean caughtUp) {
        context.idle().tick(context.now(), caughtUp);
        overdue.addAll(summaries.due(context.now()));
        startWork();
    }

    /** Whether the caller should let turns run before it gives another query. */
    public boolean isFull() {
        return scheduler.backlog(QueryScheduler.Lane.DIRECT) >= MOST_DIRECT_QUERIES
                || deliveries.size() >= MOST_DELIVERIES
                || deliveries.stream()
                                .skip(1)
                                .mapToInt(delivery -> delivery.remaining().size())
                                .sum()
                        > MOST_UNDELIVERED;
    }

    /** Whether any answer or turn is outstanding. */
    public boolean isBusy() {
        return turnPosted || !scheduler.isIdle() || !deliveries.isEmpty();
    }

    /**
     * Delivers each pending pattern to all its networks, which may emit replies. Call it before a checkpoint, because
     * only the networks' state is saved.
     */
    public void finishDeliveries() {
        while (!deliveries.isEmpty()) {
            deliverSome();
        }
        startWork();
    }

    /** Writes all changes to the stores. For a checkpoint, call {@link #finishDeliveries} first. */
    public void save() {
        cache.save();
    }

    public int networks() {
        return summaries.defined();
    }

    public int openQueries() {
        return summaries.queries();
    }

    public long heldBytes() {
        return summaries.heldBytes();
    }

    public long cachedBytes() {
        return cache.heapBytes() + context.nodes().bytes();
    }

    /** Starts the queries for which threads are free, and asks for a turn if there is work for one. */
    private void startWork() {
        for (QueryScheduler.Task task = scheduler.next(); task != null; task = scheduler.next()) {
            start(task);
        }
        if (!turnPosted && (canDeliver() || !overdue.isEmpty() || !withLeftovers.isEmpty() || !revising.isEmpty())) {
            turnPosted = true;
            workers.post(this::takeTurn);
        }
    }

    private void takeTurn() {
        turnPosted = false;
        for (int count = 0; count < TURN_NETWORKS && !overdue.isEmpty(); count++) {
            String name = removeFirst(overdue);
            deliveries.forEach(delivery -> deliver(delivery, name));
            withNetwork(name, true, NetworkState::tick, fault -> Faults.contain(name, fault));
        }
        if (canDeliver()) {
            deliverSome();
        }
        if (!withLeftovers.isEmpty()) {
            String name = removeFirst(withLeftovers);
            withNetwork(name, false, NetworkState::removeSomeLeftovers, fault -> Faults.contain(name, fault));
        }
        // Flink takes one record between two turns, so a revision in every turn would all but stop the input.
        if (!revising.isEmpty()
                && (!tookRecordSinceTurn || context.now() >= lastRevisionTurn + RECORDS_BETWEEN_TURNS)) {
            String name = removeFirst(revising);
            withNetwork(name, true, NetworkState::reviseSome, fault -> Faults.contain(name, fault));
            lastRevisionTurn = context.now();
        }
        tookRecordSinceTurn = false;
        startWork();
    }

    private static String removeFirst(Set<String> names) {
        String first = names.iterator().next();
        names.remove(first);
        return first;
    }

    private boolean canDeliver() {
        return !deliveries.isEmpty() && scheduler.backlog(QueryScheduler.Lane.PATTERN) < MOST_PATTERN_QUERIES;
    }

    private void deliverSome() {
        PatternDelivery oldest = deliveries.element();
        for (int count = 0; count < TURN_NETWORKS && !oldest.remaining().isEmpty(); count++) {
            deliver(oldest, oldest.remaining().first());
        }
        if (oldest.remaining().isEmpty()) {
            context.output().reply(deliveries.remove().report());
        }
    }

    private void deliver(PatternDelivery delivery, String name) {
        if (delivery.remaining().remove(name) && delivery.startOn(summaries.get(name))) {
            withNetwork(name, false, delivery::deliverTo, fault -> {
                delivery.failed();
                fail(delivery.inbound, name, fault);
            });
        }
    }

    private void start(QueryScheduler.Task task) {
        Executor taskThread = read -> workers.await(() -> {
            // A delete cancels the task. The keys that it would read may then belong to a new network of that name.
            if (task.cancelled) {
                throw new CancellationException();
            }
            read.run();
        });
        withNetwork(
                task.network,
                false,
                state -> {
                    Function<Backend, Answer> work = state.startQuery(task.serial, taskThread);
                    workers.compute(() -> compute(task, work));
                },
                fault -> {
                    Answer failure = QueryPlan.failure("", task.network, fault);
                    workers.post(() -> finish(task, failure));
                });
    }

    /** Computes an answer. This is the only method that runs on a query thread. */
    private void compute(QueryScheduler.Task task, Function<Backend, Answer> work) {
        Answer answer;
        try {
            answer = work.apply(workers.backend());
        } catch (CancellationException cancelled) {
            answer = Answers.of("", task.network, Status.FAILED);
        } catch (Throwable fault) {
            answer = QueryPlan.failure("", task.network, fault);
        }
        Answer result = answer;
        workers.post(() -> finish(task, result));
    }

    private void finish(QueryScheduler.Task task, Answer answer) {
        scheduler.finished(task);
        if (!task.cancelled) {
            withNetwork(
                    task.network,
                    false,
                    state -> state.finishQuery(task.serial, answer),
                    fault -> Faults.contain(task.network, fault));
        }
        startWork();
    }

    private void fail(Inbound.OfQuery query, String name, Throwable fault) {
        Answer failure = Answers.refusal(query.content().getId(), name, Status.FAILED, Faults.contain(name, fault));
        context.output().reply(Reply.of(failure, query.token()));
    }

    private void refuse(Inbound inbound, DeadLetterReason reason, Throwable fault) {
        context.output().deadLetter(inbound.refuse(reason, Faults.contain(inbound.network(), fault)));
    }

    private void withNetwork(String name, boolean appends, Consumer<NetworkState> action, Consumer<Throwable> onFault) {
        try {
            cache.with(name, appends, state -> {
                action.accept(state);
                if (state.hasLeftovers()) {
                    withLeftovers.add(name);
                }
                if (state.hasRevisionWork()) {
                    revising.add(name);
                }
            });
        } catch (Throwable fault) {
            onFault.accept(fault);
        }
        cache.trim();
    }
}
