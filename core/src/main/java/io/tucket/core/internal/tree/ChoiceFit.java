package io.tucket.core.internal.tree;

import static java.util.Objects.requireNonNull;

import io.tucket.core.Matrix;
import io.tucket.core.Tensor;
import io.tucket.core.Tucker;
import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.api.TreeSpan;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.linalg.HostTensor;
import io.tucket.core.internal.stitch.CanonicalTucker;
import io.tucket.core.internal.stitch.SliceFit;
import io.tucket.core.internal.stitch.Stitch;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decomposes a choice by stitching its pieces where they suit it, and otherwise by a fit to its slices. */
final class ChoiceFit implements RangeFit {
    /** More numbers than this are read again in each pass, instead of being held. */
    static final int MOST_HELD_FLOATS = 1 << 24;

    private final TreeLayout layout;
    private final Dispatcher backend;
    private final Choice choice;
    private final Source source;
    /** One of these two is null. */
    private final @Nullable Stitch stitch;

    private final @Nullable ChosenSlices slices;

    ChoiceFit(
            TreeLayout layout, NodeStore store, Dispatcher backend, TreeSpan span, Choice choice, boolean mayFallBack) {
        this.layout = layout;
        this.backend = backend;
        this.choice = choice;
        SliceRuns runs = choice.slices();
        ChosenPieces pieces =
                ChosenPieces.maySuit(layout, choice) ? new ChosenPieces(layout, store, backend, span, choice) : null;
        if (pieces != null && (pieces.suit() || !mayFallBack)) {
            stitch = pieces.stitch();
            slices = null;
            source = new Source(pieces.hits(), pieces.cutsAgedBlock(), 0, new double[0], !pieces.suit());
            return;
        }
        // A plan that expected a stitch has set no heap aside for the slices.
        boolean held = pieces == null && runs.count() * choice.rows().count() <= MOST_HELD_FLOATS;
        stitch = null;
        slices = new ChosenSlices(layout, store, backend, span, choice, held);
        long aged = runs.within(0, span.firstWhole()).count();
        source = new Source(
                (int) runs.count(), aged > 0, layout.compressed() ? runs.count() : aged, slices.means(), false);
    }

    @Override
    public Tucker at(int[] ranks) {
        int[] capped = layout.inStoredOrder(layout.answerRanks(ranks, choice));
        if (stitch != null) {
            return inNetworkOrder(stitch.answer(backend, capped), stitch.energy());
        }
        SliceFit fit = new SliceFit(requireNonNull(slices), backend, capped);
        return inNetworkOrder(fit.run(choice.exact()), fit.energy() + slices.lost());
    }

    private Tucker inNetworkOrder(CanonicalTucker answer, double energy) {
        int last = answer.factors().length - 1;
        List<Matrix> factors = new ArrayList<>();
        for (int mode = 0; mode <= last; mode++) {
            int rank = answer.core().shape()[mode];
            factors.add(new Matrix(answer.factors()[mode].length / rank, rank, answer.factors()[mode]));
        }
        factors.add(layout.lead(), factors.remove(last));
        HostTensor core = answer.core().move(last, layout.lead());
        return new Tucker(new Tensor(core.shape(), core.values()), factors, energy);
    }

    @Override
    public Tucker within(double tolerance) {
        return RankSearch.within(this, layout.storedRanks(), tolerance);
    }

    @Override
    public Source source() {
        return source;
    }
}
