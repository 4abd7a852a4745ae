package io.tucket.wire;

import io.tucket.avro.ControlMessage;
import io.tucket.avro.DataMessage;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;

/** The network that a message is about. */
public final class Messages {
    private Messages() {}

    public static String network(DataMessage message) {
        Object content = message.getRecord();
        if (content instanceof Reading reading) {
            return reading.getNetwork();
        }
        return content instanceof Slice slice ? slice.getNetwork() : ((Flush) content).getNetwork();
    }

    public static String network(ControlMessage message) {
        Object content = message.getRecord();
        return content instanceof Query query ? network(query) : ((Definition) content).getNetwork();
    }

    /** The name or pattern that a query asks. A status or cancel query that names none asks every network. */
    public static String network(Query query) {
        boolean asksAll = query.getKind() == QueryKind.STATUS || query.getKind() == QueryKind.CANCEL;
        return asksAll && query.getNetwork().isEmpty() ? "*" : query.getNetwork();
    }
}
