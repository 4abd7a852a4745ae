package io.tucket.engine.query;

import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.engine.history.HistoryView;
import java.util.Optional;

/** Says what a fit did in place of reading slices that it needed. */
final class FitWarnings {
    private FitWarnings() {}

    static Optional<String> of(HistoryView history, Choice choice, RangeFit.Source source) {
        String result =
                choice.exact() ? "the fit is not exact" : "the fit may miss what is particular to the chosen cells";
        if (source.unfit()) {
            return Optional.of(
                    "the tree's nodes hold little of the chosen rows, and reading the slices would exceed the"
                            + " limits on a query; so the answer was cut from the nodes, and a shorter range gives a better one");
        }
        long aged = choice.slices().within(0, history.span().firstWhole()).count();
        if (source.rebuilt() > 0 && aged > 0) {
            return Optional.of(
                    "retention has dropped %d of the %d chosen slices, so they were rebuilt from the tree's nodes, and %s"
                            .formatted(aged, choice.slices().count(), result));
        }
        if (source.rebuilt() > 0) {
            return Optional.of(
                    "this network's slices are so wide that each is kept as a decomposition, so they were rebuilt from those, and "
                            + result + "; a network with exactSlices keeps them as they come");
        }
        if (source.approximateEnds() && choice.slices().runs().size() > 1) {
            return Optional.of(
                    "retention has dropped %d of the %d chosen slices, so parts of the tree's nodes stand in for them"
                            .formatted(aged, choice.slices().count()));
        }
        return Optional.empty();
    }
}
