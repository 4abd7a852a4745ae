package io.tucket.engine.query;

import io.tucket.core.Tucker;
import io.tucket.core.analysis.Clusters;
import io.tucket.core.internal.api.SegmentTree;
import io.tucket.engine.history.HistoryView;
import java.util.BitSet;

/** Clusters the rows that have data in a range. */
final class RangeClusters {
    private RangeClusters() {}

    /**
     * The filled values of a row with no data may have taken components of {@code tucker} from the other rows. So if
     * there is such a row, the range is stitched again at the stored ranks.
     */
    static int[] of(
            HistoryView history, SegmentTree tree, SliceRange range, ObservedRows observed, Tucker tucker, int count) {
        BitSet leftOut = observed.withoutData(0);
        if (leftOut.isEmpty()) {
            return Clusters.of(tucker, count);
        }
        int[] stored = history.spec().layout().storedRanks();
        Tucker fuller = tree.fit(history.span(), range.from(), range.to()).at(stored);
        return Clusters.of(fuller, count, leftOut, tucker.ranks());
    }
}
