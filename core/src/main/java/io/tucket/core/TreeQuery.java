package io.tucket.core;

import io.tucket.core.internal.api.Choice;
import io.tucket.core.internal.api.ChosenRows;
import io.tucket.core.internal.api.SliceRuns;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Which cells of a {@link TuckerTree} to decompose, and how. Each method returns a changed copy.
 *
 * <pre>{@code
 * TreeQuery mornings = TreeQuery.range(0, 744).where(slice -> slice % 24 < 12).withRows(1, 3, 17, 42).centered();
 * }</pre>
 */
public final class TreeQuery {
    private final List<SliceRuns.Run> ranges = new ArrayList<>();
    private final Map<Integer, int[]> rows = new TreeMap<>();
    private @Nullable LongPredicate keeps;
    private boolean centered;
    private boolean exact;
    private int @Nullable [] ranks;
    private @Nullable Double tolerance;

    private TreeQuery() {}

    /** The slices {@code [from, to)}. */
    public static TreeQuery range(long from, long to) {
        return new TreeQuery().and(from, to);
    }

    /** Adds the slices {@code [from, to)}. A slice that is in several ranges counts once. */
    public TreeQuery and(long from, long to) {
        if (from > to) {
            throw new IllegalArgumentException("the range [%d, %d) is reversed".formatted(from, to));
        }
        TreeQuery changed = copy();
        changed.ranges.add(new SliceRuns.Run(from, to));
        return changed;
    }

    /** Keeps only the slices whose index passes this test, and every earlier one. */
    public TreeQuery where(LongPredicate test) {
        TreeQuery changed = copy();
        changed.keeps = keeps == null ? test : keeps.and(test);
        return changed;
    }

    /** Keeps only these rows of a mode other than time, which is mode 0. The factor has them in rising order. */
    public TreeQuery withRows(int mode, int... chosen) {
        TreeQuery changed = copy();
        changed.rows.put(mode, chosen.clone());
        return changed;
    }

    /** Decomposes the deviations from each cell's mean over the chosen slices. */
    public TreeQuery centered() {
        TreeQuery changed = copy();
        changed.centered = true;
        return changed;
    }

    /** Fits the slices themselves until the error settles. Ranks may then exceed the stored ones. */
    public TreeQuery exact() {
        TreeQuery changed = copy();
        changed.exact = true;
        return changed;
    }

    /** The ranks, time first, in place of the tree's default ranks or of a tolerance. */
    public TreeQuery withRanks(int... newRanks) {
        TreeQuery changed = copy();
        changed.ranks = newRanks.clone();
        changed.tolerance = null;
        return changed;
    }

    /** In place of ranks: small ranks that reach this relative error, or the stored ranks if none do. */
    public TreeQuery withTolerance(double newTolerance) {
        TreeQuery changed = copy();
        changed.ranks = null;
        changed.tolerance = newTolerance;
        return changed;
    }

    private TreeQuery copy() {
        TreeQuery copy = new TreeQuery();
        copy.ranges.addAll(ranges);
        copy.rows.putAll(rows);
        copy.keeps = keeps;
        copy.centered = centered;
        copy.exact = exact;
        copy.ranks = ranks;
        copy.tolerance = tolerance;
        return copy;
    }

    /** The choice in a tree that has so many slices of this shape. */
    Choice choice(int[] shape, long size) {
        SliceRuns slices = SliceRuns.union(ranges.stream());
        if (!slices.isEmpty() && (slices.from() < 0 || slices.to() > size)) {
            throw new IllegalArgumentException("the ranges must lie within [0, %d)".formatted(size));
        }
        ChosenRows chosen = ChosenRows.all(shape);
        for (Map.Entry<Integer, int[]> entry : rows.entrySet()) {
            if (entry.getKey() < 1 || entry.getKey() > shape.length) {
                throw new IllegalArgumentException(
                        "rows can be chosen in modes 1 to %d, not in %d".formatted(shape.length, entry.getKey()));
            }
            chosen = chosen.with(entry.getKey() - 1, entry.getValue());
        }
        return new Choice(keeps == null ? slices : slices.where(keeps), chosen, centered, exact);
    }

    int @Nullable [] ranks() {
        return ranks;
    }

    @Nullable
    Double tolerance() {
        return tolerance;
    }
}
