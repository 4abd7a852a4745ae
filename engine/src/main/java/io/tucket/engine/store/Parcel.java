package io.tucket.engine.store;

import io.tucket.protocol.Inbound;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Encoded records of one network, on their way to its subtask. It holds some readings, or one record of any kind.
 * Flink's cost for each element is about that of taking a reading, so readings do not travel alone.
 */
public record Parcel(String network, byte[] bytes) {
    /** The kinds 0 and 1 are the flag of a record in flight, which is what a checkpoint of format 1 holds. */
    static final int READINGS = 2;

    private static final int ONE_RECORD = 3;

    public static Parcel of(Inbound record) {
        EntryWriter out = start(ONE_RECORD, record.network(), StoredLayout.expectedBytes(record));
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
    public List<Inbound> records() {
        List<Inbound> records = new ArrayList<>();
        open(records::addAll, records::add);
        return records;
    }

    /** Decodes the parcel, and passes on either its readings or its one record. */
    public void open(Consumer<List<Inbound.OfReading>> readings, Consumer<Inbound> record) {
        EntryReader in = new EntryReader(bytes);
        int kind = in.int8();
        if (kind < READINGS) {
            record.accept(StoredLayout.inFlight(bytes));
            return;
        }
        String name = in.text();
        if (kind == READINGS) {
            readings.accept(ReadingParcel.read(name, in));
        } else {
            record.accept(StoredLayout.inbound(in));
        }
    }
}
