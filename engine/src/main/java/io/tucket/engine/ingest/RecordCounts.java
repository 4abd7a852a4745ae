package io.tucket.engine.ingest;

import io.tucket.avro.DeadLetterReason;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.isolation.Faults;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Refusal;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;

/** Counts what becomes of a network's records, and tells the listener. */
final class RecordCounts {
    private final NetworkHeader header;
    private final Ingest.Listener listener;

    RecordCounts(NetworkHeader header, Ingest.Listener listener) {
        this.header = header;
        this.listener = listener;
    }

    /** Records that changed nothing count as repeats. */
    void taken(int records, boolean changed) {
        header.accepted += changed ? records : 0;
        header.repeated += changed ? 0 : records;
        listener.taken(records, !changed);
    }

    /** Counts a slice's infinite values, and those that were blanked as invalid. */
    void countUnusable(float[] values, int invalid) {
        header.invalid += invalid;
        for (float value : values) {
            header.infinite += Float.isInfinite(value) ? 1 : 0;
        }
    }

    /** The same for a reading, from its values before and after the blanking. */
    void countUnusable(Collection<Double> given, Collection<Double> valid) {
        Iterator<Double> kept = valid.iterator();
        for (double value : given) {
            header.infinite += Double.isInfinite(value) ? 1 : 0;
            header.invalid += Double.isNaN(kept.next()) && !Double.isNaN(value) ? 1 : 0;
        }
    }

    /** Makes a dead letter of each record, unless the fault needs a restart, in which case it is thrown. */
    void refuse(List<? extends Inbound> records, Throwable fault) {
        Refusal refusal = fault instanceof Refusal known
                ? known
                : new Refusal(
                        DeadLetterReason.FAILED,
                        Faults.contain(header.spec.definition().getNetwork(), fault));
        for (Inbound record : records) {
            header.rejected++;
            listener.refused(refusal.letterFor(record));
        }
    }

    void abandon(Inbound part) {
        refuse(List.of(part), new Refusal(DeadLetterReason.INCOMPLETE, "the slice's other parts did not arrive"));
    }
}
