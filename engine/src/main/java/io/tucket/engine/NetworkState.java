package io.tucket.engine;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Retention;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.history.Deletion;
import io.tucket.engine.history.History;
import io.tucket.engine.history.Revised;
import io.tucket.engine.ingest.HeldData;
import io.tucket.engine.ingest.Ingest;
import io.tucket.engine.ingest.IngestLimits;
import io.tucket.engine.store.NetworkStore;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.SendPosition;
import io.tucket.protocol.Text;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is kept under one network's name: the network once it is defined, its open queries, and data that
 * came before the definition.
 */
final class NetworkState implements Ingest.Listener {
    private final String name;
    private final NetworkStore store;
    private final EngineContext context;
    private final Network.Dependencies dependencies;
    private final Deletion deletion;
    private final OpenQueries open;
    private final NetworkQueries queries;
    private final HeldData held;
    private final RevisionWork revising;
    private @Nullable Network network;
    /** Which of this network's entries in the job's configuration have been applied. */
    private AppliedDefinitions configured;
    /** When the open steps close if no more data comes, as a time on the {@link IdleClock}. */
    private long idleDeadline = NetworkSummaries.NEVER;

    private boolean dataChanged;
    private @Nullable NetworkSummary savedSummary;

    NetworkState(String name, NetworkStore store, EngineContext context) {
        this.name = name;
        this.store = store;
        this.context = context;
        IngestLimits limits = new IngestLimits(
                context.options().clockAhead(), context.options().openBytes(), context.heap());
        deletion = new Deletion(store);
        dependencies = new Network.Dependencies(
                store, context.nodes().over(name, store), deletion, context.backend(), limits, this);
        network = Network.load(dependencies);
        open = new OpenQueries(store);
        queries = new NetworkQueries(name, open, context);
        revising = new RevisionWork(name, context, open, queries);
        held = new HeldData(store);
        configured = context.summaries().get(name).configured();
        resetIdleDeadline();
    }

    void ask(Inbound.OfQuery query) {
        queries.ask(query, network);
    }

    void add(Inbound.Data data) {
        dataChanged = true;
        long now = context.now();
        if (network != null) {
            if (network.isNew(data, now)) {
                network.ingest().accept(data, now);
                revising.afterData(network, now);
                resetIdleDeadline();
            }
        } else if (deletion.outdates(SendPosition.of(data, now))) {
            refuseDeleted(data, DeadLetterReason.UNKNOWN_NETWORK);
        } else if (heldByAllNetworks() < context.options().holdBytes()) {
            held.add(data, now);
        } else {
            refuseUndefined(data);
        }
    }

    /** This network's summary lags behind within a run of readings. */
    private long heldByAllNetworks() {
        return context.summaries().heldBytes() - context.summaries().get(name).heldBytes() + held.bytes();
    }

    void define(Inbound.OfDefinition definition) {
        dataChanged = true;
        long now = context.now();
        if (network == null && deletion.outdates(SendPosition.of(definition, now))) {
            refuseDeleted(definition, DeadLetterReason.BAD_DEFINITION);
        } else if (network == null || !network.hasRead(definition, now)) {
            apply(definition, false);
        }
    }

    private void refuseDeleted(Inbound inbound, DeadLetterReason reason) {
        refused(inbound.refuse(reason, "network " + Text.quote(name) + " has been deleted since this was sent"));
    }

    /** Applies those of its entries in the job's configuration that it has not applied before. */
    void configure(List<Definition> entries) {
        List<Definition> pending = configured.pending(entries);
        dataChanged |= !pending.isEmpty();
        pending.forEach(definition -> apply(new Inbound.OfDefinition(definition, Inbound.Receipt.NONE), true));
        // A definition that was refused, perhaps for lack of heap, is tried again at the next start.
        AppliedDefinitions wanted = AppliedDefinitions.of(entries);
        configured = network == null && !pending.isEmpty() ? new AppliedDefinitions(0, wanted.delete()) : wanted;
    }

    private void apply(Inbound.OfDefinition inbound, boolean fromConfiguration) {
        Definition definition = inbound.content();
        SendPosition position = SendPosition.of(inbound, context.now());
        try {
            switch (definition.getAction()) {
                case DELETE -> delete(definition, position);
                case UNKNOWN -> throw new BadInput("this release does not know the definition's action");
                case DEFINE -> {
                    if (network == null) {
                        network = Network.create(
                                definition, fromConfiguration ? null : position, position.time(), dependencies);
                    } else {
                        network.redefine(definition, position, context.options().replayUntil());
                    }
                }
            }
        } catch (BadInput e) {
            refused(inbound.refuse(DeadLetterReason.BAD_DEFINITION, e.getMessage()));
            return;
        }
        if (network != null) {
            held.release(this::add);
            queries.networkDefined(network);
        } else {
            // Data that was sent after the delete goes on waiting for its definition.
            held.release(early -> {
                if (position.sent() != 0 && early.sent() != 0) {
                    add(early);
                } else {
                    refuseUndefined(early);
                }
            });
            queries.review(null);
        }
        resetIdleDeadline();
    }

    private void delete(Definition delete, SendPosition position) {
        if (network != null) {
            network.delete(delete, position);
            context.nodes().forget(name);
            network = null;
        }
        deletion.remember(position);
        queries.orphanAll();
    }

    /** Applies a retention, and leaves the network's queries for the job that will restore it. */
    void setRetentionOffline(Retention retention) {
        requireNonNull(network).retain(retention, context.now());
        dataChanged = true;
    }

    /** Whether a revision waits for a turn. */
    boolean hasRevisionWork() {
        return network != null && revising.canGoOn(network);
    }

    void reviseSome() {
        if (network != null) {
            dataChanged = true;
            revising.takeTurn(network);
        }
    }

    /** Applies the changes that are due, and leaves the network's queries for the job that will restore it. */
    void finishRevisionOffline() {
        if (network != null && network.revisions().isRevising()) {
            dataChanged = true;
            revising.finishOffline(network);
        }
    }

    /** Rebuilds the network under the definition that the function makes from its history. */
    void rebuildOffline(Function<History, Definition> definition) {
        Network defined = requireNonNull(network);
        dataChanged = true;
        revising.finishOffline(defined);
        defined.rebuild(definition.apply(defined.history()), context.now());
        TreeSpan span = defined.history().span();
        queries.follow(new Revised(span.first(), span.end(), false, span.end(), span.end()), defined);
    }

    /**
     * Marks the queries of a network that was dropped from a savepoint. The job that restores the savepoint ends them.
     */
    void orphanQueries() {
        queries.orphanAll();
    }

    private void refuseUndefined(Inbound inbound) {
        refused(inbound.refuse(
                DeadLetterReason.UNKNOWN_NETWORK, "no definition of network " + Text.quote(name) + " has arrived"));
    }

    private void resetIdleDeadline() {
        long idle = network == null || !network.ingest().hasOpenSteps()
                ? 0
                : network.history().spec().idleClose();
        idleDeadline = idle == 0 ? NetworkSummaries.NEVER : context.idle().at(context.now()) + idle;
    }

    /** Handles the deadlines that have passed: those of held data, of idle steps and of queries. */
    void tick() {
        long now = context.now();
        if (now >= holdDeadline()) {
            dataChanged = true;
            held.release(this::refuseUndefined);
        }
        if (network != null && context.idle().isCaughtUp() && context.idle().at(now) >= idleDeadline) {
            dataChanged = true;
            idleDeadline = NetworkSummaries.NEVER;
            network.ingest().closeIdle(now);
        }
        dataChanged |= network != null && revising.tick(network);
        queries.review(network);
    }

    /** Whether the store holds values that a delete or retention has made useless. */
    boolean hasLeftovers() {
        return deletion.isUnfinished() || (network != null && hasAgedOutValues(network.history()));
    }

    private boolean hasAgedOutValues(History history) {
        return !history.isReplaying()
                && history.storesMoreThan(history.span())
                && history.storesMoreThan(open.needed(history.revisableSpan()));
    }

    void removeSomeLeftovers() {
        if (deletion.isUnfinished()) {
            deletion.removeSome();
        } else if (network != null && hasAgedOutValues(network.history())) {
            dataChanged = true;
            network.history().removeSomeBefore(open.needed(network.history().revisableSpan()));
        }
    }

    /** Makes the first reads of a query that is due, and returns the rest of its work. */
    Function<Backend, Answer> startQuery(long serial, Executor taskThread) {
        Network asked = requireNonNull(network);
        asked.history().finishNodes();
        return queries.plan(serial, asked).start(dependencies.nodes(), store, taskThread);
    }

    void finishQuery(long serial, Answer answer) {
        queries.answer(serial, answer, requireNonNull(network));
    }

    /**
     * Gives a reloaded network the idle deadline that it had when it was evicted, so that its count does not restart.
     */
    void restoreIdleDeadline(long deadline) {
        idleDeadline = idleDeadline == NetworkSummaries.NEVER ? idleDeadline : deadline;
    }

    long idleDeadline() {
        return idleDeadline;
    }

    int cancel(String id) {
        return queries.cancel(id);
    }

    NetworkStatus status() {
        return requireNonNull(network).status(false, open.waiting());
    }

    private long holdDeadline() {
        return held.bytes() == 0
                ? NetworkSummaries.NEVER
                : context.deadline(held.since(), context.options().holdTime());
    }

    /**
     * The wall-clock time at which {@link #tick} is next needed. A stall stops the idle clock, so the tick may come too
     * early for the idle deadline. A later one is then scheduled.
     */
    long deadline() {
        long idle = idleDeadline == NetworkSummaries.NEVER
                ? NetworkSummaries.NEVER
                : context.idle().wallTime(idleDeadline, context.now());
        long revision = network == null ? NetworkSummaries.NEVER : revising.deadline(network);
        return Math.min(Math.min(holdDeadline(), revision), Math.min(idle, queries.nextDeadline(network != null)));
    }

    /** The network's summary. Only a restore reads {@code timed}, so only a save has to pass its true value. */
    NetworkSummary summary(boolean timed) {
        return new NetworkSummary(network != null, open.size(), held.bytes(), timed, configured);
    }

    long heapBytes() {
        return 1_024L * (1 + open.size()) + (network == null ? 0 : network.heapBytes());
    }

    /** The most heap that the network may need to take a record. */
    long peakBytes() {
        return network == null ? 0 : network.peakBytes();
    }

    void save() {
        if (dataChanged) {
            if (network != null) {
                network.save();
            }
            held.save();
        }
        dataChanged = false;
        deletion.save();
        open.save();
        NetworkSummary summary = summary(deadline() != NetworkSummaries.NEVER
                || open.hasDueAnswers()
                || hasLeftovers()
                || (network != null && network.revisions().isRevising()));
        if (!summary.equals(savedSummary)) {
            store.putSummary(summary.toBytes());
            savedSummary = summary;
        }
    }

    @Override
    public void taken(int records, boolean repeat) {
        context.output().taken(records, repeat);
    }

    @Override
    public void refused(DeadLetter letter) {
        context.output().deadLetter(letter);
    }

    @Override
    public void appended(int alerts) {
        context.output().appended(alerts);
        if (network != null && !network.revisions().isRevising()) {
            queries.review(network);
        }
    }

    @Override
    public void queued() {
        revising.stepQueued();
    }
}
