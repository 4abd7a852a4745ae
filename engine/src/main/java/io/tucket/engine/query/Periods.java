package io.tucket.engine.query;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Query;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.SliceRuns.Run;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.time.CalendarFilter;
import io.tucket.protocol.time.PeriodLength;
import io.tucket.protocol.time.Step;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Divides the range of a query with {@code each} into periods. A period is so many <em>units</em>, which are slices,
 * milliseconds, days or months. The first one starts with the unit in which the range starts.
 */
final class Periods {
    private static final int MAX_PERIODS = 10_000;

    /**
     * The slices {@code [from, to)}, and the steps that they may lie in.
     *
     * @param next the unit with which the next period starts; null if this is the last one
     */
    record Period(
            long from,
            long to,
            long fromStep,
            long toStep,
            @Nullable Long next) {}

    private final HistoryView history;
    private final AskedSlices whole;
    private final CalendarFilter filter;
    private final SliceRuns steps;
    private final long length;
    /** Numbers the units of time; null if the units are slices. */
    private final @Nullable StepClock units;

    /**
     * Divides the slices, of which there must be some.
     *
     * @throws BadInput with the cause, if this network or range cannot have such periods
     */
    Periods(Query query, HistoryView history, AskedSlices whole) {
        this.history = history;
        this.whole = whole;
        filter = new CalendarFilter(query);
        steps = whole.steps(history);
        PeriodLength each = PeriodLength.parse(query.getEach());
        length = each.amount();
        Step.Unit unit = each.unit();
        StepClock clock = history.spec().clock();
        if (unit == null) {
            units = null;
        } else if (clock == null) {
            throw new BadInput("the network has no clock; give each as a number of slices");
        } else if (new Step(length, unit).meanMillis() < clock.step().meanMillis()) {
            throw new BadInput("each must be at least the network's step, which is " + clock.step());
        } else {
            units = new StepClock(new Step(1, unit), clock.zone(), null);
        }
        if (count() > MAX_PERIODS) {
            throw new BadInput("each may give %d periods, not %d; ask for longer periods or a shorter range"
                    .formatted(MAX_PERIODS, count()));
        }
    }

    /** How many periods there are at most. */
    long count() {
        return units == null
                ? (whole.hull().length() - 1) / length + 1
                : (units.stepOf(clock().startOf(steps.to() - 1)) - units.stepOf(clock().startOf(steps.from()))) / length
                        + 1;
    }

    /** The first period that the query keeps anything of, from this unit on or else from the start; null if none is. */
    @Nullable
    Period from(@Nullable Long unit) {
        Long start = firstKept(unit == null ? firstUnit() : unit);
        if (start == null) {
            return null;
        }
        Long next = firstKept(start + length);
        if (units == null) {
            long from = Math.max(start, whole.hull().from());
            long to = Math.min(start + length, whole.hull().to());
            return new Period(from, to, history.log().step(from), history.log().step(to - 1) + 1, next);
        }
        long fromStep = Math.max(steps.from(), clock().firstStepFrom(units.startOf(start)));
        long toStep = Math.min(steps.to(), clock().firstStepFrom(units.startOf(start + length)));
        return new Period(
                history.log().firstAtOrAfter(fromStep, history.span()),
                history.log().firstAtOrAfter(toStep, history.span()),
                fromStep,
                toStep,
                next);
    }

    private long firstUnit() {
        if (units == null) {
            return whole.hull().from();
        }
        // The periods keep to the asked start, even if the slices start later.
        String asked = whole.parts().size() == 1 ? whole.parts().get(0).asked().getFrom() : null;
        return units.stepOf(asked != null ? Times.parse(asked, units.zone()) : clock().startOf(steps.from()));
    }

    /** Skips the periods that lie between the ranges, or that the calendar filter leaves nothing of. */
    private @Nullable Long firstKept(long start) {
        for (Run run : (units == null ? whole.slices() : steps).runs()) {
            long from = Math.max(run.from(), units == null ? start : clock().firstStepFrom(units.startOf(start)));
            if (units != null && from < run.to()) {
                long time = filter.firstKept(clock().startOf(from), units.zone());
                if (time < clock().startOf(run.to())) {
                    return start + (units.stepOf(time) - start) / length * length;
                }
            } else if (from < run.to()) {
                return start + (from - start) / length * length;
            }
        }
        return null;
    }

    private StepClock clock() {
        return requireNonNull(history.spec().clock());
    }
}
