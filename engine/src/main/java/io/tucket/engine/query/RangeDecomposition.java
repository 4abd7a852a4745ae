package io.tucket.engine.query;

import io.tucket.core.Tucker;
import io.tucket.core.analysis.Clustering;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.engine.history.HistoryView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The decomposition of the cells that a query chooses in some slices, with what findings need to know of them. */
final class RangeDecomposition {
    private final HistoryView history;
    private final RangeSteps steps;
    private final ObservedRows observed;
    private final Selection selection;
    private final Choice choice;
    private final RangeFit fit;
    private final Tucker tucker;
    private @Nullable Tucker fuller;

    /** {@code ranks} is null to search for those that reach the query's tolerance. */
    RangeDecomposition(
            DecompositionPlan plan, HistoryView history, SegmentTree tree, RangeSteps steps, int @Nullable [] ranks) {
        this.history = history;
        this.steps = steps;
        selection = plan.selection();
        choice = plan.choice(steps.slices());
        fit = tree.fit(history.span(), choice, plan.mayFallBack());
        tucker = ranks != null ? fit.at(ranks) : fit.within(plan.query().getTolerance());
        observed = ObservedRows.of(history, steps.slices(), choice.rows());
    }

    Tucker tucker() {
        return tucker;
    }

    RangeSteps steps() {
        return steps;
    }

    ObservedRows observed() {
        return observed;
    }

    Selection selection() {
        return selection;
    }

    Choice choice() {
        return choice;
    }

    RangeFit.Source source() {
        return fit.source();
    }

    /** The same cells at the stored ranks, or at the answer's where those are higher. */
    Tucker fuller() {
        if (fuller == null) {
            fuller = fit.at(history.spec().layout().fullerRanks(tucker.ranks()));
        }
        return fuller;
    }

    /** A new set of the rows of a factor that have no observed cell. Time is mode 0. */
    BitSet withoutData(int mode) {
        if (mode == 0) {
            return observed.blankSlices();
        }
        BitSet inNetwork = observed.withoutData(mode - 1);
        if (inNetwork.isEmpty() || choice.rows().isWhole(mode - 1)) {
            return inNetwork;
        }
        int[] rows = choice.rows().rows(mode - 1);
        BitSet inFactor = new BitSet();
        inNetwork.stream().forEach(row -> inFactor.set(Arrays.binarySearch(rows, row)));
        return inFactor;
    }

    /**
     * Clusters the rows that have data. The filled values of the others may have taken components from them, so the
     * fuller decomposition is used if there are any.
     *
     * @param count null to pick it
     */
    Clustering clusters(int mode, @Nullable Integer count) {
        BitSet leftOut = withoutData(mode);
        if (count == null) {
            return leftOut.isEmpty()
                    ? Clustering.auto(tucker, mode)
                    : Clustering.auto(fuller(), mode, leftOut, tucker.ranks());
        }
        // How many slices a period or a young network has is not the asker's choice.
        int capped = Math.min(count, tucker.factor(mode).rows());
        return leftOut.isEmpty()
                ? Clustering.of(tucker, mode, capped)
                : Clustering.of(fuller(), mode, capped, leftOut, tucker.ranks());
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>(RangeWarnings.of(history, steps, observed));
        FitWarnings.of(history, choice, fit.source()).ifPresent(warnings::add);
        return warnings;
    }
}
