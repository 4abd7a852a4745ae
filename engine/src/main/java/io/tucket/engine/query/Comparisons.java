package io.tucket.engine.query;

import io.tucket.avro.Comparison;
import io.tucket.avro.ModeComparison;
import io.tucket.core.Tucker;
import io.tucket.core.analysis.Change;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Compares the decompositions of two ranges. A row is compared only if it has data in both. */
final class Comparisons {
    private static final int MOVED_MOST = 10;

    private Comparisons() {}

    /** One of the two ranges. */
    record Side(Tucker tucker, ObservedRows observed) {}

    /** The comparison without its clusters. */
    static Comparison of(HistoryView history, Side own, Side other, SliceRange otherRange) {
        List<ModeComparison> changes = new ArrayList<>();
        for (int mode = 1; mode < own.tucker().modes(); mode++) {
            BitSet leftOut = own.observed().withoutData(mode - 1);
            leftOut.or(other.observed().withoutData(mode - 1));
            double[] movement = Change.movement(own.tucker(), other.tucker(), mode, leftOut);
            List<Integer> movedMost = IntStream.range(0, movement.length)
                    .filter(row -> !leftOut.get(row))
                    .boxed()
                    .sorted(Comparator.comparingDouble(row -> -movement[row]))
                    .limit(MOVED_MOST)
                    .toList();
            changes.add(new ModeComparison(
                    history.spec().definition().getModes().get(mode - 1).getName(),
                    Numbers.list(Change.angles(own.tucker(), other.tucker(), mode)),
                    Numbers.list(movement),
                    movedMost));
        }
        return new Comparison(
                history.startText(otherRange.from()),
                history.endText(otherRange.to()),
                otherRange.from(),
                otherRange.to(),
                other.tucker().relativeError(),
                changes,
                null);
    }
}
