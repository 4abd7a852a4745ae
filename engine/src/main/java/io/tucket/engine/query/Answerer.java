package io.tucket.engine.query;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.Query;
import io.tucket.avro.SliceRun;
import io.tucket.avro.Stats;
import io.tucket.avro.Status;
import io.tucket.core.Matrix;
import io.tucket.core.Tucker;
import io.tucket.core.analysis.Clustering;
import io.tucket.core.analysis.Clusters;
import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.ChosenRows;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Computes the answer of a decompose query that has been planned. It touches no state, so any one thread may run it. */
final class Answerer {
    private static final String NOTHING_KEPT = "weekdays, hours and months keep none of the %d slices";

    private final HistoryView history;
    private final NodeStore nodes;
    private final SegmentTree tree;
    private final Backend backend;
    private final DecompositionPlan plan;
    private final Query query;
    /** The clusters whose numbers those of the answer are matched to, if any. */
    private Supplier<int @Nullable []> reference = () -> null;

    Answerer(HistoryView history, NodeStore nodes, Backend backend, DecompositionPlan plan) {
        this.history = history;
        this.nodes = nodes;
        this.backend = backend;
        this.plan = plan;
        query = plan.query();
        tree = backend.tree(history.spec().layout(), nodes);
    }

    /** Numbers the clusters like those of the whole range, so that a number means the same in every period. */
    Answerer matching(AskedSlices whole, PeriodProgress progress) {
        reference = () -> {
            if (progress.wholeClusters() == null) {
                RangeSteps steps = new RangeSteps(history, whole, plan.filter());
                progress.keepWholeClusters(
                        clusters(decompose(steps, plan.ranks())).clusters());
            }
            return progress.wholeClusters();
        };
        return this;
    }

    /** Computes the answer for the query's own slices, and compares it with the {@code other} ones, if any. */
    Answer answer(AskedSlices own, @Nullable AskedSlices other, long startedNanos) {
        RangeSteps steps = new RangeSteps(history, own, plan.filter());
        if (steps.slices().isEmpty()) {
            return own.emptyAnswer(
                    query, history, NOTHING_KEPT.formatted(own.slices().count()));
        }
        RangeSteps otherSteps = other == null ? null : new RangeSteps(history, other, plan.filter());
        if (otherSteps != null && otherSteps.slices().isEmpty()) {
            return own.emptyAnswer(
                    query,
                    history,
                    "in compareTo, "
                            + NOTHING_KEPT.formatted(otherSteps.asked().slices().count()));
        }
        RangeDecomposition range = decompose(steps, plan.ranks());
        Answer answer = steps.hull().startAnswer(query, history);
        describe(answer, range);
        List<String> warnings = range.warnings();
        addFindings(answer, range, warnings);
        if (otherSteps != null) {
            compare(answer, range, otherSteps, warnings);
        }
        answer.setWarnings(warnings);
        answer.setStats(
                new Stats(backend.lastUsed(), range.source().hits(), (System.nanoTime() - startedNanos) / 1_000));
        return answer;
    }

    private RangeDecomposition decompose(RangeSteps steps, int @Nullable [] ranks) {
        return new RangeDecomposition(plan, history, tree, steps, ranks);
    }

    private Clustering clusters(RangeDecomposition range) {
        return range.clusters(plan.clusterMode(), query.getClusters());
    }

    private void addFindings(Answer answer, RangeDecomposition range, List<String> warnings) {
        if (plan.clusters()) {
            Clustering found = clusters(range);
            int[] numbering = reference.get();
            int[] clusters = found.clusters();
            if (numbering != null) {
                // The network may have gained rows since the first period.
                int[] padded = new int[clusters.length];
                Arrays.setAll(padded, row -> row < numbering.length ? numbering[row] : -1);
                clusters = Clusters.match(padded, clusters);
            }
            Factor factor = answer.getFactors().get(plan.clusterMode());
            factor.setClusters(Numbers.list(clusters));
            factor.setFirmness(Numbers.list(found.firmness()));
            if (query.getAutoClusters() && found.count() == 1 && clusters.length > 1) {
                warnings.add(
                        "the rows of " + Text.quote(factor.getMode())
                                + " form no clearer groups than chance would; to divide them anyway, give a number of clusters");
            }
        }
        if (query.getScores()) {
            Scores.add(answer, history, tree, nodes, range, query.getTimeFactor());
        }
        if (query.getReconstruct() != null) {
            answer.setReconstruction(Reconstructions.of(history.spec(), range, query.getReconstruct()));
        }
        if (query.getCp() != null) {
            answer.setCp(CpModels.of(range.fuller(), query.getCp(), query.getTimeFactor()));
            CpModels.warning(answer.getCp()).ifPresent(warnings::add);
        }
    }

    private void compare(Answer answer, RangeDecomposition own, RangeSteps steps, List<String> warnings) {
        RangeDecomposition other =
                decompose(steps, requireNonNullElse(plan.ranks(), own.tucker().ranks()));
        Comparisons.BothClusters both = null;
        // Two ranges have different slices, so clusters of time cannot be compared.
        if (plan.clusters() && plan.clusterMode() > 0) {
            int[] clusters =
                    Numbers.ints(answer.getFactors().get(plan.clusterMode()).getClusters());
            Clustering found = clusters(other);
            both = new Comparisons.BothClusters(
                    plan.clusterMode(), clusters, Clusters.match(clusters, found.clusters()), found.firmness());
        }
        answer.setComparison(Comparisons.of(history, own, other, both));
        answer.setApproximateEnds(answer.getApproximateEnds() || other.source().approximateEnds());
        other.warnings().forEach(warning -> warnings.add("in compareTo, " + warning));
        if (steps.hull().status() == Status.PARTIAL) {
            answer.setStatus(Status.PARTIAL);
            remark(answer, "in compareTo, " + steps.hull().message());
        }
    }

    private static void remark(Answer answer, String remark) {
        answer.setMessage(answer.getMessage() == null ? remark : answer.getMessage() + "; " + remark);
    }

    private void describe(Answer answer, RangeDecomposition range) {
        Tucker tucker = range.tucker();
        ChosenRows rows = range.choice().rows();
        answer.setCoverage(range.steps().coverage());
        answer.setObservedShare(range.observed().share());
        answer.setRanks(Numbers.list(tucker.ranks()));
        answer.setRelativeError(tucker.relativeError());
        answer.setCore(Numbers.array(tucker.ranks(), tucker.core().values()));
        answer.setFactors(IntStream.range(0, tucker.modes())
                .mapToObj(mode -> factor(range, mode))
                .toList());
        answer.setScaling(
                rows.isWhole()
                        ? history.spec().scaling().toRecord()
                        : history.spec().scaling().toRecord(rows.rows()));
        answer.setTransform(history.spec().definition().getTransform());
        answer.setApproximateEnds(range.source().approximateEnds());
        List<SliceRuns.Run> runs = range.steps().slices().runs();
        if (runs.size() > 1) {
            answer.setRuns(
                    runs.stream().map(run -> new SliceRun(run.from(), run.to())).toList());
        }
        if (query.getCenter()) {
            double[] means = range.source().means().clone();
            history.spec().scaling().undo(means, rows.cells());
            answer.setMeans(Numbers.array(rows.shape(), means));
        }
        if (query.getExact()) {
            answer.setExact(range.source().rebuilt() == 0);
        }
        if (query.getTolerance() != null) {
            answer.setToleranceMet(tucker.relativeError() <= query.getTolerance());
            if (!answer.getToleranceMet()) {
                remark(answer, "the stored ranks cannot reach the tolerance; this is the best that they give");
            }
        }
    }

    private Factor factor(RangeDecomposition range, int mode) {
        Matrix matrix = range.tucker().factor(mode);
        boolean leftOut = mode == 0 && !query.getTimeFactor();
        Factor factor = new Factor();
        if (mode == 0) {
            factor.setMode("time");
            factor.setLabels(
                    leftOut ? List.of() : history.labels(range.steps().slices().indices()));
        } else {
            factor.setMode(history.spec().definition().getModes().get(mode - 1).getName());
            factor.setLabels(range.selection().factorLabels(mode - 1));
        }
        factor.setShape(List.of(leftOut ? 0 : matrix.rows(), matrix.columns()));
        factor.setValues(Numbers.toBytes(leftOut ? new float[0] : matrix.values()));
        factor.setStrengths(Numbers.list(range.tucker().strengths(mode)));
        return factor;
    }
}
