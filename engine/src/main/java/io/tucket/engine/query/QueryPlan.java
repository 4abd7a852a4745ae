package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.avro.Status;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.engine.history.GapTotals;
import io.tucket.engine.history.HistoryView;
import io.tucket.engine.history.Revised;
import io.tucket.engine.history.SliceLog;
import io.tucket.engine.isolation.Faults;
import io.tucket.engine.isolation.HeapBudget;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.Answers;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Numbers;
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
    /** The time factor of a longer range would take too much heap. */
    private static final int MAX_RANGE_SLICES = 1 << 20;

    /** How many of a range's pages of the slice log are read at the start, besides its last page. */
    private static final int FIRST_PAGES = 8;

    /** The work that is left for a query thread. */
    private interface Computation {
        Answer answer(HistoryView view, NodeStore nodes, Backend backend, long startedNanos);
    }

    private final Query query;
    private final HistoryView history;
    private final List<SliceRange> ranges = new ArrayList<>();
    private final List<Long> nodeKeys = new ArrayList<>();
    private final List<Long> entryKeys = new ArrayList<>();
    /** No slice from this one on is read. */
    private long end;

    private Computation computation = this::decompose;
    private QueryCost cost = QueryCost.NOTHING;
    private @Nullable Answer refusal;

    /**
     * Plans a query. A fault in planning is not thrown, but becomes the answer.
     *
     * @param answeredTo for a standing query that has answered before, the end of the history then; otherwise -1
     * @param mostMillis the longest that the query may be estimated to take
     */
    public QueryPlan(Query query, HistoryView history, long answeredTo, HeapBudget heap, long mostMillis) {
        this.query = query;
        this.history = history;
        try {
            boolean onlyNew = query.getKind() == QueryKind.ALERTS && answeredTo >= 0;
            refusal = selectRanges(onlyNew ? answeredTo : -1);
            if (refusal == null) {
                estimate(onlyNew);
                checkCost(heap, mostMillis);
            }
        } catch (Throwable fault) {
            refusal = failure(query.getId(), network(), fault);
        }
        cost = refusal == null ? cost : QueryCost.NOTHING;
    }

    /** Whether the query need not wait, because its ranges are complete or it is invalid. */
    public static boolean isReady(Query query, HistoryView history) {
        try {
            return SliceRange.of(QueryRules.range(query), history).complete()
                    && (query.getCompareTo() == null
                            || SliceRange.of(query.getCompareTo(), history).complete());
        } catch (RuntimeException e) {
            // The plan meets the same fault, and answers with it.
            return true;
        }
    }

    /** Whether a revision may have changed the answer to this query. */
    public static boolean isChangedBy(Query query, HistoryView history, Revised revised) {
        try {
            return Stream.concat(Stream.of(QueryRules.range(query)), Stream.ofNullable(query.getCompareTo()))
                    .map(range -> SliceRange.of(range, history))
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

    /** Finds the query's ranges. Returns a refusal if one of them has no slices, and otherwise null. */
    private @Nullable Answer selectRanges(long newFrom) {
        TreeSpan span = history.span();
        if (span.end() > 0 && span.end() <= span.first()) {
            return refusal(
                    Status.EXPIRED, "the query fell behind, and retention has dropped the slices of this answer");
        }
        SliceRange range = SliceRange.of(QueryRules.range(query), history);
        if (newFrom >= 0) {
            // A window that is shorter than the pause between two answers must not hide an alert.
            range = (query.getLast() == null ? range : SliceRange.of(new Range(), history)).since(newFrom, span);
        }
        if (query.getRanks() != null) {
            history.spec().answerRanks(Numbers.ints(query.getRanks()));
        }
        if (range.length() == 0) {
            return refusal(range.status(), String.valueOf(range.message()));
        }
        ranges.add(range);
        if (query.getCompareTo() != null && query.getKind() == QueryKind.DECOMPOSE) {
            SliceRange other = SliceRange.of(query.getCompareTo(), history);
            if (other.length() == 0) {
                return refusal(other.status(), "in compareTo, " + other.message());
            }
            ranges.add(other);
        }
        return null;
    }

    private void estimate(boolean onlyNew) {
        for (SliceRange range : ranges) {
            long last = (range.to() - 1) / SliceLog.PAGE_SLICES;
            LongStream.range(range.from() / SliceLog.PAGE_SLICES, last)
                    .limit(FIRST_PAGES)
                    .forEach(page -> entryKeys.add(Keys.page(page)));
            entryKeys.add(Keys.page(last));
        }
        SliceRange range = ranges.get(0);
        end = ranges.stream().mapToLong(SliceRange::to).max().orElseThrow();
        switch (query.getKind()) {
            case TIMELINE -> cost = QueryCost.ofTimeline(range);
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
            default -> estimateDecomposition();
        }
    }

    private Answer decompose(HistoryView view, NodeStore nodes, Backend backend, long startedNanos) {
        return new Answerer(view, nodes, backend, query).answer(ranges, startedNanos);
    }

    private void estimateDecomposition() {
        TreeLayout layout = history.spec().layout();
        int[] ranks = history.spec()
                .answerRanks(
                        query.getTolerance() != null
                                ? layout.storedRanks()
                                : query.getRanks() != null
                                        ? Numbers.ints(query.getRanks())
                                        : history.snapshot().ranks());
        for (SliceRange range : ranges) {
            if (range.length() > MAX_RANGE_SLICES) {
                throw new BadInput("a range may hold " + MAX_RANGE_SLICES + " slices, not " + range.length());
            }
            TreeLayout.FitCost stitch =
                    layout.fitCost(history.span(), Choice.range(layout, range.from(), range.to()), ranks);
            stitch.pieces().forEach(piece -> nodeKeys.add(Keys.node(piece)));
            cost = cost.plus(QueryCost.ofDecomposition(query, layout, ranks, stitch));
            if (history.counts().hasGaps()) {
                GapTotals gaps = history.gapTotals(range.from(), range.to());
                entryKeys.addAll(gaps.firstKeys());
                cost = cost.plus(QueryCost.ofMasks(gaps.masks(), layout));
            }
        }
        cost = cost.plus(
                QueryCost.ofAnswer(query, history.spec(), ranks, ranges.get(0).length()));
    }

    private void checkCost(HeapBudget heap, long mostMillis) {
        boolean decomposes = query.getKind() == QueryKind.DECOMPOSE;
        if (cost.bytes() > (double) heap.queries()) {
            throw new BadInput("ask for a shorter range" + (decomposes ? ", lower ranks or fewer findings" : "")
                    + ", or else this query needs " + heap.queryNeeds(cost.bytes()));
        }
        if (cost.nanos() / 1e6 > (double) mostMillis) {
            throw new BadInput(
                    "this query is estimated to take %d s, and tucket.query.max-work allows %s; ask for a shorter range%s"
                            .formatted(
                                    (long) Math.ceil(cost.nanos() / 1e9),
                                    Durations.format(Duration.ofMillis(mostMillis)),
                                    decomposes ? ", lower ranks or fewer clusters" : ""));
        }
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
        QueryReads reads = new QueryReads(nodes, store, taskThread, nodeKeys, entryKeys, end);
        HistoryView view = history.through(reads::entry);
        long readNanos = System.nanoTime() - started;
        return backend -> {
            long since = System.nanoTime() - readNanos;
            reads.finishFirstReads();
            return computation.answer(view, view.padded(reads), backend, since);
        };
    }

    private Answer refusal(Status status, String message) {
        return Answers.refusal(query.getId(), network(), status, message);
    }

    private String network() {
        return history.spec().definition().getNetwork();
    }
}
