package io.tucket.wire;

import io.tucket.avro.ControlMessage;
import io.tucket.avro.DataMessage;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;

/** Records that may come bare or inside their topic's envelope. */
public final class DataRecords {
    private DataRecords() {}

    /**
     * An empty record to read this schema into.
     *
     * @throws IllegalArgumentException if Tucket takes no record of this schema's name
     */
    public static SpecificRecordBase empty(Schema written) {
        return switch (written.getName()) {
            case "DataMessage" -> new DataMessage();
            case "ControlMessage" -> new ControlMessage();
            case "Reading" -> new Reading();
            case "Slice" -> new Slice();
            case "Flush" -> new Flush();
            case "Definition" -> new Definition();
            case "Query" -> new Query();
            default ->
                throw new IllegalArgumentException("Tucket takes no record named " + Text.quote(written.getName()));
        };
    }

    /** The record inside an envelope, or the bare record. */
    public static SpecificRecordBase content(SpecificRecordBase record) {
        return record instanceof DataMessage || record instanceof ControlMessage
                ? (SpecificRecordBase) record.get(0)
                : record;
    }
}
