package io.tucket.core;

import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.RangeFit;

/** The answer to a {@link TreeQuery}. The chosen cells are about the means plus the decomposition. */
public final class TreeAnswer {
    private final Tucker tucker;
    private final Choice choice;
    private final RangeFit.Source source;

    TreeAnswer(Tucker tucker, Choice choice, RangeFit.Source source) {
        this.tucker = tucker;
        this.choice = choice;
        this.source = source;
    }

    public Tucker tucker() {
        return tucker;
    }

    /** The index of the slice behind each row of the time factor. */
    public long[] slices() {
        return choice.slices().indices().toArray();
    }

    /** What was taken off each chosen cell: its mean if the query is centred, and otherwise 0. */
    public Tensor means() {
        return new Tensor(
                choice.rows().shape(),
                choice.centered() ? source.means() : new double[choice.rows().count()]);
    }

    /** Whether an exact fit was asked for, and the tree had kept the slices as they came. */
    public boolean isExact() {
        return choice.exact() && source.rebuilt() == 0;
    }
}
