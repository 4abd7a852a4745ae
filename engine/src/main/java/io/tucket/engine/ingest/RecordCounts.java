package io.tucket.engine.ingest;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.engine.history.NetworkHeader;
import io.tucket.engine.isolation.Faults;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Refusal;
import java.util.List;

/** Counts what becomes of a network's records, and tells the listener. */
final class RecordCounts {
    private final NetworkHeader header;
    private final Ingest.Listener listener;

    RecordCounts(NetworkHeader header, Ingest.Listener listener) {
        this.header = header;
        this.listener = listener;
    }

    void taken(int records, Outcome outcome) {
        switch (outcome) {
            case USED -> header.accepted += records;
            case REPEATED -> header.repeated += records;
            case REPLACED -> header.replaced += records;
        }
        listener.taken(records, outcome == Outcome.REPEATED);
    }

    /** Also counts the record's infinite and invalid values, unless it is a repeat. */
    void taken(int records, Outcome outcome, RecordValues values) {
        if (outcome != Outcome.REPEATED) {
            header.invalid += values.invalid();
            header.infinite += values.infinite();
        }
        taken(records, outcome);
    }

    /** Refuses late records whose values the history has already. Their letters say that nothing is lost. */
    void refuseRepeat(List<? extends Inbound> records, String message) {
        for (Inbound record : records) {
            DeadLetter letter = record.refuse(DeadLetterReason.LATE, message);
            letter.setRepeat(true);
            header.rejected++;
            listener.refused(letter);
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
