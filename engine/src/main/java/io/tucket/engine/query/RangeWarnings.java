package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Mode;
import io.tucket.avro.Query;
import io.tucket.core.internal.api.ChosenRows;
import io.tucket.core.internal.api.SliceRuns.Run;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.CalendarFilter;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * Says in words what a range lacks. There are at most five warnings about time and two for each other mode, and each
 * names only a few rows or holes.
 */
final class RangeWarnings {
    /** A smaller share of a range's steps may be without data, and get no warning. */
    private static final double NOTABLE_SHARE = 0.02;

    private static final int NAMED_ROWS = 5;
    private static final int NAMED_HOLES = 3;

    private final HistoryView history;
    private final RangeSteps steps;
    private final ObservedRows observed;
    private final List<String> warnings = new ArrayList<>();

    private RangeWarnings(HistoryView history, RangeSteps steps, ObservedRows observed) {
        this.history = history;
        this.steps = steps;
        this.observed = observed;
    }

    /** Sets an answer's coverage, observed share and warnings, for some rows of its query's one range. */
    static void describe(Answer answer, HistoryView history, Query query, SliceRange range, ChosenRows rows) {
        RangeSteps steps =
                new RangeSteps(history, AskedSlices.of(QueryRules.range(query), range), new CalendarFilter(query));
        ObservedRows observed = ObservedRows.of(history, steps.slices(), rows);
        answer.setCoverage(steps.coverage());
        answer.setObservedShare(observed.share());
        answer.setWarnings(of(history, steps, observed));
    }

    static List<String> of(HistoryView history, RangeSteps steps, ObservedRows observed) {
        RangeWarnings found = new RangeWarnings(history, steps, observed);
        if (steps.asked().parts().size() > 1) {
            found.severalRanges();
        }
        StepClock clock = history.spec().clock();
        if (clock != null) {
            found.earlyStart(clock);
            found.holes(clock);
        }
        found.blankSlices();
        // With nothing observed, naming every row would add nothing.
        if (observed.share() > 0) {
            for (int mode = 0; mode < history.spec().definition().getModes().size(); mode++) {
                found.rowsWithoutData(mode);
                found.thinRows(mode);
            }
        }
        return List.copyOf(found.warnings);
    }

    private void severalRanges() {
        AskedSlices asked = steps.asked();
        long repeated = asked.repeated();
        if (repeated > 0) {
            warnings.add("the ranges overlap in " + counted(repeated, "slice") + "; each slice counts once");
        }
        long empty = asked.emptyRanges();
        if (empty > 0) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%d of the %d ranges %s no slice",
                    empty,
                    asked.parts().size(),
                    empty == 1 ? "holds" : "hold"));
        }
    }

    private void earlyStart(StepClock clock) {
        long early = steps.asked().earlySteps(history, clock);
        if (isNotable(early, early + steps.count())) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "the range starts %s before the network's first slice, which is at %s",
                    counted(early, "step"),
                    time(clock, history.log().step(0))));
        }
    }

    private void holes(StepClock clock) {
        if (!isNotable(steps.missing(), steps.count())) {
            return;
        }
        Leaders<Run> longest = new Leaders<>(NAMED_HOLES, Comparator.comparingLong(hole -> -hole.length()));
        steps.forEachHole(longest::add);
        warnings.add(String.format(
                Locale.ROOT,
                "the range's coverage is %s, as %d of its %d steps %s no slice: %s",
                percent(steps.coverage()),
                steps.missing(),
                steps.count(),
                steps.missing() == 1 ? "has" : "have",
                longest.text(
                        hole -> "from %s to %s (%s)"
                                .formatted(
                                        time(clock, hole.from()),
                                        time(clock, hole.to()),
                                        counted(hole.length(), "step")),
                        more -> counted(more, "more hole"))));
    }

    private void blankSlices() {
        long slices = steps.slices().count();
        long blank = observed.blankSlices().cardinality();
        if (blank == slices) {
            warnings.add(
                    String.format(Locale.ROOT, "no %s in the range was observed, so every value is filled", cell()));
        } else if (isNotable(blank, slices)) {
            warnings.add(String.format(
                    Locale.ROOT, "no %s was observed in %d of the range's %d slices", cell(), blank, slices));
        }
    }

    private void rowsWithoutData(int mode) {
        BitSet rows = observed.withoutData(mode);
        if (!rows.isEmpty()) {
            Leaders<Integer> first = new Leaders<>(NAMED_ROWS, Integer::compare);
            rows.stream().forEach(first::add);
            warnings.add(String.format(
                    Locale.ROOT,
                    "%s no data in the %s: %s",
                    rowsHave(mode, first.count),
                    observed.isChosen() ? "chosen cells" : "range",
                    first.text(row -> label(mode, row), more -> more + " more")));
        }
    }

    private void thinRows(int mode) {
        Leaders<Integer> thinnest =
                new Leaders<>(NAMED_ROWS, Comparator.comparingDouble(row -> observed.share(mode, row)));
        observed.thinRows(mode).forEach(thinnest::add);
        if (thinnest.count > 0) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%s under half of %s %ss observed: %s",
                    rowsHave(mode, thinnest.count),
                    thinnest.count == 1 ? "its" : "their",
                    cell(),
                    thinnest.text(
                            row -> label(mode, row) + " (" + percent(observed.share(mode, row)) + ")",
                            more -> more + " more")));
        }
    }

    /** Counts items, and keeps the first few in an order. Of equal ones it keeps the earlier. */
    private static final class Leaders<T> {
        private final int most;
        private final Comparator<T> order;
        private final List<T> kept = new ArrayList<>();
        private long count;

        Leaders(int most, Comparator<T> order) {
            this.most = most;
            this.order = order;
        }

        void add(T item) {
            count++;
            if (kept.size() < most || order.compare(item, kept.get(most - 1)) < 0) {
                kept.add(item);
                kept.sort(order);
                kept.subList(Math.min(most, kept.size()), kept.size()).clear();
            }
        }

        String text(Function<T, String> name, Function<Long, String> rest) {
            String named = String.join(", ", kept.stream().map(name).toList());
            return count > kept.size() ? named + " and " + rest.apply(count - kept.size()) : named;
        }
    }

    private static boolean isNotable(long part, long whole) {
        return part >= NOTABLE_SHARE * whole;
    }

    private String cell() {
        return observed.isChosen() ? "chosen cell" : "cell";
    }

    private String rowsHave(int mode, long rows) {
        return counted(rows, "row") + " of " + Text.quote(mode(mode).getName()) + (rows == 1 ? " has" : " have");
    }

    private String label(int mode, int row) {
        return Text.quote(history.spec().axes().label(mode, row));
    }

    private Mode mode(int mode) {
        return history.spec().definition().getModes().get(mode);
    }

    private static String time(StepClock clock, long step) {
        return Times.format(clock.startOf(step), clock.zone());
    }

    private static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** A share above 0 never reads as 0.0%. */
    private static String percent(double share) {
        return share < 0.001 ? "under 0.1%" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }
}
