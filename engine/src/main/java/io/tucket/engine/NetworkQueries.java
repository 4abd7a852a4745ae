package io.tucket.engine;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.engine.history.History;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.Revised;
import io.tucket.engine.ingest.Revisions;
import io.tucket.engine.query.QueryPlan;
import io.tucket.engine.query.Reply;
import io.tucket.protocol.Answers;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows one network's queries from their arrival to their last answer. A query is <em>due</em> once it has nothing
 * more to wait for, and is then handed to the {@link QueryScheduler}.
 *
 * <p>A <em>standing</em> query answers again after every so many slices, and when its range is revised. It may have a <em>lease</em>, which is the
 * time within which the client must send the same query again. Otherwise the query ends, so a client that has died
 * leaves none behind.
 *
 * <p>A query with <em>periods</em> answers for one after another, all from the same snapshot.
 */
final class NetworkQueries {
    private final String name;
    private final EngineContext context;
    private final OpenQueries open;
    /** Whether a query is orphaned, or is due but unknown to the scheduler. Both can happen after a restore. */
    private boolean needsReview;

    private boolean betweenReplays;

    /** The earliest deadline of the open queries; null if it has to be computed again. */
    private @Nullable Long deadline;

    NetworkQueries(String name, OpenQueries open, EngineContext context) {
        this.name = name;
        this.open = open;
        this.context = context;
        needsReview = open.stream()
                .anyMatch(openQuery -> openQuery.orphaned
                        || (openQuery.snapshot == null
                                && openQuery.isStanding()
                                && (openQuery.revisedFrom >= 0 || openQuery.dueAt == 0))
                        || (openQuery.snapshot != null && !context.scheduler().has(name, openQuery.serial)));
    }

    void ask(Inbound.OfQuery inbound, @Nullable Network network) {
        OpenQuery asked = new OpenQuery(inbound, open.takeSerial(), context.now());
        asked.awaitedRounds = network == null ? 0 : network.revisions().closedRounds();
        if (renews(asked) || answersAtOnce(asked, network)) {
            return;
        }
        if (asked.isStanding()) {
            withdraw(other -> other.isStanding() && other.query.getId().equals(asked.query.getId()));
        }
        QueryPlan plan = network != null && becomesDue(asked, network) ? plan(asked, network) : null;
        asked.immediate = plan != null
                && !asked.isStanding()
                && !asked.hasPeriods()
                && !context.scheduler().isHeavy(plan.cost());
        if (asked.immediate || hasRoomFor(asked, network)) {
            open.add(asked);
            markChanged();
            if (plan != null) {
                schedule(asked, plan);
            }
        }
    }

    /** Extends the lease of an equal open query, and returns whether there was one. A renewal gets no answer. */
    private boolean renews(OpenQuery asked) {
        if (asked.query.getLease() == null) {
            return false;
        }
        for (OpenQuery openQuery : open.list()) {
            if (!openQuery.orphaned && openQuery.query.equals(asked.query)) {
                openQuery.since = asked.since;
                markChanged();
                reportWithdrawal(asked);
                return true;
            }
        }
        return false;
    }

    /** Sends a status or an UNKNOWN_NETWORK answer, which need no computing, and returns whether it did. */
    private boolean answersAtOnce(OpenQuery openQuery, @Nullable Network network) {
        if (openQuery.orphaned) {
            refuse(openQuery, Status.UNKNOWN_NETWORK, "network " + Text.quote(name) + " was deleted");
        } else if (network == null && context.now() >= openQuery.deadline(context, false)) {
            refuse(openQuery, Status.UNKNOWN_NETWORK, "no network is named " + Text.quote(name));
        } else if (network != null
                && openQuery.query.getKind() == QueryKind.STATUS
                && !awaitsRevision(openQuery, network)) {
            Answer answer = Answers.of(openQuery.query.getId(), name, Status.OK);
            answer.setRevision(network.revision());
            answer.setNetworks(List.of(network.status(true, open.waiting() - (open.contains(openQuery) ? 1 : 0))));
            send(openQuery, answer);
        } else {
            return false;
        }
        return true;
    }

    /**
     * No answer may start while the past is being changed. Between two replays, the queries go first that came before the
     * second one's changes, so that a stream of changes cannot hold them up for good.
     */
    private boolean awaitsRevision(OpenQuery openQuery, Network network) {
        Revisions revisions = network.revisions();
        return revisions.isRevising() && !(betweenReplays && openQuery.awaitedRounds <= revisions.appliedRounds());
    }

    /** Notes what a replay has changed. */
    void follow(Revised revised, Network network) {
        HistoryView history = network.history().view(network.history().snapshot());
        open.stream().forEach(openQuery -> openQuery.follow(revised, history));
        needsReview = open.size() > 0;
        markChanged();
    }

    /** Reviews the queries after some rounds of changes have been applied. */
    void roundsApplied(Network network) {
        betweenReplays = true;
        try {
            review(network);
        } finally {
            betweenReplays = false;
        }
    }

    /** Ends the queries that wait for a revision which has failed. Standing queries go on waiting. */
    void revisionFailed(String cause) {
        for (OpenQuery openQuery : open.list()) {
            if (!openQuery.isStanding() && openQuery.snapshot == null) {
                refuse(
                        openQuery,
                        Status.FAILED,
                        "the network's history is being revised, which has failed and will be tried again: " + cause);
                remove(openQuery);
            }
        }
    }

    /** Takes back the answers that are due, so that the history can be changed outside a job. The job makes them due again. */
    void postponeAnswers() {
        open.stream().forEach(openQuery -> {
            openQuery.snapshot = null;
            openQuery.plan = null;
        });
        markChanged();
    }

    private boolean hasRoomFor(OpenQuery asked, @Nullable Network network) {
        Optional<OpenQueryLimits.Breach> breach = OpenQueryLimits.breach(
                asked, open, context, network != null && network.revisions().isRevising());
        breach.ifPresent(found -> refuse(asked, found.status(), found.message()));
        return breach.isEmpty();
    }

    /** Ends the waits that are over, and schedules every answer that is due. */
    void review(@Nullable Network network) {
        needsReview = false;
        for (OpenQuery openQuery : open.list()) {
            review(openQuery, network);
        }
    }

    private void review(OpenQuery openQuery, @Nullable Network network) {
        if (answersAtOnce(openQuery, network)) {
            remove(openQuery);
        } else if (network != null && openQuery.isStanding() && hasLeaseEnded(openQuery)) {
            refuse(
                    openQuery,
                    Status.EXPIRED,
                    "the lease of " + openQuery.query.getLease()
                            + " ran out; send the query again within that time to keep it");
            remove(openQuery);
        } else if (network != null
                && (openQuery.snapshot == null
                        ? becomesDue(openQuery, network)
                        : !context.scheduler().has(name, openQuery.serial))) {
            markChanged();
            schedule(openQuery, plan(openQuery, network));
        }
    }

    /** A lease does not end while the task is behind on its input, because the renewal may be in that input. */
    private boolean hasLeaseEnded(OpenQuery openQuery) {
        return context.idle().isCaughtUp()
                && openQuery.query.getLease() != null
                && context.now() >= openQuery.deadline(context, true);
    }

    /**
     * If the query's next answer is due, takes the snapshot that it will be computed from. Returns whether it is due.
     */
    private boolean becomesDue(OpenQuery openQuery, Network network) {
        if (awaitsRevision(openQuery, network)) {
            return false;
        }
        History history = network.history();
        if (openQuery.isStanding() && history.span().end() >= openQuery.dueAt) {
            // More slices may have come while the last answer was computed. Ending at dueAt skips no answer.
            openQuery.snapshot = openQuery.dueAt == 0 || openQuery.query.getSkip()
                    ? history.snapshot()
                    : history.snapshot().endingAt(openQuery.dueAt);
        } else if (openQuery.revisedFrom >= 0) {
            openQuery.snapshot = history.snapshot();
        } else if (!openQuery.isStanding()
                && (context.now() >= openQuery.deadline(context, true)
                        || QueryPlan.isReady(openQuery.query, history.view(history.snapshot())))) {
            openQuery.snapshot = history.snapshot();
        }
        return openQuery.snapshot != null;
    }

    private QueryPlan plan(OpenQuery openQuery, Network network) {
        if (openQuery.plan == null) {
            openQuery.plan = new QueryPlan(
                    openQuery.query,
                    network.history().view(requireNonNull(openQuery.snapshot)),
                    openQuery.newFrom(),
                    openQuery.periods,
                    context.heap(),
                    context.options().queryWork());
        }
        return openQuery.plan;
    }

    private void schedule(OpenQuery openQuery, QueryPlan plan) {
        QueryScheduler.Lane lane;
        if (context.scheduler().isHeavy(plan.cost())) {
            lane = QueryScheduler.Lane.HEAVY;
        } else if (openQuery.immediate) {
            lane = openQuery.inbound.isGathered() ? QueryScheduler.Lane.PATTERN : QueryScheduler.Lane.DIRECT;
        } else {
            lane = QueryScheduler.Lane.DEFERRED;
        }
        context.scheduler()
                .add(new QueryScheduler.Task(
                        name, openQuery.serial, lane, plan.cost().bytes()));
    }

    /** The plan of a query that has been scheduled. */
    QueryPlan plan(long serial, Network network) {
        return plan(open.find(serial), network);
    }

    /** Sends the answer that was computed for a query. */
    void answer(long serial, Answer answer, Network network) {
        OpenQuery openQuery = open.find(serial);
        Long nextPeriod = openQuery.hasPeriods() ? plan(openQuery, network).nextPeriod() : null;
        boolean ended = (!openQuery.isStanding() && nextPeriod == null) || answer.getStatus() == Status.INVALID;
        answer.setId(openQuery.query.getId());
        answer.setFinal$(ended);
        answer.setRevision(network.revision());
        try {
            send(openQuery, answer);
        } catch (Error tooLarge) {
            Answer failure = QueryPlan.failure(openQuery.query.getId(), name, tooLarge);
            failure.setFinal$(ended);
            send(openQuery, failure);
        }
        if (ended) {
            remove(openQuery);
            return;
        }
        openQuery.sequence++;
        if (nextPeriod != null) {
            openQuery.periods.goOnAt(nextPeriod);
        } else {
            long end = requireNonNull(openQuery.snapshot).span().end();
            // An answer that a revision has caused comes between the regular ones.
            openQuery.dueAt = end < openQuery.dueAt ? openQuery.dueAt : end + openQuery.query.getEvery();
            openQuery.revisedFrom = -1;
            openQuery.snapshot = null;
        }
        openQuery.plan = null;
        markChanged();
        review(openQuery, network);
    }

    /** The time at which the next review is needed. It is cached, because it is asked for after every record. */
    long nextDeadline(boolean defined) {
        if (deadline == null) {
            deadline = open.stream()
                    .mapToLong(openQuery -> openQuery.deadline(context, defined))
                    .min()
                    .orElse(NetworkSummaries.NEVER);
        }
        return needsReview ? 0 : deadline;
    }

    /** Reviews the queries after a definition, since their deadlines depend on whether the network is defined. */
    void networkDefined(Network network) {
        deadline = null;
        review(network);
    }

    /** Ends the open queries that have this id, and returns how many there were. */
    int cancel(String id) {
        return withdraw(openQuery -> openQuery.query.getId().equals(id));
    }

    private int withdraw(Predicate<OpenQuery> chosen) {
        List<OpenQuery> withdrawn = open.stream().filter(chosen).toList();
        for (OpenQuery openQuery : withdrawn) {
            remove(openQuery);
            reportWithdrawal(openQuery);
        }
        return withdrawn.size();
    }

    private void reportWithdrawal(OpenQuery openQuery) {
        if (openQuery.inbound.isGathered()) {
            context.output()
                    .reply(new Reply(
                            Reply.Kind.WITHDRAWAL,
                            openQuery.inbound.token(),
                            Answers.of(openQuery.query.getId(), name, Status.OK),
                            0,
                            0));
        }
    }

    /** Marks every query as having lost its network, so that the next review ends it. */
    void orphanAll() {
        open.stream().forEach(openQuery -> openQuery.orphaned = true);
        needsReview = open.size() > 0;
        markChanged();
    }

    private void remove(OpenQuery openQuery) {
        open.remove(openQuery);
        context.scheduler().cancel(name, openQuery.serial);
        markChanged();
    }

    private void markChanged() {
        open.markChanged();
        deadline = null;
    }

    private void refuse(OpenQuery openQuery, Status status, String message) {
        send(openQuery, Answers.refusal(openQuery.query.getId(), name, status, message));
    }

    private void send(OpenQuery openQuery, Answer answer) {
        answer.setSequence(openQuery.isStanding() || openQuery.hasPeriods() ? openQuery.sequence : null);
        context.output().reply(Reply.of(answer, openQuery.inbound.token()));
    }
}
