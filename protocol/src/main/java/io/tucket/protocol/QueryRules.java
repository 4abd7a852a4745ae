package io.tucket.protocol;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.avro.Status;
import io.tucket.protocol.time.CalendarFilter;
import io.tucket.protocol.time.Durations;
import io.tucket.protocol.time.PeriodLength;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checks of a query that do not depend on its network. */
public final class QueryRules {
    public static final int MAX_CLUSTERS = 100;
    public static final int MAX_CP_COMPONENTS = 32;
    static final int MAX_RANGES = 1_000;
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

    /**
     * The same for a query that has reached a job, and so has the lease that a client may have added. If there are several
     * networks, only its lease ends a standing query that names none.
     */
    public static Optional<Answer> refusalInJob(Query query) {
        boolean neverEnds = NetworkNames.asksOnlyNetwork(query) && query.getEvery() != null && query.getLease() == null;
        return refusal(query)
                .or(() -> neverEnds
                        ? Optional.of(Answers.refusal(
                                query, Status.INVALID, "a standing query must name its network, or have a lease"))
                        : Optional.empty());
    }

    public static Range range(Query query) {
        return new Range(
                query.getFrom(),
                query.getTo(),
                query.getFromIndex(),
                query.getToIndex(),
                query.getLast(),
                query.getLastDuration());
    }

    /** The query's ranges, or its one range. */
    public static List<Range> ranges(Query query) {
        return query.getRanges() != null ? query.getRanges() : List.of(range(query));
    }

    private static void check(Query query) {
        require(query.getKind() != QueryKind.UNKNOWN, "this release does not know the query's kind");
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
        require(!query.getSkip() || query.getEvery() != null, "only a standing query, one with every, can have skip");
        require(
                query.getSelect() == null
                        || query.getKind() == QueryKind.DECOMPOSE
                        || query.getKind() == QueryKind.READINGS
                        || query.getKind() == QueryKind.ALERTS,
                "only decompose, readings and alerts queries can have select");
        checkDecomposition(query);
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

    private static void checkDecomposition(Query query) {
        boolean filtered = !new CalendarFilter(query).isAbsent();
        requireDecompose(query, filtered, "weekdays, hours or months");
        requireDecompose(query, query.getRanges() != null, "ranges");
        requireDecompose(query, query.getEach() != null, "each");
        requireDecompose(query, query.getCenter(), "center");
        requireDecompose(query, query.getExact(), "exact");
        requireDecompose(query, query.getCp() != null, "cp");
        requireDecompose(query, query.getAutoClusters(), "clusters");
        if (query.getRanges() != null) {
            require(range(query).equals(new Range()), "give either ranges or one range, not both");
            require(!query.getRanges().isEmpty(), "ranges is empty, so it holds no slice; leave it out to ask for all");
            require(query.getRanges().size() <= MAX_RANGES, "ranges may hold " + MAX_RANGES + " ranges at most");
            query.getRanges().forEach(QueryRules::check);
        }
        if (query.getEach() != null) {
            PeriodLength.parse(query.getEach());
            require(query.getEvery() == null, "give each or every, not both");
        }
        requireWithin("cp", query.getCp(), MAX_CP_COMPONENTS);
        require(query.getClusters() == null || !query.getAutoClusters(), "give clusters or autoClusters, not both");
        require(
                query.getClusterMode() == null || query.getClusters() != null || query.getAutoClusters(),
                "clusterMode needs clusters, which is a number or auto");
    }

    private static void requireDecompose(Query query, boolean given, String field) {
        if (given && query.getKind() != QueryKind.DECOMPOSE) {
            throw new BadInput("only a decompose query can have " + field);
        }
    }

    private static void check(Range range) {
        boolean byTime = range.getFrom() != null || range.getTo() != null;
        boolean byIndex = range.getFromIndex() != null || range.getToIndex() != null;
        require(
                (byTime ? 1 : 0)
                                + (byIndex ? 1 : 0)
                                + (range.getLast() != null ? 1 : 0)
                                + (range.getLastDuration() != null ? 1 : 0)
                        <= 1,
                "give a range in one way: from and to, fromIndex and toIndex, or last");
        long from = requireNonNullElse(range.getFromIndex(), 0L);
        long to = requireNonNullElse(range.getToIndex(), Long.MAX_VALUE);
        require(from >= 0 && to >= 0, "fromIndex and toIndex cannot be negative");
        require(from <= to, "the range is reversed: fromIndex " + from + " is after toIndex " + to);
        require(range.getLast() == null || range.getLast() >= 0, "last cannot be negative");
        if (range.getLastDuration() != null) {
            Durations.parse(range.getLastDuration());
        }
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
