package io.tucket.engine.query;

import org.jspecify.annotations.Nullable;

/** How far a query with {@code each} has come. The plans of its periods share one of these. */
public final class PeriodProgress {
    private @Nullable Long next;
    /** A query thread sets it. It is not stored, because it can be computed again. */
    private volatile int @Nullable [] wholeClusters;

    /** The unit with which the next period starts; null before the first answer. */
    public @Nullable Long next() {
        return next;
    }

    public void goOnAt(long unit) {
        next = unit;
    }

    /** The clusters of the whole range, to which those of each period are matched; null until they are known. */
    int @Nullable [] wholeClusters() {
        return wholeClusters;
    }

    void keepWholeClusters(int[] clusters) {
        wholeClusters = clusters;
    }
}
