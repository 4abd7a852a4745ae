package io.tucket.engine.network;

import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.core.internal.backend.Backend;
import io.tucket.core.internal.tree.NodeStore;
import io.tucket.core.internal.tree.SegmentTree;
import io.tucket.core.internal.tree.TreeSpan;
import io.tucket.engine.store.Keys;
import io.tucket.engine.store.NetworkStore;
import io.tucket.wire.Numbers;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A defined network. Nodes are written as they are built; all else waits on the heap for {@link #save}. */
public final class Network {
    private final Head head;
    private final NetworkStore store;
    private final History history;
    private final Intake intake;
    private final long labelBytes;

    /** What a network works with. */
    public record Means(
            NetworkStore store, NodeStore nodes, Backend backend, Intake.Bounds bounds, Intake.Listener listener) {}

    private Network(Head head, Means means) {
        this.head = head;
        store = means.store();
        history = new History(head, store, new SegmentTree(head.spec.layout(), means.nodes(), means.backend()));
        intake = new Intake(head, history, store, means.bounds(), means.listener());
        labelBytes = head.spec.axes().heapBytes();
    }

    public static Network create(NetworkSpec spec, long now, Means means) {
        return new Network(new Head(spec, now), means);
    }

    public static @Nullable Network load(Means means) {
        byte[] stored = means.store().entry(Keys.HEAD);
        return stored == null ? null : new Network(Head.read(stored), means);
    }

    /** The definition and layout of a stored network, if it is defined. */
    public static Optional<NetworkSpec> storedSpec(NetworkStore store) {
        return Optional.ofNullable(store.entry(Keys.HEAD)).map(stored -> Head.read(stored).spec);
    }

    /**
     * Changes what can change of the definition.
     *
     * @throws IllegalArgumentException with the cause, if the definition contradicts what is stored
     */
    public void redefine(Definition definition) {
        head.spec = head.spec.redefined(definition);
        history.applyRetention();
    }

    public History history() {
        return history;
    }

    public Intake intake() {
        return intake;
    }

    public NetworkStatus status(boolean withDefinition, int queries) {
        TreeSpan span = head.span;
        boolean empty = span.end() == 0;
        return new NetworkStatus(
                head.spec.definition().getNetwork(),
                Numbers.list(head.spec.axes().shape()),
                withDefinition ? head.spec.definition() : null,
                empty ? null : history.startText(span.first()),
                empty ? null : history.endText(span.end()),
                span.first(),
                span.end(),
                span.end() - span.first(),
                span.bytes()
                        + head.logBytes
                        + (empty
                                ? 0
                                : (long) Filler.BYTES_PER_CELL
                                        * head.spec.axes().cells()),
                intake.openSteps(),
                queries,
                head.accepted,
                head.repeated,
                head.rejected,
                head.infinite,
                empty
                        ? null
                        : (double) head.observedCells
                                / span.end()
                                / head.spec.axes().cells());
    }

    public long heapBytes() {
        return labelBytes + history.heapBytes() + intake.heapBytes();
    }

    public void save() {
        store.putEntry(Keys.HEAD, head.toBytes());
        history.save();
        intake.save();
    }
}
