package io.tucket.engine.query;

import io.tucket.avro.Range;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.SliceLog;
import io.tucket.protocol.time.StepClock;
import java.util.function.Consumer;

/**
 * The steps that a range spans on its network's clock. They include a hole in which the asked range starts or ends, but
 * no step before the network's first slice, beyond retention or after its newest slice.
 *
 * @param to exclusive
 * @param early how many steps were asked for before the network's first slice
 */
record RangeSteps(SliceRange slices, long from, long to, long early) {
    /** A run of steps with no slice. Its end is exclusive. */
    record Hole(long from, long to) {
        long steps() {
            return to - from;
        }
    }

    /** Reads only the steps of the first and the last of {@code slices}, which are those that {@code asked} names. */
    static RangeSteps of(HistoryView history, Range asked, SliceRange slices) {
        StepClock clock = history.spec().clock();
        if (clock == null) {
            return new RangeSteps(slices, slices.from(), slices.to(), 0);
        }
        TreeSpan span = history.span();
        long from = history.log().step(slices.from());
        long to = history.log().step(slices.to() - 1) + 1;
        long early = 0;
        if (asked.getFrom() != null) {
            long askedFrom = clock.firstStepFrom(asked.getFrom());
            if (slices.from() == 0) {
                early = from - askedFrom;
            } else if (!history.hasExpired(askedFrom, to)) {
                from = askedFrom;
            }
        }
        if (asked.getTo() != null && slices.to() < span.end()) {
            to = clock.firstStepFrom(asked.getTo());
        }
        return new RangeSteps(slices, from, to, early);
    }

    long count() {
        return to - from;
    }

    /** The number of steps with no slice. */
    long missing() {
        return count() - slices.length();
    }

    /** The share of the steps that have a slice. */
    double coverage() {
        return (double) slices.length() / count();
    }

    /** Gives the holes in order, and reads no slice after the last of them. */
    void forEachHole(SliceLog log, Consumer<Hole> action) {
        long next = from;
        long left = missing();
        for (long index = slices.from(); left > 0; index++) {
            long step = index < slices.to() ? log.step(index) : to;
            if (step > next) {
                action.accept(new Hole(next, step));
                left -= step - next;
            }
            next = step + 1;
        }
    }
}
