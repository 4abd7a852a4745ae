package io.tucket.engine.ingest;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.WithdrawnCells;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.query.Selection;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Refusal;
import io.tucket.protocol.time.StepClock;
import org.jspecify.annotations.Nullable;

/**
 * A withdrawal that has been checked against its network.
 *
 * @param to exclusive
 * @param cells null if the steps themselves are withdrawn
 */
record WithdrawnSteps(long from, long to, int @Nullable [] cells) {
    // NullAway does not see the array's @Nullable on an implicit constructor.
    WithdrawnSteps(long from, long to, int @Nullable [] cells) {
        this.from = from;
        this.to = to;
        this.cells = cells;
    }

    /** @throws Refusal with the cause, if the withdrawal makes no sense for this network */
    static WithdrawnSteps of(WithdrawnCells asked, NetworkSpec spec) {
        StepClock clock = spec.clock();
        if (clock == null) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE, "the network has no step, so its slices have no times to withdraw");
        }
        if (asked.getFrom() == null && asked.getTo() == null && asked.getSelect() == null) {
            throw new Refusal(DeadLetterReason.UNREADABLE, "a withdrawal needs from, to or select");
        }
        long from;
        long to;
        try {
            from = asked.getFrom() == null ? -NetworkSpec.ALL_STEPS : clock.firstStepFrom(asked.getFrom());
            to = asked.getTo() == null ? NetworkSpec.ALL_STEPS : clock.firstStepFrom(asked.getTo());
        } catch (BadInput e) {
            throw new Refusal(DeadLetterReason.UNREADABLE, e.getMessage());
        }
        if (from >= to) {
            throw new Refusal(
                    DeadLetterReason.UNREADABLE,
                    "no step starts in the withdrawal's range; from must be before to, which is exclusive");
        }
        try {
            return new WithdrawnSteps(
                    from, to, asked.getSelect() == null ? null : new Selection(spec, asked.getSelect()).cells());
        } catch (BadInput e) {
            throw new Refusal(DeadLetterReason.UNKNOWN_LABEL, e.getMessage());
        }
    }
}
