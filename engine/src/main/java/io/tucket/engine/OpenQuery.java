package io.tucket.engine;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Query;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.Revised;
import io.tucket.engine.query.PeriodProgress;
import io.tucket.engine.query.QueryPlan;
import io.tucket.engine.store.Entries;
import io.tucket.engine.store.HistorySnapshot;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.time.Durations;
import org.jspecify.annotations.Nullable;

/**
 * A query that has not had its last answer, and is therefore kept in its network's state. It waits for data, is a
 * standing query, or is due.
 */
final class OpenQuery {
    /**
     * The longest default wait for an undefined network, in milliseconds. That is long enough for a definition that was
     * sent just before it, and short enough to report a misspelt name quickly.
     */
    private static final long UNKNOWN_NETWORK_WAIT = 5_000;

    final Inbound.OfQuery inbound;
    final Query query;
    /** A number that is unique among the network's open queries. Ids need not be. */
    final long serial;
    /** When it arrived, or when its lease was last renewed. */
    long since;

    /** The sequence number of the next answer of a standing query, or of one with periods. */
    long sequence;
    /** The number of slices at which a standing query's next answer is due; 0 before its first answer. */
    long dueAt;
    /** The history that the next answer is computed from; null until that answer is due. */
    @Nullable
    HistorySnapshot snapshot;
    /**
     * Whether it is light, not standing, and was due on arrival. The limits on open queries do not count such a query.
     */
    boolean immediate;
    /** Whether its network was deleted or dropped from a savepoint. The next review then ends the query. */
    boolean orphaned;
    /** How many rounds of changes had closed when it arrived. It is not answered before they are applied. */
    long awaitedRounds;

    /** The first slice that has been revised since a standing query's last answer; -1 if its range has not been. */
    long revisedFrom = -1;

    final PeriodProgress periods = new PeriodProgress();

    /** The plan is not stored, because it can be made again from the snapshot. */
    @Nullable
    QueryPlan plan;

    OpenQuery(Inbound.OfQuery inbound, long serial, long since) {
        this.inbound = inbound;
        this.query = inbound.content();
        this.serial = serial;
        this.since = since;
    }

    boolean isStanding() {
        return query.getEvery() != null;
    }

    boolean hasPeriods() {
        return query.getEach() != null;
    }

    /** For a standing query, the slice from which on its next answer has news; -1 before its first answer. */
    long newFrom() {
        long answeredTo = dueAt == 0 ? -1 : Math.max(0, dueAt - query.getEvery());
        return revisedFrom < 0 ? answeredTo : Math.min(answeredTo, revisedFrom);
    }

    /** Keeps a standing query's pace across a revision, and notes whether it must answer again. */
    void follow(Revised revised, HistoryView history) {
        if (!isStanding() || dueAt == 0) {
            return;
        }
        long answeredTo = Math.max(0, dueAt - query.getEvery() + revised.newEnd() - revised.oldEnd());
        dueAt = answeredTo + query.getEvery();
        TreeSpan span = history.span();
        boolean answeredRangeChanged = answeredTo > span.first()
                && answeredTo < span.end()
                && QueryPlan.isChangedBy(query, history.endingAt(answeredTo), revised);
        if (answeredRangeChanged || QueryPlan.isChangedBy(query, history, revised)) {
            revisedFrom = revisedFrom < 0 ? revised.from() : Math.min(revisedFrom, revised.from());
        }
    }

    /** When its wait or its lease ends. That depends on whether its network is defined. */
    long deadline(EngineContext context, boolean defined) {
        if (defined && isStanding()) {
            String lease = query.getLease();
            return lease == null
                    ? NetworkSummaries.NEVER
                    : context.deadline(since, Durations.parse(lease).toMillis());
        }
        if (snapshot != null) {
            return NetworkSummaries.NEVER;
        }
        long defaultWait = defined
                ? context.options().defaultWait()
                : Math.min(context.options().defaultWait(), UNKNOWN_NETWORK_WAIT);
        String askedWait = query.getWait();
        return context.deadline(
                since,
                askedWait == null ? defaultWait : Durations.parse(askedWait).toMillis());
    }

    Entries.StoredQuery toEntry() {
        return new Entries.StoredQuery(
                inbound,
                serial,
                since,
                sequence,
                requireNonNullElse(periods.next(), dueAt),
                immediate,
                orphaned,
                snapshot,
                awaitedRounds,
                revisedFrom);
    }

    static OpenQuery of(Entries.StoredQuery stored) {
        OpenQuery open = new OpenQuery(stored.query(), stored.serial(), stored.since());
        open.sequence = stored.sequence();
        // No query both stands and has periods, so one stored field serves both.
        if (open.hasPeriods() && stored.sequence() > 0) {
            open.periods.goOnAt(stored.dueAt());
        } else {
            open.dueAt = stored.dueAt();
        }
        open.immediate = stored.immediate();
        open.orphaned = stored.orphaned();
        open.snapshot = stored.snapshot();
        open.awaitedRounds = stored.awaitedRounds();
        open.revisedFrom = stored.revisedFrom();
        return open;
    }
}
