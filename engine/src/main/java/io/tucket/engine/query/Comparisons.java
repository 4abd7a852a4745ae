package io.tucket.engine.query;

import io.tucket.avro.Comparison;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Move;
import io.tucket.core.analysis.Change;
import io.tucket.core.internal.api.SliceRuns;
import io.tucket.engine.history.HistoryView;
import io.tucket.protocol.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares the decompositions of two ranges. A row is compared only if it has data in both. */
final class Comparisons {
    private Comparisons() {}

    /** The clusters of one factor's rows in both ranges, numbered to match. */
    record BothClusters(int mode, int[] own, int[] other, double[] otherFirmness) {
        boolean changed(int row) {
            return own[row] != other[row] && own[row] >= 0 && other[row] >= 0;
        }
    }

    static Comparison of(
            HistoryView history, RangeDecomposition own, RangeDecomposition other, @Nullable BothClusters clusters) {
        List<ModeComparison> changes = IntStream.range(1, own.tucker().modes())
                .mapToObj(
                        mode -> ofMode(own, other, mode, clusters != null && clusters.mode() == mode ? clusters : null))
                .toList();
        SliceRuns slices = other.steps().slices();
        return new Comparison(
                history.startText(slices.from()),
                history.endText(slices.to()),
                slices.from(),
                slices.to(),
                other.tucker().relativeError(),
                changes,
                clusters == null ? null : Numbers.list(clusters.other()),
                clusters == null ? null : Numbers.list(clusters.otherFirmness()));
    }

    private static ModeComparison ofMode(
            RangeDecomposition own, RangeDecomposition other, int mode, @Nullable BothClusters clusters) {
        BitSet leftOut = own.withoutData(mode);
        leftOut.or(other.withoutData(mode));
        double[] movement = Change.movement(own.tucker(), other.tucker(), mode, leftOut);
        double[] sizes = Change.sizes(movement);
        int[] movedMost = Change.movedMost(own.tucker(), other.tucker(), mode, leftOut);
        IntStream changed = clusters == null
                ? IntStream.empty()
                : IntStream.range(0, movement.length).filter(clusters::changed);
        List<Move> moves = IntStream.concat(Arrays.stream(movedMost), changed)
                .distinct()
                .mapToObj(row -> {
                    Move move =
                            new Move(row, own.selection().label(mode - 1, row), movement[row], sizes[row], null, null);
                    if (clusters != null && clusters.changed(row)) {
                        move.setLeft(clusters.other()[row]);
                        move.setJoined(clusters.own()[row]);
                    }
                    return move;
                })
                .sorted(Comparator.comparingDouble(move -> -move.getMovement()))
                .toList();
        return new ModeComparison(
                own.selection().modeNames().get(mode - 1),
                Numbers.list(Change.angles(own.tucker(), other.tucker(), mode)),
                Numbers.list(movement),
                Numbers.list(movedMost),
                moves,
                Change.forcedAngles(own.tucker(), other.tucker(), mode));
    }
}
