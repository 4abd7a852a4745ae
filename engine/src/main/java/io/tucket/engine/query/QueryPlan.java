package io.tucket.engine.query;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.Revised;
import io.tucket.engine.history.SliceLog;
import io.tucket.engine.isolation.Faults;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Answers;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.QueryRules;
import io.tucket.protocol.time.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The plan of a query on one snapshot of its network's history. It says which slices the query covers, what it will
 * read and what it will cost, or else why it is refused.
 */
public final class QueryPlan {
    /** How many of a range's pages of the slice log are read at the start, besides its last page. */
    private static final int FIRST_PAGES = 8;

    /** The work that is left for a query thread. */
    private interface Computation {
        Answer answer(HistoryView view, NodeStore nodes, Backend backend, long startedNanos);
    }

    private final Query query;
    private final HistoryView history;
    private final List<Long> nodeKeys = new ArrayList<>();
    private final List<Long> entryKeys = new ArrayList<>();
    /** No slice from this one on is read. */
    private long end;

    private @Nullable Computation computation;
    private QueryCost cost = QueryCost.NOTHING;
    /** The answer, if it needs no computing. */
    private @Nullable Answer refusal;

    private @Nullable Long nextPeriod;

    /**
     * Plans a query, or its next period if it has {@code each}. A fault in planning is not thrown, but becomes the answer.
     *
     * @param answeredTo for a standing query that has answered before, the end of the history then; otherwise -1
     * @param mostMillis the longest that the query may be estimated to take
     */
    public QueryPlan(
            Query query,
            HistoryView history,
            long answeredTo,
            PeriodProgress progress,
            HeapBudget heap,
            long mostMillis) {
        this.query = query;
        this.history = history;
        try {
            TreeSpan span = history.span();
            if (span.end() > 0 && span.end() <= span.first()) {
                refusal = refusal(
                        Status.EXPIRED, "the query fell behind, and retention has dropped the slices of this answer");
            } else if (query.getKind() == QueryKind.DECOMPOSE) {
                planDecomposition(progress, mostMillis);
            } else {
                planOtherKind(query.getKind() == QueryKind.ALERTS ? answeredTo : -1);
            }
            checkHeap(heap);
            checkTime(cost.nanos(), mostMillis);
        } catch (Throwable fault) {
            refusal = failure(query.getId(), network(), fault);
            nextPeriod = null;
        }
        cost = refusal == null ? cost : QueryCost.NOTHING;
    }

    /** The query's own ranges, and the one that it is compared with. */
    private static Stream<SliceRange> allRanges(Query query, HistoryView history) {
        return Stream.concat(QueryRules.ranges(query).stream(), Stream.ofNullable(query.getCompareTo()))
                .map(range -> SliceRange.of(range, history));
    }

    /** Whether the query need not wait, because its ranges are complete or it is invalid. */
    public static boolean isReady(Query query, HistoryView history) {
        try {
            return allRanges(query, history).allMatch(SliceRange::complete);
        } catch (RuntimeException e) {
            // The plan meets the same fault, and answers with it.
            return true;
        }
    }

    /** Whether a revision may have changed the answer to this query. */
    public static boolean isChangedBy(Query query, HistoryView history, Revised revised) {
        try {
            return allRanges(query, history)
                    .anyMatch(range -> revised.shifted()
                            ? range.length() == 0 || range.to() >= revised.from()
                            : range.to() > revised.from()
                                    && (range.from() < revised.to() || query.getKind() == QueryKind.ALERTS));
        } catch (RuntimeException e) {
            // The plan meets the same fault, and answers with it.
            return true;
        }
    }

    /** The answer to a query that threw. */
    public static Answer failure(String id, String network, Throwable fault) {
        return fault instanceof BadInput
                ? Answers.refusal(id, network, Status.INVALID, String.valueOf(fault.getMessage()))
                : Answers.refusal(id, network, Status.FAILED, Faults.report(network, fault));
    }

    /** {@code newFrom} is the first slice whose alerts are news to a standing query; otherwise -1. */
    private void planOtherKind(long newFrom) {
        boolean onlyNew = newFrom >= 0;
        Range asked = QueryRules.range(query);
        // A window that is shorter than the pause between two answers must not hide an alert.
        boolean widened = onlyNew && (asked.getLast() != null || asked.getLastDuration() != null);
        SliceRange named = SliceRange.of(widened ? new Range() : asked, history);
        SliceRange range = onlyNew ? named.since(newFrom, history.span()) : named;
        if (range.length() == 0) {
            refusal = refusal(range.status(), String.valueOf(range.message()));
            return;
        }
        readFirstPages(SliceRuns.of(range.from(), range.to()));
        switch (query.getKind()) {
            case READINGS -> {
                ReadingsAnswerer planned = new ReadingsAnswerer(query, history, range);
                cost = planned.cost();
                end = planned.end();
                computation = (view, nodes, backend, _since) ->
                        new ReadingsAnswerer(query, view, range).answer(nodes, backend);
            }
            case ALERTS -> {
                cost = new AlertsAnswerer(query, history, range, onlyNew).cost();
                computation =
                        (view, _nodes, _backend, _since) -> new AlertsAnswerer(query, view, range, onlyNew).answer();
            }
            default -> {
                cost = QueryCost.ofTimeline(range);
                computation = (view, _nodes, _backend, _since) -> Timelines.answer(query, view, range);
            }
        }
    }

    private void planDecomposition(PeriodProgress progress, long mostMillis) {
        AskedSlices whole = AskedSlices.of(QueryRules.ranges(query), history);
        DecompositionPlan plan = new DecompositionPlan(query, history);
        if (whole.slices().isEmpty()) {
            refusal = refusal(whole.hull().status(), String.valueOf(whole.hull().message()));
            return;
        }
        AskedSlices other =
                query.getCompareTo() == null ? null : AskedSlices.of(List.of(query.getCompareTo()), history);
        if (other != null && other.slices().isEmpty()) {
            refusal = refusal(
                    other.hull().status(), "in compareTo, " + other.hull().message());
            return;
        }
        Periods periods = query.getEach() == null ? null : new Periods(query, history, whole);
        Periods.Period period = periods == null ? null : periods.from(progress.next());
        if (periods != null && period == null) {
            refusal = refusal(Status.EMPTY, "no period is left in the range that weekdays, hours and months keep");
            return;
        }
        AskedSlices own = period == null ? whole : whole.within(period, history.span());
        nextPeriod = period == null ? null : period.next();
        if (periods != null && progress.next() == null) {
            checkTime(plan.nanosOfPeriods(whole, periods.count(), other), mostMillis);
        }
        if (own.slices().isEmpty()) {
            refusal = own.emptyAnswer(query, history, String.valueOf(own.hull().message()));
            return;
        }
        boolean matched = period != null && plan.clusters() && plan.clusterMode() > 0;
        add(plan, own, true);
        if (other != null) {
            add(plan, other, false);
        }
        if (matched && progress.wholeClusters() == null) {
            add(plan, whole, false);
        }
        plan.allowFallBackWithin(1e6 * (double) mostMillis / (double) (periods == null ? 1 : periods.count()));
        cost = plan.cost();
        nodeKeys.addAll(plan.nodeKeys());
        entryKeys.addAll(plan.entryKeys());
        computation = (view, nodes, backend, since) -> {
            Answerer answerer = new Answerer(view, nodes, backend, plan);
            return (matched ? answerer.matching(whole, progress) : answerer).answer(own, other, since);
        };
    }

    private void add(DecompositionPlan plan, AskedSlices asked, boolean sent) {
        plan.add(asked, sent);
        readFirstPages(asked.slices());
    }

    private void readFirstPages(SliceRuns slices) {
        slices.runs().stream()
                .flatMapToLong(run -> LongStream.rangeClosed(
                        run.from() / SliceLog.PAGE_SLICES, (run.to() - 1) / SliceLog.PAGE_SLICES))
                .distinct()
                .limit(FIRST_PAGES)
                .forEach(page -> entryKeys.add(Keys.page(page)));
        entryKeys.add(Keys.page((slices.to() - 1) / SliceLog.PAGE_SLICES));
        end = Math.max(end, slices.to());
    }

    private void checkHeap(HeapBudget heap) {
        if (cost.bytes() > (double) heap.queries()) {
            throw new BadInput("ask for a shorter range"
                    + (query.getKind() == QueryKind.DECOMPOSE ? ", lower ranks or fewer findings" : "")
                    + ", or else this query needs " + heap.queryNeeds(cost.bytes()));
        }
    }

    private void checkTime(double nanos, long mostMillis) {
        if (nanos / 1e6 > (double) mostMillis) {
            throw new BadInput(
                    "this query is estimated to take %d s, and tucket.query.max-work allows %s; ask for a shorter range%s"
                            .formatted(
                                    (long) Math.ceil(nanos / 1e9),
                                    Durations.format(Duration.ofMillis(mostMillis)),
                                    query.getKind() == QueryKind.DECOMPOSE ? ", lower ranks or fewer clusters" : ""));
        }
    }

    /** For a query with {@code each}, the unit with which the period after this one starts; null if none follows. */
    public @Nullable Long nextPeriod() {
        return nextPeriod;
    }

    public QueryCost cost() {
        return cost;
    }

    /**
     * Makes the first reads. Call it on the task thread; what it returns computes the answer on any one thread.
     *
     * @param taskThread runs a read on the task thread, and returns when it is done
     */
    public Function<Backend, Answer> start(NodeStore nodes, NetworkStore store, Executor taskThread) {
        Answer refused = refusal;
        if (refused != null) {
            return _backend -> refused;
        }
        long started = System.nanoTime();
        QueryReads reads = new QueryReads(
                nodes,
                store,
                taskThread,
                nodeKeys,
                entryKeys.stream().distinct().toList(),
                end);
        HistoryView view = history.through(reads::entry);
        long readNanos = System.nanoTime() - started;
        return backend -> {
            long since = System.nanoTime() - readNanos;
            reads.finishFirstReads();
            return requireNonNull(computation).answer(view, view.padded(reads), backend, since);
        };
    }

    private Answer refusal(Status status, String message) {
        return Answers.refusal(query.getId(), network(), status, message);
    }

    private String network() {
        return history.spec().definition().getNetwork();
    }
}
