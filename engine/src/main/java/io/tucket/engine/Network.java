package io.tucket.engine;

import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Origin;
import io.tucket.avro.Retention;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.engine.history.DefinitionOrder;
import io.tucket.engine.history.Deletion;
import io.tucket.engine.history.Growth;
import io.tucket.engine.history.History;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.ingest.Ingest;
import io.tucket.engine.ingest.IngestLimits;
import io.tucket.engine.ingest.Revisions;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.SendPosition;
import org.jspecify.annotations.Nullable;

/**
 * A network that has been defined. Nodes and masks are stored as they are made. Most other changes stay on the heap
 * until {@link #save}.
 */
public final class Network {
    private final NetworkHeader header;
    private final Dependencies dependencies;
    private final History history;
    private final Ingest ingest;

    /** The stores, back end, limits and listener that a network uses. */
    public record Dependencies(
            NetworkStore store,
            NodeStore nodes,
            Deletion deletion,
            Backend backend,
            IngestLimits limits,
            Ingest.Listener listener) {}

    private Network(NetworkHeader header, Dependencies dependencies) {
        this.header = header;
        this.dependencies = dependencies;
        history = new History(
                header,
                dependencies.store(),
                dependencies.deletion(),
                dependencies.backend(),
                dependencies.nodes(),
                dependencies.limits().heap());
        ingest = new Ingest(header, history, dependencies.store(), dependencies.limits(), dependencies.listener());
    }

    /**
     * A new network.
     *
     * @param position where the definition was sent; null if it comes from the job's configuration, so that a
     *     definition on a topic may override it whenever that was sent
     * @throws BadInput with the size needed, if the heap is too small for it
     */
    static Network create(Definition definition, @Nullable SendPosition position, long now, Dependencies dependencies) {
        NetworkSpec spec = NetworkSpec.of(definition);
        if (definition.getFill() == null && !dependencies.limits().fits(spec)) {
            // A definition that was accepted before there was a tracker must still be.
            spec = spec.untracked();
        }
        if (!dependencies.limits().fits(spec)) {
            throw new BadInput(spec.heapAdvice(dependencies.limits().heap()));
        }
        return new Network(new NetworkHeader(spec, now, new DefinitionOrder(position, true)), dependencies);
    }

    public static @Nullable Network load(Dependencies dependencies) {
        byte[] stored = dependencies.store().entry(Keys.HEADER);
        return stored == null ? null : new Network(NetworkHeader.read(stored), dependencies);
    }

    /**
     * Applies a later definition of this network.
     *
     * @throws BadInput with the cause, if the definition is superseded or contradicts what is stored
     */
    void redefine(Definition definition, SendPosition position, long replayUntil) {
        NetworkSpec next =
                header.spec.redefined(Growth.withGainedScalings(header.spec, header.firstShape(), definition));
        if (header.order.admits(header.spec, next, position, replayUntil)) {
            if (next.isTracked()
                    && !header.spec.isTracked()
                    && !dependencies.limits().fits(next)) {
                throw new BadInput("with fill model, "
                        + next.heapAdvice(dependencies.limits().heap()));
            }
            if (next.axes().cells() > header.spec.axes().cells()
                    && !dependencies.limits().fits(next)) {
                throw new BadInput("with the new rows, "
                        + next.heapAdvice(dependencies.limits().heap()));
            }
            replace(next, position);
        }
    }

    /** Sets the retention directly. Unlike {@link #redefine}, this may bring back an earlier, shorter retention. */
    void retain(Retention retention, long now) {
        replace(
                header.spec.redefined(Definition.newBuilder(header.spec.definition())
                        .setRetention(retention)
                        .build()),
                SendPosition.at(now));
    }

    private void replace(NetworkSpec next, SendPosition position) {
        header.order.replaced(header.spec, next, position);
        ingest.adopt(next);
        history.applyRetention();
    }

    /**
     * Removes the network's entries, and leaves its slices and nodes to its {@link Deletion}.
     *
     * @throws BadInput with the cause, if the delete is superseded
     */
    void delete(Definition delete, SendPosition position) {
        header.order.checkDelete(header.spec, header.created, delete, position);
        ingest.erase();
        history.erase();
        dependencies.store().removeEntry(Keys.HEADER);
    }

    /**
     * Whether this Kafka record has been read before, as after a start from a savepoint with no offsets. Taking it
     * again could have a different result, and a slice with no time would be appended twice.
     */
    boolean hasRead(Inbound inbound, long now) {
        return isFromKafka(inbound) && hasRead(SendPosition.of(inbound, now));
    }

    private boolean hasRead(SendPosition position) {
        return header.lastRead != null && position.isReadBy(header.lastRead);
    }

    /**
     * Returns whether the data has not been read before, and notes how far the data topic is read. Definitions do not move
     * that position, since they may come on the other topic.
     */
    boolean isNew(Inbound.Data data, long now) {
        if (!isFromKafka(data)) {
            return true;
        }
        SendPosition position = SendPosition.of(data, now);
        if (hasRead(position)) {
            ingest.countRepeat(data);
            return false;
        }
        header.lastRead = position.following(header.lastRead);
        return true;
    }

    private static boolean isFromKafka(Inbound inbound) {
        Origin origin = inbound.origin();
        return inbound.sent() != 0 && origin != null && origin.getTopic() != null;
    }

    public History history() {
        return history;
    }

    Ingest ingest() {
        return ingest;
    }

    public NetworkStatus status(boolean withDefinition, int queries) {
        history.finishNodes();
        History.Extent extent = history.extent();
        HistoryView view = history.view(history.snapshot());
        boolean empty = extent.end() == extent.first();
        long cells = header.spec.axes().cells();
        return new NetworkStatus(
                header.spec.definition().getNetwork(),
                Numbers.list(header.spec.axes().shape()),
                withDefinition ? header.spec.definition() : null,
                empty ? null : view.text(extent.firstStep()),
                empty ? null : view.text(extent.newestStep() + 1),
                extent.first(),
                extent.end(),
                extent.end() - extent.first(),
                header.span.bytes() + header.logBytes + (empty ? 0 : history.fillBytes()),
                ingest.openSteps(),
                queries,
                header.accepted,
                header.repeated,
                header.rejected,
                header.infinite,
                empty ? null : Math.min(1, (double) header.observedCells / extent.end() / cells),
                header.invalid,
                header.alerts,
                header.replaced,
                revisions().pending(),
                header.revision,
                revisions().isRevising(),
                history.warnings(),
                header.notPositive);
    }

    Revisions revisions() {
        return ingest.revisions();
    }

    /** How often its past has changed. */
    long revision() {
        return header.revision;
    }

    /**
     * Rebuilds the network under another transform, scaling, fill or stored ranks. No revision may be under way.
     *
     * @throws BadInput with the cause, if no network can have this definition
     */
    void rebuild(Definition definition, long now) {
        NetworkSpec next = NetworkSpec.rebuilt(definition, header.span.first());
        if (!dependencies.limits().fits(next)) {
            throw new BadInput(next.heapAdvice(dependencies.limits().heap()));
        }
        header.order.replaced(header.spec, next, SendPosition.at(now));
        history.rebuild(next);
        history.applyRetention();
    }

    /** The heap that the network takes now. */
    long heapBytes() {
        return header.spec.labelHeapBytes() + history.heapBytes() + ingest.heapBytes();
    }

    /** The most heap that the network may need to take a record. */
    long peakBytes() {
        return Math.min(ingest.peakBytes(), dependencies.limits().heap().network());
    }

    void save() {
        history.finishNodes();
        dependencies.store().putEntry(Keys.HEADER, header.toBytes());
        history.save();
        ingest.save();
    }
}
