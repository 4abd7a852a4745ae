package io.tucket.engine;

import io.tucket.avro.Status;
import io.tucket.protocol.codec.AvroBytes;
import java.util.Optional;

/** Limits the number and the size of open queries, since all of them are kept in state. */
final class OpenQueryLimits {
    private static final long MAX_STORED_BYTES = 64 * 1024;
    /** A heavy query above {@link #MAX_STORED_BYTES} is taken only while fewer heavy ones than this are ahead of it. */
    private static final int SHORT_BACKLOG = 32;

    /** Why a query is refused instead of being kept open. */
    record Breach(Status status, String message) {}

    private OpenQueryLimits() {}

    /** @param revising whether the network is being revised, so that all its queries wait for a moment */
    static Optional<Breach> breach(OpenQuery asked, OpenQueries open, EngineContext context, boolean revising) {
        boolean heldUp = revising && !asked.isStanding();
        EngineOptions options = context.options();
        QueryScheduler scheduler = context.scheduler();
        int inSubtask = context.summaries().queries()
                - scheduler.backlog(QueryScheduler.Lane.DIRECT)
                - scheduler.backlog(QueryScheduler.Lane.PATTERN);
        if ((!heldUp && open.stream().filter(each -> !each.immediate).count() >= options.queriesPerNetwork())
                || inSubtask >= options.queries()) {
            return Optional.of(new Breach(
                    Status.BUSY,
                    "too many queries wait or stand: the limits are %d on a network and %d on a subtask"
                            .formatted(options.queriesPerNetwork(), options.queries())));
        }
        if (AvroBytes.encode(asked.query).length <= MAX_STORED_BYTES) {
            return Optional.empty();
        }
        if (heldUp) {
            return Optional.of(new Breach(
                    Status.BUSY, "the network is being revised, and this query is too large to wait; ask again"));
        }
        if (asked.isStanding() || asked.snapshot == null) {
            return Optional.of(new Breach(
                    Status.INVALID, "a query that waits or stands may take " + MAX_STORED_BYTES + " bytes at most"));
        }
        return scheduler.backlog(QueryScheduler.Lane.HEAVY) >= SHORT_BACKLOG
                ? Optional.of(new Breach(Status.BUSY, "too many heavy queries are ahead of this large one"))
                : Optional.empty();
    }
}
