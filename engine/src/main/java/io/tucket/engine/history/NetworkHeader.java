package io.tucket.engine.history;

import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.StoredLayout;
import io.tucket.protocol.SendPosition;
import java.util.Arrays;
import java.util.BitSet;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A network's definition, the extent of its history, and its counts. This entry is read first when a network loads. */
public final class NetworkHeader {
    public NetworkSpec spec;
    /**
     * When the network was first defined. While {@link #order} knows no definition's position, deletes are compared
     * with this time.
     */
    public final long created;

    public DefinitionOrder order;
    /** The position of the last data record that was read from Kafka, by which a replay is recognised. */
    @Nullable
    public SendPosition lastRead;

    /** The slices that queries can see. */
    public TreeSpan span = TreeSpan.EMPTY;
    /**
     * The store holds nothing before this index. It lags behind the span's first until old values have been removed.
     */
    long storedFirst;

    /** Before this index the store holds only nodes. It lags behind the span's firstWhole in the same way. */
    long storedFirstWhole;
    /** The step of the first slice that was ever appended. */
    long firstStep;
    /** The step of the newest slice that retention has dropped altogether. */
    long lastExpiredStep;
    /** The stored size of the {@link SliceLog}, with its masks, events and totals, and of the {@link ReadingLog}. */
    public long logBytes;
    /** How many cells were observed rather than filled, in all slices ever appended. */
    public long observedCells;
    /** How many readings and slice records were taken, not counting repeats. */
    public long accepted;
    /** How many records changed nothing, because they had come before. */
    public long repeated;
    /** How many records became dead letters. */
    public long rejected;
    /** How many values were treated as missing because they were infinite, or became so when scaled. */
    public long infinite;
    /** How many values were treated as missing because they lay outside their valid range. */
    public long invalid;
    /** How many of the readings in the {@link ReadingLog} are missing in their slices because they have no log. */
    public long notPositive;
    /** How many alerts have been raised. */
    public long alerts;
    /** The first slice that the {@link GapTotals} count. Format 1 kept none. */
    long gapsCountedFrom;

    /** How often the past has changed. */
    public long revision;

    /** How many records took the place of other values. */
    public long replaced;

    SliceShapes shapes;

    /** The slices before which {@link FillSnapshots} has a snapshot. */
    final NavigableSet<Long> snapshots = new TreeSet<>();

    /** The features that were added, or gained cells, with a scaling from one value alone. */
    public final BitSet guessedScalings = new BitSet();

    public NetworkHeader(NetworkSpec spec, long created, DefinitionOrder order) {
        this.order = order;
        this.spec = spec;
        this.created = created;
        shapes = SliceShapes.of(spec.axes().shape());
    }

    public byte[] toBytes() {
        return StoredLayout.encode(new Entries.Header(
                spec.layout(),
                spec.definition(),
                created,
                span,
                firstStep,
                lastExpiredStep,
                logBytes,
                observedCells,
                accepted,
                repeated,
                rejected,
                infinite,
                storedFirst,
                storedFirstWhole,
                lastRead,
                order.toEntry(),
                invalid,
                alerts,
                gapsCountedFrom,
                new Entries.Amended(
                        revision,
                        replaced,
                        shapes.changes(),
                        snapshots.stream().mapToLong(Long::longValue).toArray(),
                        guessedScalings.stream().toArray()),
                notPositive));
    }

    public static NetworkHeader read(byte[] bytes) {
        Entries.Header stored = StoredLayout.header(bytes);
        NetworkHeader header = new NetworkHeader(
                new NetworkSpec(stored.definition(), stored.layout()),
                stored.created(),
                DefinitionOrder.of(stored.order()));
        header.span = stored.span();
        header.firstStep = stored.firstStep();
        header.lastExpiredStep = stored.lastExpiredStep();
        header.logBytes = stored.logBytes();
        header.observedCells = stored.observedCells();
        header.accepted = stored.accepted();
        header.repeated = stored.repeated();
        header.rejected = stored.rejected();
        header.infinite = stored.infinite();
        header.storedFirst = stored.storedFirst();
        header.storedFirstWhole = stored.storedFirstWhole();
        header.lastRead = stored.lastRead();
        header.invalid = stored.invalid();
        header.notPositive = stored.notPositive();
        header.alerts = stored.alerts();
        header.gapsCountedFrom = stored.gapsCountedFrom();
        header.revision = stored.amended().revision();
        header.replaced = stored.amended().replaced();
        header.shapes = new SliceShapes(stored.amended().shapes());
        Arrays.stream(stored.amended().snapshots()).forEach(header.snapshots::add);
        Arrays.stream(stored.amended().guessedScalings()).forEach(header.guessedScalings::set);
        return header;
    }

    /** The shape that the network was first defined with. */
    public int[] firstShape() {
        return shapes.at(-1);
    }
}
