package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Range;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.SliceRuns.Run;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.Answers;
import io.tucket.protocol.time.StepClock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The slices that one or several ranges name together, before a calendar filter is applied.
 *
 * @param hull runs from the first of the slices to the last, and has their status
 * @param period the period that the slices have been cut to, if any
 */
record AskedSlices(List<Part> parts, SliceRuns slices, SliceRange hull, Periods.@Nullable Period period) {
    /** One range, and the slices that it names. */
    record Part(Range asked, SliceRange slices) {}

    static AskedSlices of(Range asked, SliceRange range) {
        return new AskedSlices(List.of(new Part(asked, range)), SliceRuns.of(range.from(), range.to()), range, null);
    }

    /**
     * Finds the slices of some ranges.
     *
     * @throws BadInput with the cause, if a range makes no sense for this network
     */
    static AskedSlices of(List<Range> ranges, HistoryView history) {
        if (ranges.size() == 1) {
            return of(ranges.get(0), SliceRange.of(ranges.get(0), history));
        }
        List<Part> parts = ranges.stream()
                .map(range -> new Part(range, SliceRange.of(range, history)))
                .toList();
        SliceRuns slices = SliceRuns.union(parts.stream()
                .map(part -> new Run(part.slices().from(), part.slices().to())));
        return new AskedSlices(parts, slices, hull(parts, slices), null);
    }

    private static SliceRange hull(List<Part> parts, SliceRuns slices) {
        boolean complete = parts.stream().allMatch(part -> part.slices().complete());
        if (slices.isEmpty()) {
            boolean expired = parts.stream().anyMatch(part -> part.slices().status() == Status.EXPIRED);
            return new SliceRange(
                    0,
                    0,
                    expired ? Status.EXPIRED : Status.EMPTY,
                    "none of the " + parts.size() + " ranges holds a slice" + (expired ? " that retention keeps" : ""),
                    complete);
        }
        int[] cut = IntStream.range(0, parts.size())
                .filter(at -> parts.get(at).slices().isCutShort())
                .toArray();
        if (cut.length == 0) {
            return new SliceRange(slices.from(), slices.to(), Status.OK, null, true);
        }
        String message = "%d of the %d ranges %s not wholly there; in range %d, %s"
                .formatted(
                        cut.length,
                        parts.size(),
                        cut.length == 1 ? "is" : "are",
                        cut[0] + 1,
                        parts.get(cut[0]).slices().message());
        return new SliceRange(slices.from(), slices.to(), Status.PARTIAL, message, complete);
    }

    /** Those of the slices that lie in one period. Only a period at an end that is cut short is PARTIAL. */
    AskedSlices within(Periods.Period cut, TreeSpan span) {
        SliceRuns some = slices.within(cut.from(), cut.to());
        if (some.isEmpty()) {
            SliceRange none = new SliceRange(cut.from(), cut.from(), Status.EMPTY, "the period holds no slice", true);
            return new AskedSlices(parts, some, none, cut);
        }
        boolean expired = some.from() == span.first() && span.first() > 0;
        boolean pending = cut.next() == null && !hull.complete();
        SliceRange range = hull.status() == Status.PARTIAL
                ? SliceRange.cut(span, some.from(), some.to(), expired, pending)
                : new SliceRange(some.from(), some.to(), Status.OK, null, true);
        return new AskedSlices(parts, some, range, cut);
    }

    /** The EMPTY answer in place of one for these slices. That of a period says which period it is for. */
    Answer emptyAnswer(Query query, HistoryView history, String message) {
        Answer answer =
                Answers.refusal(query.getId(), history.spec().definition().getNetwork(), Status.EMPTY, message);
        if (period != null) {
            answer.setFromIndex(period.from());
            answer.setToIndex(period.from());
            answer.setFrom(history.text(period.fromStep()));
            answer.setTo(history.text(period.toStep()));
        }
        return answer;
    }

    /** How many slices are named by more than one range. */
    long repeated() {
        List<Run> again = new ArrayList<>();
        long end = 0;
        for (SliceRange range : parts.stream()
                .map(Part::slices)
                .sorted(Comparator.comparingLong(SliceRange::from))
                .toList()) {
            again.add(new Run(range.from(), Math.min(end, range.to())));
            end = Math.max(end, range.to());
        }
        return SliceRuns.union(again.stream()).within(hull.from(), hull.to()).count();
    }

    long emptyRanges() {
        return parts.stream().filter(part -> part.slices().length() == 0).count();
    }

    /**
     * The steps that the ranges span. They include a hole in which a range starts or ends, but no step before the
     * network's first slice, beyond retention or after its newest slice.
     */
    SliceRuns steps(HistoryView history) {
        StepClock clock = history.spec().clock();
        if (clock == null) {
            return slices;
        }
        SliceRuns steps = SliceRuns.union(parts.stream().map(part -> steps(part, history, clock)));
        return period == null ? steps : steps.within(period.fromStep(), period.toStep());
    }

    private static Run steps(Part part, HistoryView history, StepClock clock) {
        String askedFrom = part.asked().getFrom();
        String askedTo = part.asked().getTo();
        SliceRange range = part.slices();
        if (range.length() == 0) {
            return askedFrom == null || askedTo == null
                    ? new Run(0, 0)
                    : new Run(
                            Math.max(
                                    clock.firstStepFrom(askedFrom),
                                    history.log().step(history.span().first())),
                            Math.min(clock.firstStepFrom(askedTo), history.newestStep() + 1));
        }
        long from = history.log().step(range.from());
        long to = history.log().step(range.to() - 1) + 1;
        if (askedFrom != null && range.from() > 0 && !history.hasExpired(clock.firstStepFrom(askedFrom), to)) {
            from = clock.firstStepFrom(askedFrom);
        }
        if (askedTo != null && range.to() < history.span().end()) {
            to = clock.firstStepFrom(askedTo);
        }
        return new Run(from, to);
    }

    /** How many steps were asked for before the network's first slice. */
    long earlySteps(HistoryView history, StepClock clock) {
        return hull.from() > 0
                ? 0
                : parts.stream()
                        .filter(part ->
                                part.slices().from() == 0 && part.slices().length() > 0)
                        .map(part -> part.asked().getFrom())
                        .filter(Objects::nonNull)
                        .mapToLong(from -> history.log().step(0) - clock.firstStepFrom(from))
                        .max()
                        .orElse(0);
    }
}
