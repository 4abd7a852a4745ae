package io.tucket.engine.query;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Range;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.Answers;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.time.Durations;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * The slices that a range names.
 *
 * @param status OK or PARTIAL if the range has slices, and otherwise EMPTY or EXPIRED
 * @param complete whether more data would not change the selection
 */
record SliceRange(
        long from, long to, Status status, @Nullable String message, boolean complete) {
    private static final long OPEN_END = Long.MAX_VALUE;

    /**
     * Finds the slices of a query's range.
     *
     * @throws BadInput with the cause, if the range makes no sense for this network
     */
    static SliceRange of(Range range, HistoryView history) {
        TreeSpan span = history.span();
        if (range.getFrom() != null || range.getTo() != null) {
            return byTime(range, history);
        }
        if (range.getLastDuration() != null) {
            return byDuration(range.getLastDuration(), history);
        }
        Long last = range.getLast();
        if (last != null && last > span.end() && span.end() > 0) {
            return new SliceRange(
                    span.first(),
                    span.end(),
                    Status.PARTIAL,
                    "the network has only " + (span.end() - span.first()) + " slices",
                    false);
        }
        if (last != null) {
            long from = Math.max(0, span.end() - last);
            return cut(span, from, span.end(), from < span.first(), last > span.end());
        }
        long from = requireNonNullElse(
                range.getFromIndex(),
                range.getToIndex() == null
                        ? span.first()
                        : Math.min(span.first(), Math.max(0, range.getToIndex() - 1)));
        long to = requireNonNullElse(range.getToIndex(), OPEN_END);
        boolean pending = from != to && (to == OPEN_END ? from >= span.end() : to > span.end());
        return cut(span, from, to, from != to && from < span.first(), pending);
    }

    /** The slices that start within this time before the end of the newest one. That one is taken in any case. */
    private static SliceRange byDuration(String duration, HistoryView history) {
        StepClock clock = history.spec().clock();
        if (clock == null) {
            throw new BadInput("the network has no clock; give last as a number of slices");
        }
        TreeSpan span = history.span();
        if (span.end() <= span.first() || Durations.parse(duration).isZero()) {
            return cut(span, 0, 0, false, span.end() == 0);
        }
        long newest = history.newestStep();
        long fromTime = Durations.before(clock.startOf(newest + 1), duration, clock.zone());
        long fromStep = Math.min(newest, clock.firstStepFrom(fromTime));
        if (fromStep < history.firstStep() && span.first() == 0) {
            return new SliceRange(
                    0, span.end(), Status.PARTIAL, "the network's slices span less than " + duration, false);
        }
        long from = history.log().firstAtOrAfter(fromStep, span);
        return cut(span, from, span.end(), history.hasExpired(fromStep, OPEN_END), false);
    }

    private static SliceRange byTime(Range range, HistoryView history) {
        StepClock clock = history.spec().clock();
        if (clock == null) {
            throw new BadInput("the network has no clock; ask with fromIndex and toIndex");
        }
        long fromTime = range.getFrom() == null ? Long.MIN_VALUE : Times.parse(range.getFrom(), clock.zone());
        long toTime = range.getTo() == null ? OPEN_END : Times.parse(range.getTo(), clock.zone());
        if (fromTime > toTime) {
            throw new BadInput("the range is reversed: from is after to");
        }
        TreeSpan span = history.span();
        long fromStep = range.getFrom() == null ? Long.MIN_VALUE : clock.firstStepFrom(fromTime);
        long toStep = range.getTo() == null ? OPEN_END : clock.firstStepFrom(toTime);
        long from = range.getFrom() == null ? span.first() : history.log().firstAtOrAfter(fromStep, span);
        long to = history.log().firstAtOrAfter(toStep, span);
        boolean pending =
                fromStep != toStep && (toStep == OPEN_END ? from == span.end() : toStep - 1 > history.newestStep());
        boolean expired =
                fromStep != toStep && (range.getFrom() != null || from == to) && history.hasExpired(fromStep, toStep);
        return cut(span, from, to, expired, pending);
    }

    /** The retained part of some slices. It is PARTIAL if others that were asked for have expired or are pending. */
    static SliceRange cut(TreeSpan span, long askedFrom, long askedTo, boolean expired, boolean pending) {
        long from = Math.max(askedFrom, span.first());
        long to = Math.min(askedTo, span.end());
        if (from >= to) {
            return expired
                    ? new SliceRange(
                            0,
                            0,
                            Status.EXPIRED,
                            "the range is beyond retention, which keeps slices from index " + span.first(),
                            true)
                    : new SliceRange(
                            0,
                            0,
                            Status.EMPTY,
                            pending ? "no slice in the range has arrived" : "the range holds no slice",
                            !pending);
        }
        if (!expired && !pending) {
            return new SliceRange(from, to, Status.OK, null, true);
        }
        String why = expired && pending
                ? "starts beyond retention and runs past the newest slice"
                : expired ? "starts beyond retention" : "runs past the newest slice";
        return new SliceRange(
                from, to, Status.PARTIAL, "the range " + why + "; this covers slices " + from + " to " + to, !pending);
    }

    /** An answer that says which slices it covers. There must be some. */
    Answer startAnswer(Query query, HistoryView history) {
        Answer answer = Answers.of(query.getId(), history.spec().definition().getNetwork(), status);
        answer.setMessage(message);
        answer.setFromIndex(from);
        answer.setToIndex(to);
        answer.setFrom(history.startText(from));
        answer.setTo(history.endText(to));
        return answer;
    }

    /** The part of the range from this slice on. */
    SliceRange since(long index, TreeSpan span) {
        return from >= to ? this : cut(span, Math.max(index, from), to, from == span.first() && index < from, false);
    }

    /** Whether some of what was asked for is beyond retention, or has not arrived. */
    boolean isCutShort() {
        return status == Status.PARTIAL || status == Status.EXPIRED || !complete;
    }

    long length() {
        return to - from;
    }
}
