package io.tucket.engine.store;

import io.tucket.protocol.Inbound;
import java.util.List;

/**
 * Encoded records of one network, on their way to its subtask. It holds some readings, or one record of any kind.
 * Flink's cost for each element is about that of taking a reading, so readings do not travel alone.
 */
public record Parcel(String network, byte[] bytes) {
    /** The kinds 0 and 1 are the flag of a record in flight, which is what a checkpoint of format 1 holds. */
    static final int READINGS = 2;

    private static final int ONE_RECORD = 3;

    public static Parcel of(Inbound record) {
        byte[] original = record.original();
        EntryWriter out = start(ONE_RECORD, record.network(), 128 + (original == null ? 0 : 2L * original.length));
        StoredLayout.write(record, out);
        return new Parcel(record.network(), out.toBytes());
    }

    static EntryWriter start(int kind, String network, long expectedBytes) {
        EntryWriter out = new EntryWriter(expectedBytes);
        out.int8(kind);
        out.text(network);
        return out;
    }

    public static Parcel read(byte[] bytes) {
        EntryReader in = new EntryReader(bytes);
        return new Parcel(in.int8() < READINGS ? StoredLayout.inFlight(bytes).network() : in.text(), bytes);
    }

    /** Decodes the records, in their order. */
    public List<? extends Inbound> records() {
        EntryReader in = new EntryReader(bytes);
        int kind = in.int8();
        if (kind < READINGS) {
            return List.of(StoredLayout.inFlight(bytes));
        }
        String name = in.text();
        return kind == READINGS ? ReadingParcel.read(name, in) : List.of(StoredLayout.inbound(in));
    }
}
