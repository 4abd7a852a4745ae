package io.tucket.engine.store;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.Origin;
import io.tucket.avro.Reading;
import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.store.Entries.Amended;
import io.tucket.engine.store.Entries.DeletedSlices;
import io.tucket.engine.store.Entries.FillPage;
import io.tucket.engine.store.Entries.Gathered;
import io.tucket.engine.store.Entries.Header;
import io.tucket.engine.store.Entries.HeldCount;
import io.tucket.engine.store.Entries.ListedStep;
import io.tucket.engine.store.Entries.LogPage;
import io.tucket.engine.store.Entries.Order;
import io.tucket.engine.store.Entries.Progress;
import io.tucket.engine.store.Entries.RecordAhead;
import io.tucket.engine.store.Entries.Run;
import io.tucket.engine.store.Entries.ShapeFrom;
import io.tucket.engine.store.Entries.StepChunk;
import io.tucket.engine.store.Entries.StepList;
import io.tucket.engine.store.Entries.StoredQuery;
import io.tucket.engine.store.Entries.StoredReply;
import io.tucket.engine.store.Entries.Summary;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.SendPosition;
import io.tucket.protocol.codec.FeatureValues;
import io.tucket.protocol.codec.StoredRecords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * The layout of all that the engine stores. A change here needs a new {@link StoredRecords#FORMAT}, and must still read
 * every older one.
 *
 * <p>A value starts with its format in one byte. Its fields follow in little-endian order, with no padding. A flag is one
 * byte. An array, a text or a list follows its length, which is an int32. A field marked {@code ?} follows a flag that
 * says whether it is there. An Avro record is an array of the bytes that {@link StoredRecords} gives. Fields after
 * {@code |} are absent in format 1.
 *
 * <pre>
 * state "nodes" of a network, under the key (level, index)
 *     node            shape, exponent, energies, core, one factor for each mode | rowShares
 * state "summary" of a network
 *     summary         defined, queries, heldBytes, timed, definitions | delete
 * state "entries" of a network, under the key (kind, index)
 *   0  0              header: tree layout, definition, created, span, firstStep, lastExpiredStep, six counts
 *                     | storedFirst, storedFirstWhole, lastRead?, order of definitions, invalid, alerts, gapsCountedFrom,
 *                     amended, notPositive
 *   1  page           fill: lastValues, lastSteps, sums, counts. Format 1 has one page of any size
 *   2  0              open steps: latestTime, list of (number, serial, chunks, bytes). Format 1: of (number, chunk)
 *   3  0              the keys of the slice parts. Format 1 has a list of lists of the parts themselves
 *   3  1 and up       a slice part: inbound
 *   4  0              open queries: list of (inbound, serial, since, sequence, dueAt | immediate, orphaned, snapshot?,
 *                     awaitedRounds, revisedFrom). Format 1 has no serial. With each, dueAt is the start of the next
 *                     period
 *   5  0              held data: count, bytes, since
 *   6  position       a held record: inbound
 *   7  page           slice log: steps, energies, observed | eventful
 *   8  slice          mask: one bit for each cell that was filled
 *   9  serial, chunk  chunk of an open step: loneTime, lone, cells, times, values | loneReplaces. The cell of a
 *                     sample that replaces is stored as its complement
 *  10  0              the keys of the records ahead
 *  10  1 and up       a record ahead: list of inbound, station, time, step
 *  11  0              progress: leader, newest, second, lastMove, othersAreSilent, list of (station, first, last, steps)
 *  12  0              deletion: position?, next, end
 *  13 to 16           see {@link FillLayout}
 *  17 to 23           see {@link RevisionLayout}
 * state "gatherings" of a query id, under the query's token
 *     gathered        keyGroups, awaited, withdrawn, closing? | list of held answers
 * between operators, and so in unaligned checkpoints
 *     reply           kind, token, answer, keyGroups, awaited
 *     in flight       a flag, then inbound. Only format 1 sets the flag, and then has a reading field by field
 *     parcel          in flight; or the byte 3, network, inbound; or the byte 2, network, and up to the end for each
 *                     reading: features?, their values, time, labels, replace, (source?, position)?, original, sent.
 *                     Absent features or sources are those of the reading before
 * parts of the above
 *     inbound         record, token, origin?, original? | sent
 *     position        time, sent, source, partition, position
 *     snapshot        first, firstWhole, end, lastExpiredStep, ranks
 * </pre>
 */
public final class StoredLayout {
    /** A key has a node's level or an entry's kind in its top byte, and an index in the other seven. */
    public static final class Keys {
        private static final int INDEX_BITS = 56;
        private static final int CHUNK_BITS = 16;
        private static final int PAGE_BITS = 12;

        public static final long HEADER = key(0, 0);
        public static final long OPEN_STEPS = key(2, 0);
        public static final long SLICE_PARTS = key(3, 0);
        public static final long OPEN_QUERIES = key(4, 0);
        public static final long HELD_COUNT = key(5, 0);
        public static final long RECORDS_AHEAD = key(10, 0);
        public static final long PROGRESS = key(11, 0);
        public static final long DELETION = key(12, 0);
        public static final long VALUES_SEEN = key(13, 0);
        public static final long TRACKER = key(14, 0);
        public static final long LATE_STEPS = key(17, 0);
        public static final long ROUNDS = key(18, 0);
        public static final long REVISED_STEPS = key(18, 1);
        public static final long REPLAY = key(18, 2);

        private Keys() {}

        public static long fill(int page) {
            return key(1, page);
        }

        public static long held(long position) {
            return key(6, position);
        }

        public static long page(long number) {
            return key(7, number);
        }

        public static long mask(long slice) {
            return key(8, slice);
        }

        public static long openStep(long serial, int chunk) {
            return key(9, serial << CHUNK_BITS | chunk);
        }

        public static long trackerPage(int number) {
            return key(14, 1L + number);
        }

        public static long events(long slice) {
            return key(15, slice);
        }

        public static long gapTotals(long number) {
            return key(16, number);
        }

        public static long lateChunk(long number) {
            return key(17, number);
        }

        /** A step may be negative. */
        public static long revised(long step) {
            return key(19, step + (1L << (INDEX_BITS - 1)));
        }

        public static long setAside(long slice) {
            return key(20, slice);
        }

        /** The key under which the snapshot before a slice keeps its copy of an entry of the fill. */
        public static long snapshot(long slice, long fillKey) {
            return key(
                    21,
                    slice << CHUNK_BITS
                            | (long) kind(fillKey) << PAGE_BITS
                            | address(fillKey).index());
        }

        public static long exactValues(long slice) {
            return key(22, slice);
        }

        public static long readings(long slice) {
            return key(23, slice);
        }

        public static long node(NodeAddress address) {
            return key(address.level(), address.index());
        }

        /** A node's level, or an entry's kind. */
        public static int kind(long key) {
            return (int) (key >>> INDEX_BITS);
        }

        public static NodeAddress address(long key) {
            return new NodeAddress(kind(key), key & ((1L << INDEX_BITS) - 1));
        }

        private static long key(long kind, long index) {
            return kind << INDEX_BITS | index;
        }
    }

    private StoredLayout() {}

    /** The format that a value was written in. */
    public static int formatOf(byte[] bytes) {
        return new EntryReader(bytes).format();
    }

    public static void checkFormat(int format) {
        if (format > StoredRecords.FORMAT) {
            throw new StoreException(
                    "the state has format %d, and this release reads formats up to %d; use a newer Tucket"
                            .formatted(format, StoredRecords.FORMAT));
        }
    }

    public static byte[] encode(Node value) {
        EntryWriter out = new EntryWriter(value.bytes() + 16);
        out.ints(value.shape());
        out.int32(value.exponent());
        out.doubles(value.energies());
        out.floats(value.core());
        for (float[] factor : value.factors()) {
            out.floats(factor);
        }
        out.floats(value.rowShares());
        return out.toBytes();
    }

    public static Node node(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        int[] shape = in.ints();
        int exponent = in.int32();
        double[] energies = in.doubles();
        float[] core = in.floats();
        float[][] factors = new float[shape.length][];
        Arrays.setAll(factors, _mode -> in.floats());
        return new Node(shape, exponent, energies, core, factors, in.format() == 1 ? new float[0] : in.floats());
    }

    public static byte[] encode(Summary value) {
        EntryWriter out = new EntryWriter(0);
        out.flag(value.defined());
        out.int32(value.queries());
        out.int64(value.heldBytes());
        out.flag(value.timed());
        out.int64(value.definitions());
        out.int64(value.delete());
        return out.toBytes();
    }

    public static Summary summary(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new Summary(in.flag(), in.int32(), in.int64(), in.flag(), in.int64(), in.format() == 1 ? 0 : in.int64());
    }

    public static byte[] encode(Header value) {
        EntryWriter out = new EntryWriter(1_024);
        TreeLayout layout = value.layout();
        out.ints(layout.shape());
        out.ints(layout.storedRanks());
        out.int32(layout.blockLevel());
        out.int32(layout.topLevel());
        out.float64(layout.theta());
        out.flag(layout.compressed());
        out.flag(layout.guarded());
        out.record(value.definition());
        out.int64(value.created());
        out.int64(value.span().first());
        out.int64(value.span().firstWhole());
        out.int64(value.span().end());
        out.int64(value.span().bytes());
        out.int64(value.firstStep());
        out.int64(value.lastExpiredStep());
        out.int64(value.logBytes());
        out.int64(value.observedCells());
        out.int64(value.accepted());
        out.int64(value.repeated());
        out.int64(value.rejected());
        out.int64(value.infinite());
        out.int64(value.storedFirst());
        out.int64(value.storedFirstWhole());
        write(value.lastRead(), out);
        write(value.order().latest(), out);
        out.flag(value.order().knowsFormerRetentions());
        out.list(value.order().formerRetentions(), out::text);
        out.int64(value.invalid());
        out.int64(value.alerts());
        out.int64(value.gapsCountedFrom());
        RevisionLayout.write(value.amended(), out);
        out.int64(value.notPositive());
        return out.toBytes();
    }

    public static Header header(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        TreeLayout layout =
                new TreeLayout(in.ints(), in.ints(), in.int32(), in.int32(), in.float64(), in.flag(), in.flag());
        Definition definition = in.record(Definition.class);
        long created = in.int64();
        TreeSpan span = new TreeSpan(in.int64(), in.int64(), in.int64(), in.int64());
        boolean format1 = in.format() == 1;
        return new Header(
                layout,
                definition,
                created,
                span,
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.int64(),
                format1 ? span.first() : in.int64(),
                format1 ? span.firstWhole() : in.int64(),
                format1 ? null : position(in),
                format1
                        ? new Order(SendPosition.at(created), false, List.of())
                        : new Order(position(in), in.flag(), in.list(in::text)),
                format1 ? 0 : in.int64(),
                format1 ? 0 : in.int64(),
                format1 ? span.end() : in.int64(),
                format1
                        ? new Amended(0, 0, List.of(new ShapeFrom(-1, layout.shape())), new long[0], new int[0])
                        : RevisionLayout.amended(in),
                format1 ? 0 : in.int64());
    }

    public static byte[] encode(FillPage value) {
        EntryWriter out = new EntryWriter(28L * value.sums().length);
        out.floats(value.lastValues());
        out.longs(value.lastSteps());
        out.doubles(value.sums());
        out.longs(value.counts());
        return out.toBytes();
    }

    public static FillPage fillPage(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new FillPage(in.floats(), in.longs(), in.doubles(), in.longs());
    }

    public static byte[] encode(LogPage value) {
        EntryWriter out = new EntryWriter(20L * value.steps().length);
        out.longs(value.steps());
        out.doubles(value.energies());
        out.ints(value.observed());
        out.longs(value.eventful());
        return out.toBytes();
    }

    public static LogPage logPage(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        long[] steps = in.longs();
        return new LogPage(
                steps, in.doubles(), in.ints(), in.format() == 1 ? new long[steps.length / Long.SIZE] : in.longs());
    }

    public static byte[] encode(BitSet value) {
        EntryWriter out = new EntryWriter(value.length() / Byte.SIZE);
        out.bytes(value.toByteArray());
        return out.toBytes();
    }

    public static BitSet mask(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return BitSet.valueOf(in.bytes());
    }

    public static byte[] encode(DeletedSlices value) {
        EntryWriter out = new EntryWriter(128);
        write(value.position(), out);
        out.int64(value.next());
        out.int64(value.end());
        return out.toBytes();
    }

    public static DeletedSlices deletedSlices(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new DeletedSlices(position(in), in.int64(), in.int64());
    }

    public static byte[] encode(StepList value) {
        EntryWriter out = new EntryWriter(32L * value.steps().size());
        out.int64(value.latestTime());
        out.list(value.steps(), step -> {
            out.int64(step.number());
            out.int64(step.serial());
            out.int32(step.chunks());
            out.int64(step.bytes());
        });
        return out.toBytes();
    }

    public static StepList stepList(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        long latestTime = in.int64();
        return in.format() == 1
                ? new StepList(latestTime, List.of(), in.list(() -> Map.entry(in.int64(), stepChunk(in))))
                : new StepList(
                        latestTime,
                        in.list(() -> new ListedStep(in.int64(), in.int64(), in.int32(), in.int64())),
                        List.of());
    }

    public static byte[] encode(StepChunk value) {
        EntryWriter out = new EntryWriter(4L * value.lone().length + 20L * value.cells().length);
        out.int64(value.loneTime());
        out.floats(value.lone());
        out.ints(value.cells());
        out.longs(value.times());
        out.doubles(value.values());
        out.flag(value.loneReplaces());
        return out.toBytes();
    }

    public static StepChunk stepChunk(byte[] bytes) {
        return stepChunk(new EntryReader(bytes));
    }

    private static StepChunk stepChunk(EntryReader in) {
        return new StepChunk(
                in.int64(), in.floats(), in.ints(), in.longs(), in.doubles(), in.format() > 1 && in.flag());
    }

    static byte[] encodeKeys(long[] keys) {
        EntryWriter out = new EntryWriter((long) Long.BYTES * keys.length);
        out.longs(keys);
        return out.toBytes();
    }

    static long[] keys(byte[] bytes) {
        return new EntryReader(bytes).longs();
    }

    public static List<Inbound> format1SliceParts(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return in.list(() -> in.list(() -> inbound(in))).stream()
                .flatMap(List::stream)
                .toList();
    }

    public static byte[] encodeQueries(List<StoredQuery> queries) {
        EntryWriter out = new EntryWriter(256L * queries.size());
        out.list(queries, query -> {
            write(query.query(), out);
            out.int64(query.serial());
            out.int64(query.since());
            out.int64(query.sequence());
            out.int64(query.dueAt());
            out.flag(query.immediate());
            out.flag(query.orphaned());
            out.optional(query.snapshot(), snapshot -> {
                out.int64(snapshot.span().first());
                out.int64(snapshot.span().firstWhole());
                out.int64(snapshot.span().end());
                out.int64(snapshot.lastExpiredStep());
                out.ints(snapshot.ranks());
            });
            out.int64(query.awaitedRounds());
            out.int64(query.revisedFrom());
        });
        return out.toBytes();
    }

    /** In format 1, a query's place in the list serves as its serial number. */
    public static List<StoredQuery> queries(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        boolean format1 = in.format() == 1;
        List<StoredQuery> queries = new ArrayList<>();
        for (int index = 0, count = in.int32(); index < count; index++) {
            queries.add(new StoredQuery(
                    (Inbound.OfQuery) inbound(in),
                    format1 ? index : in.int64(),
                    in.int64(),
                    in.int64(),
                    in.int64(),
                    !format1 && in.flag(),
                    !format1 && in.flag(),
                    format1 ? null : in.optional(() -> snapshot(in)),
                    format1 ? 0 : in.int64(),
                    format1 ? -1 : in.int64()));
        }
        return queries;
    }

    private static HistorySnapshot snapshot(EntryReader in) {
        return new HistorySnapshot(new TreeSpan(in.int64(), in.int64(), in.int64(), 0), in.int64(), in.ints());
    }

    public static byte[] encode(HeldCount value) {
        EntryWriter out = new EntryWriter(0);
        out.int64(value.count());
        out.int64(value.bytes());
        out.int64(value.since());
        return out.toBytes();
    }

    public static HeldCount heldCount(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new HeldCount(in.int64(), in.int64(), in.int64());
    }

    public static byte[] encode(RecordAhead value) {
        EntryWriter out = new EntryWriter(256);
        out.list(value.records(), record -> write(record, out));
        out.int32(value.station());
        out.int64(value.time());
        out.int64(value.step());
        return out.toBytes();
    }

    public static RecordAhead recordAhead(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new RecordAhead(in.list(() -> inbound(in)), in.int32(), in.int64(), in.int64());
    }

    public static byte[] encode(Progress value) {
        EntryWriter out = new EntryWriter(24L * value.runs().size());
        out.int32(value.leader());
        out.int64(value.newest());
        out.int64(value.second());
        out.int64(value.lastMove());
        out.flag(value.othersAreSilent());
        out.list(value.runs(), run -> {
            out.int32(run.station());
            out.int64(run.first());
            out.int64(run.last());
            out.int32(run.steps());
        });
        return out.toBytes();
    }

    public static Progress progress(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new Progress(
                in.int32(),
                in.int64(),
                in.int64(),
                in.int64(),
                in.flag(),
                in.list(() -> new Run(in.int32(), in.int64(), in.int64(), in.int32())));
    }

    public static byte[] encode(Gathered value) {
        EntryWriter out = new EntryWriter(128);
        out.int32(value.keyGroups());
        out.int32(value.awaited());
        out.flag(value.withdrawn());
        out.optional(value.closing(), out::record);
        out.list(value.held(), out::record);
        return out.toBytes();
    }

    public static Gathered gathered(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new Gathered(
                in.int32(),
                in.int32(),
                in.flag(),
                in.optional(() -> in.record(Answer.class)),
                in.format() == 1 ? List.of() : in.list(() -> in.record(Answer.class)));
    }

    public static byte[] encode(StoredReply value) {
        byte[] answer = StoredRecords.encode(value.answer());
        EntryWriter out = new EntryWriter(answer.length + value.token().length());
        out.int32(value.kind());
        out.text(value.token());
        out.bytes(answer);
        out.int32(value.keyGroups());
        out.int32(value.awaited());
        return out.toBytes();
    }

    public static StoredReply reply(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new StoredReply(in.int32(), in.text(), in.record(Answer.class), in.int32(), in.int32());
    }

    public static byte[] encode(Inbound value) {
        EntryWriter out = new EntryWriter(256);
        write(value, out);
        return out.toBytes();
    }

    public static Inbound inbound(byte[] bytes) {
        return inbound(new EntryReader(bytes));
    }

    static void write(Inbound value, EntryWriter out) {
        out.record(value.content());
        out.text(value.token());
        out.optional(value.origin(), out::record);
        out.optional(value.original(), out::bytes);
        out.int64(value.sent());
    }

    static Inbound inbound(EntryReader in) {
        SpecificRecordBase content = in.record(SpecificRecordBase.class);
        String token = in.text();
        Origin origin = in.optional(() -> in.record(Origin.class));
        byte[] original = in.optional(in::bytes);
        return Inbound.withReceipt(
                content, new Inbound.Receipt(origin, original, in.format() == 1 ? 0 : in.int64()), token);
    }

    public static byte[] encodeInFlight(Inbound value) {
        EntryWriter out = new EntryWriter(expectedBytes(value));
        out.flag(false);
        write(value, out);
        return out.toBytes();
    }

    static long expectedBytes(Inbound value) {
        byte[] original = value.original();
        return 128 + (original == null ? 0 : 2L * original.length);
    }

    public static Inbound inFlight(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return in.flag() ? readingOfFormat1(in) : inbound(in);
    }

    private static Inbound readingOfFormat1(EntryReader in) {
        FeatureValues values = new FeatureValues();
        Reading reading = new Reading(in.text(), in.int64(), in.texts(), values);
        for (int left = in.int32(); left > 0; left--) {
            values.append(in.text(), in.float64());
        }
        boolean fromFile = in.flag();
        String source = in.text();
        int partition = in.int32();
        long position = in.int64();
        Origin origin = fromFile
                ? new Origin(null, null, null, source, position)
                : new Origin(source, partition, position, null, null);
        byte[] original = in.bytes();
        return Inbound.of(reading, origin, original.length == 0 ? null : original);
    }

    private static void write(@Nullable SendPosition value, EntryWriter out) {
        out.optional(value, known -> {
            out.int64(known.time());
            out.int64(known.sent());
            out.text(known.source());
            out.int32(known.partition());
            out.int64(known.position());
        });
    }

    private static @Nullable SendPosition position(EntryReader in) {
        return in.optional(() -> new SendPosition(in.int64(), in.int64(), in.text(), in.int32(), in.int64()));
    }
}
