package io.tucket.core.internal.api;

/**
 * The cells that a query decomposes, and how.
 *
 * @param centered whether each cell's mean over the slices is taken off first
 * @param exact whether the fit is finished on the slices themselves
 */
public record Choice(SliceRuns slices, ChosenRows rows, boolean centered, boolean exact) {
    /** All cells of the slices {@code [from, to)}. */
    public static Choice range(TreeLayout layout, long from, long to) {
        return new Choice(SliceRuns.of(from, to), ChosenRows.all(layout.shape()), false, false);
    }

    /** Whether it is one unbroken range of whole slices, as they are. */
    public boolean isPlain() {
        return slices.runs().size() == 1 && rows.isWhole() && !centered && !exact;
    }
}
