package io.tucket.engine.query;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.Mode;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Stats;
import io.tucket.avro.Status;
import io.tucket.core.Matrix;
import io.tucket.core.Tucker;
import io.tucket.core.internal.backend.Backend;
import io.tucket.core.internal.tree.RankSearch;
import io.tucket.core.internal.tree.SegmentTree;
import io.tucket.engine.network.History;
import io.tucket.engine.store.StoreException;
import io.tucket.wire.Answers;
import io.tucket.wire.Numbers;
import io.tucket.wire.QueryRules;
import io.tucket.wire.Text;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers a query from a network's history. */
public final class Answerer {
    /** The time factor of a longer range would crowd the heap. */
    public static final int MAX_RANGE_SLICES = 1 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(Answerer.class);

    private final History history;
    private final Backend backend;
    private final Query query;

    public Answerer(History history, Backend backend, Query query) {
        this.history = history;
        this.backend = backend;
        this.query = query;
    }

    /** Whether waiting for more data is pointless. */
    public boolean isReady() {
        try {
            return Selection.of(QueryRules.range(query), history).complete()
                    && (query.getCompareTo() == null
                            || Selection.of(query.getCompareTo(), history).complete());
        } catch (IllegalArgumentException e) {
            return true;
        }
    }

    /** Any fault but one of the store becomes the answer's status. */
    public Answer answer() {
        try {
            return compute();
        } catch (StoreException e) {
            throw e;
        } catch (IllegalArgumentException e) {
            return refusal(Status.INVALID, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.warn("Query {} failed", Text.quote(query.getId()), e);
            return refusal(Status.FAILED, e.toString());
        }
    }

    private Answer compute() {
        long started = System.nanoTime();
        Selection range = Selection.of(QueryRules.range(query), history);
        if (query.getRanks() != null) {
            history.spec().layout().answerRanks(Numbers.ints(query.getRanks()), Long.MAX_VALUE);
        }
        if (range.length() == 0) {
            return refusal(range.status(), String.valueOf(range.message()));
        }
        Answer answer = Answers.of(query.getId(), network(), range.status());
        answer.setMessage(range.message());
        answer.setFromIndex(range.from());
        answer.setToIndex(range.to());
        answer.setFrom(history.startText(range.from()));
        answer.setTo(history.endText(range.to()));
        if (query.getKind() == QueryKind.TIMELINE) {
            answer.setTimeline(Timelines.of(history, range, query.getPoints()));
            return answer;
        }
        SegmentTree.Result result = decompose(range, query.getRanks(), query.getTolerance());
        describe(answer, result, range);
        Findings findings = new Findings(history, range, result.tucker(), answer);
        findings.add(query);
        if (query.getCompareTo() != null) {
            Selection other = Selection.of(query.getCompareTo(), history);
            if (other.length() == 0) {
                return refusal(other.status(), "in compareTo, " + other.message());
            }
            findings.compare(
                    other,
                    decompose(other, query.getTolerance() != null ? answer.getRanks() : query.getRanks(), null),
                    query.getClusters());
        }
        answer.setStats(new Stats(backend.lastUsed(), result.hits(), (System.nanoTime() - started) / 1_000));
        return answer;
    }

    private SegmentTree.Result decompose(Selection range, @Nullable List<Integer> ranks, @Nullable Double tolerance) {
        if (range.length() > MAX_RANGE_SLICES) {
            throw new IllegalArgumentException(
                    "a range may hold " + MAX_RANGE_SLICES + " slices, not " + range.length());
        }
        if (tolerance != null) {
            return RankSearch.within(history.tree(), history.span(), range.from(), range.to(), tolerance);
        }
        int[] asked =
                Numbers.ints(ranks != null ? ranks : history.spec().definition().getRanks());
        return history.tree().query(history.span(), range.from(), range.to(), asked);
    }

    private void describe(Answer answer, SegmentTree.Result result, Selection range) {
        Tucker tucker = result.tucker();
        answer.setRanks(Numbers.list(tucker.ranks()));
        answer.setRelativeError(tucker.relativeError());
        answer.setObservedShare(history.log().observedShare(range.from(), range.to()));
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

    private Factor factor(Tucker tucker, int mode, Selection range) {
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

    private Answer refusal(Status status, String message) {
        return Answers.refusal(query.getId(), network(), status, message);
    }

    private String network() {
        return history.spec().definition().getNetwork();
    }
}
