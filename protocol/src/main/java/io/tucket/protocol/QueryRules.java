package io.tucket.protocol;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.avro.Status;
import io.tucket.protocol.time.Durations;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checks of a query that do not depend on its network. */
public final class QueryRules {
    public static final int MAX_CLUSTERS = 100;
    static final int MAX_POINTS = 10_000;
    static final Duration MAX_WAIT = Duration.ofDays(1);

    private QueryRules() {}

    /** The INVALID answer to a query that breaks a rule; empty if the query is valid. */
    public static Optional<Answer> refusal(Query query) {
        try {
            check(query);
            return Optional.empty();
        } catch (BadInput e) {
            return Optional.of(Answers.refusal(query, Status.INVALID, e.getMessage()));
        }
    }

    public static Range range(Query query) {
        return new Range(query.getFrom(), query.getTo(), query.getFromIndex(), query.getToIndex(), query.getLast());
    }

    private static void check(Query query) {
        require(query.getKind() != QueryKind.UNKNOWN, "this release does not know the query's kind");
        require(!NetworkNames.askedBy(query).isEmpty(), "the query names no network");
        require(
                Math.max(query.getId().length(), query.getNetwork().length()) <= Answers.MAX_NAME_CHARS,
                "id and network may have " + Answers.MAX_NAME_CHARS + " characters at most");
        check(range(query));
        if (query.getCompareTo() != null) {
            check(query.getCompareTo());
        }
        if (query.getRanks() != null) {
            require(query.getTolerance() == null, "give ranks or tolerance, not both");
            require(query.getRanks().stream().allMatch(rank -> rank > 0), "ranks must all be at least 1");
        }
        Double tolerance = query.getTolerance();
        require(tolerance == null || (tolerance > 0 && tolerance < 1), "tolerance must be between 0 and 1");
        requireWithin("clusters", query.getClusters(), MAX_CLUSTERS);
        requireWithin("points", query.getPoints(), MAX_POINTS);
        requireWithin("every", query.getEvery(), Integer.MAX_VALUE);
        if (query.getEvery() != null) {
            require(!query.getId().isEmpty(), "a standing query needs an id, by which to cancel it");
            require(
                    query.getKind() != QueryKind.STATUS && query.getKind() != QueryKind.CANCEL,
                    "only decompose, timeline, readings and alerts queries can have every");
        }
        require(
                query.getSelect() == null
                        || query.getKind() == QueryKind.READINGS
                        || query.getKind() == QueryKind.ALERTS,
                "only readings and alerts queries can have select");
        require(
                !query.getBothSides() || query.getKind() == QueryKind.READINGS,
                "only a readings query can have bothSides");
        if (query.getLease() != null) {
            require(query.getEvery() != null, "only a standing query, one with every, can have a lease");
            Duration lease = Durations.parse(query.getLease());
            require(lease.toSeconds() >= 1 && lease.compareTo(MAX_WAIT) <= 0, "lease must be from 1s to 1d");
        }
        if (query.getWait() != null) {
            require(Durations.parse(query.getWait()).compareTo(MAX_WAIT) <= 0, "wait may be 1d at most");
        }
    }

    private static void check(Range range) {
        boolean byTime = range.getFrom() != null || range.getTo() != null;
        boolean byIndex = range.getFromIndex() != null || range.getToIndex() != null;
        require(
                (byTime ? 1 : 0) + (byIndex ? 1 : 0) + (range.getLast() != null ? 1 : 0) <= 1,
                "give a range in one way: from and to, fromIndex and toIndex, or last");
        long from = requireNonNullElse(range.getFromIndex(), 0L);
        long to = requireNonNullElse(range.getToIndex(), Long.MAX_VALUE);
        require(from >= 0 && to >= 0, "fromIndex and toIndex cannot be negative");
        require(from <= to, "the range is reversed: fromIndex " + from + " is after toIndex " + to);
        require(range.getLast() == null || range.getLast() >= 0, "last cannot be negative");
    }

    private static void requireWithin(String field, @Nullable Number value, long most) {
        require(
                value == null || (value.longValue() >= 1 && value.longValue() <= most),
                field + " must be from 1 to " + most);
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new BadInput(message);
        }
    }
}
