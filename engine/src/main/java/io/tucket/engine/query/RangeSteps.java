package io.tucket.engine.query;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.SliceRuns.Run;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.time.CalendarFilter;
import io.tucket.protocol.time.StepClock;
import java.util.PrimitiveIterator;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** The steps of some ranges that a calendar filter keeps, and the slices in those steps. */
final class RangeSteps {
    /** Planning is done on the task thread, so it looks at no more windows of the filter than this. */
    private static final int PLANNED_WINDOWS = 1_024;

    private final HistoryView history;
    private final AskedSlices asked;
    private final CalendarFilter filter;
    private final SliceRuns steps;
    private final SliceRuns slices;
    private long count;

    /** Without a filter, it reads only the steps of each range's first and last slice. */
    RangeSteps(HistoryView history, AskedSlices asked, CalendarFilter filter) {
        this.history = history;
        this.asked = asked;
        this.filter = filter;
        steps = asked.steps(history);
        slices = filter.isAbsent() ? asked.slices() : asked.slices().where(new KeptSlices());
        forEachKept(history, steps, filter, Long.MAX_VALUE, run -> count += run.length());
    }

    /** Tests slices in rising order, and asks the filter only once for each of its windows. */
    private final class KeptSlices implements LongPredicate {
        private long windowEnd = Long.MIN_VALUE;
        private boolean kept;

        @Override
        public boolean test(long index) {
            long step = history.log().step(index);
            if (step >= windowEnd) {
                StepClock clock = requireNonNull(history.spec().clock());
                CalendarFilter.Window window = filter.windowAt(clock.startOf(step), clock.zone());
                kept = window.kept();
                windowEnd = clock.firstStepFrom(window.end());
            }
            return kept;
        }
    }

    /** An upper bound on how many slices the filter keeps. It reads no more of the slice log than the ranges' ends. */
    static long mostKept(HistoryView history, AskedSlices asked, CalendarFilter filter) {
        LongAdder kept = new LongAdder();
        forEachKept(history, asked.steps(history), filter, PLANNED_WINDOWS, run -> kept.add(run.length()));
        return Math.min(kept.sum(), asked.slices().count());
    }

    /** Gives the kept steps in order. After {@code mostWindows}, all further steps count as kept. */
    private static void forEachKept(
            HistoryView history, SliceRuns steps, CalendarFilter filter, long mostWindows, Consumer<Run> action) {
        long windows = filter.isAbsent() ? 0 : mostWindows;
        for (Run run : steps.runs()) {
            long keptFrom = run.from();
            for (long step = run.from(); step < run.to() && windows > 0; windows--) {
                StepClock clock = requireNonNull(history.spec().clock());
                CalendarFilter.Window window = filter.windowAt(clock.startOf(step), clock.zone());
                long end = Math.min(run.to(), clock.firstStepFrom(window.end()));
                if (!window.kept()) {
                    if (keptFrom < step) {
                        action.accept(new Run(keptFrom, step));
                    }
                    keptFrom = end;
                }
                step = end;
            }
            if (keptFrom < run.to()) {
                action.accept(new Run(keptFrom, run.to()));
            }
        }
    }

    AskedSlices asked() {
        return asked;
    }

    /** The chosen slices. The filter may have left none. */
    SliceRuns slices() {
        return slices;
    }

    /** The range from the first chosen slice to the last. */
    SliceRange hull() {
        SliceRange range = asked.hull();
        return new SliceRange(slices.from(), slices.to(), range.status(), range.message(), range.complete());
    }

    long count() {
        return count;
    }

    /** The number of steps with no slice. */
    long missing() {
        return count - slices.count();
    }

    /** The share of the steps that have a slice. */
    double coverage() {
        return (double) slices.count() / (double) count;
    }

    /** Gives the runs of steps with no slice, in order. */
    void forEachHole(Consumer<Run> action) {
        PrimitiveIterator.OfLong taken =
                slices.indices().map(history.log()::step).iterator();
        long[] next = {taken.nextLong()};
        forEachKept(history, steps, filter, Long.MAX_VALUE, run -> {
            for (long from = run.from(); from < run.to(); ) {
                if (next[0] > from) {
                    action.accept(new Run(from, Math.min(next[0], run.to())));
                }
                if (next[0] >= run.to()) {
                    return;
                }
                from = next[0] + 1;
                next[0] = taken.hasNext() ? taken.nextLong() : Long.MAX_VALUE;
            }
        });
    }
}
