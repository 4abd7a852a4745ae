package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Comparison;
import io.tucket.avro.Factor;
import io.tucket.avro.Mode;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.avro.Stats;
import io.tucket.avro.Status;
import io.tucket.core.Matrix;
import io.tucket.core.Tucker;
import io.tucket.core.analysis.Clusters;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.QueryRules;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Computes the answer of a query that has been planned. It touches no state, so any one thread may run it. */
final class Answerer {
    private final HistoryView history;
    private final SegmentTree tree;
    private final Backend backend;
    private final Query query;

    Answerer(HistoryView history, NodeStore nodes, Backend backend, Query query) {
        this.history = history;
        this.backend = backend;
        this.query = query;
        tree = backend.tree(history.spec().layout(), nodes);
    }

    /**
     * Computes the answer. {@code ranges} holds the query's range and then its compareTo range, if any. Neither is
     * empty.
     */
    Answer answer(List<SliceRange> ranges, long startedNanos) {
        SliceRange range = ranges.get(0);
        Answer answer = range.startAnswer(query, history);
        RangeSteps steps = RangeSteps.of(history, QueryRules.range(query), range);
        answer.setCoverage(steps.coverage());
        if (query.getKind() == QueryKind.TIMELINE) {
            answer.setTimeline(Timelines.of(history, range, query.getPoints()));
            return answer;
        }
        Result result = decompose(range, query.getRanks(), query.getTolerance());
        describe(answer, result, range);
        ObservedRows observed = ObservedRows.of(history, range);
        answer.setObservedShare(observed.share());
        answer.setWarnings(RangeWarnings.of(history, steps, observed));
        new Findings(history, tree, range, observed, result.tucker(), answer).add(query);
        if (query.getCompareTo() != null) {
            compare(answer, new Comparisons.Side(result.tucker(), observed), query.getCompareTo(), ranges.get(1));
        }
        answer.setStats(new Stats(backend.lastUsed(), result.hits(), (System.nanoTime() - startedNanos) / 1_000));
        return answer;
    }

    private void compare(Answer answer, Comparisons.Side own, Range asked, SliceRange range) {
        Result result = decompose(range, query.getTolerance() != null ? answer.getRanks() : query.getRanks(), null);
        ObservedRows observed = ObservedRows.of(history, range);
        Comparisons.Side other = new Comparisons.Side(result.tucker(), observed);
        Comparison comparison = Comparisons.of(history, own, other, range);
        if (query.getClusters() != null) {
            int[] clusters = RangeClusters.of(history, tree, range, observed, result.tucker(), query.getClusters());
            comparison.setClusters(Numbers.list(
                    Clusters.match(Numbers.ints(answer.getFactors().get(1).getClusters()), clusters)));
        }
        answer.setComparison(comparison);
        answer.setApproximateEnds(answer.getApproximateEnds() || result.approximateEnds());
        answer.setWarnings(Stream.concat(
                        answer.getWarnings().stream(),
                        RangeWarnings.of(history, RangeSteps.of(history, asked, range), observed).stream()
                                .map(warning -> "in compareTo, " + warning))
                .toList());
        if (range.status() == Status.PARTIAL) {
            answer.setStatus(Status.PARTIAL);
            Findings.remark(answer, "in compareTo, " + range.message());
        }
    }

    private Result decompose(SliceRange range, @Nullable List<Integer> ranks, @Nullable Double tolerance) {
        RangeFit fit = tree.fit(history.span(), range.from(), range.to());
        int[] asked = ranks != null ? Numbers.ints(ranks) : history.snapshot().ranks();
        return new Result(
                tolerance != null ? fit.within(tolerance) : fit.at(asked),
                fit.source().hits(),
                fit.source().approximateEnds());
    }

    private record Result(Tucker tucker, int hits, boolean approximateEnds) {}

    private void describe(Answer answer, Result result, SliceRange range) {
        Tucker tucker = result.tucker();
        answer.setRanks(Numbers.list(tucker.ranks()));
        answer.setRelativeError(tucker.relativeError());
        answer.setCore(Numbers.array(tucker.ranks(), tucker.core().values()));
        answer.setFactors(IntStream.range(0, tucker.modes())
                .mapToObj(mode -> factor(tucker, mode, range))
                .toList());
        answer.setScaling(history.spec().scaling().toRecord());
        answer.setApproximateEnds(result.approximateEnds());
        if (query.getTolerance() != null) {
            answer.setToleranceMet(tucker.relativeError() <= query.getTolerance());
            if (!answer.getToleranceMet()) {
                Findings.remark(answer, "the stored ranks cannot reach the tolerance; this is the best that they give");
            }
        }
    }

    private Factor factor(Tucker tucker, int mode, SliceRange range) {
        Matrix matrix = tucker.factor(mode);
        boolean leftOut = mode == 0 && !query.getTimeFactor();
        Factor factor = new Factor();
        if (mode == 0) {
            factor.setMode("time");
            factor.setLabels(leftOut ? List.of() : history.labels(LongStream.range(range.from(), range.to())));
        } else {
            Mode defined = history.spec().definition().getModes().get(mode - 1);
            factor.setMode(defined.getName());
            factor.setLabels(defined.getLabels());
        }
        factor.setShape(List.of(leftOut ? 0 : matrix.rows(), matrix.columns()));
        factor.setValues(Numbers.toBytes(leftOut ? new float[0] : matrix.values()));
        factor.setStrengths(Numbers.list(tucker.strengths(mode)));
        return factor;
    }
}
