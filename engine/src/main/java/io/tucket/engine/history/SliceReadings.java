package io.tucket.engine.history;

import io.tucket.core.internal.api.Padding;
import io.tucket.engine.store.Entries.KeptReadings;
import io.tucket.engine.store.RevisionLayout;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Limits;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One slice of a transformed network, in the readings' own units.
 *
 * @param readings as they came, with NaN for a missing one
 * @param filled the same, but under differences with a fill for each that is not usable; NaN before a cell's first reading
 */
public record SliceReadings(double[] readings, double[] filled) {
    /** A slice with no reading. */
    static SliceReadings none(int cells) {
        double[] missing = new double[cells];
        Arrays.fill(missing, Double.NaN);
        return new SliceReadings(missing, missing);
    }

    /** Without the fills and readings that this transform could not go on from. */
    SliceReadings usableUnder(CellTransform transform) {
        return new SliceReadings(
                readings,
                Arrays.stream(filled)
                        .map(value -> transform.isUsable(value) ? value : Double.NaN)
                        .toArray());
    }

    /** Stores only the cells of the padding's smaller shape. */
    byte[] toBytes(Padding padding) {
        double[] ownReadings = cropped(readings, padding);
        double[] ownFilled = cropped(filled, padding);
        int[] cells = IntStream.range(0, ownReadings.length)
                .filter(cell -> Double.compare(ownReadings[cell], ownFilled[cell]) != 0)
                .toArray();
        double[] fills =
                Arrays.stream(cells).mapToDouble(cell -> ownFilled[cell]).toArray();
        return RevisionLayout.encode(new KeptReadings(padding.from(), ownReadings, cells, fills));
    }

    /** Reads a slice into this shape, which may have more rows than it was stored with. */
    static SliceReadings read(byte[] bytes, int[] shape) {
        KeptReadings stored = RevisionLayout.keptReadings(bytes);
        double[] filled = stored.readings().clone();
        for (int at = 0; at < stored.fills().length; at++) {
            filled[stored.filledCells()[at]] = stored.fills()[at];
        }
        Padding padding = new Padding(stored.shape(), shape);
        return new SliceReadings(padded(stored.readings(), padding), padded(filled, padding));
    }

    /** The larger slice, with NaN in the added cells. It may return its argument. */
    static double[] padded(double[] values, Padding padding) {
        if (padding.addsNothing()) {
            return values;
        }
        double[] larger = none(Limits.cells(padding.to())).readings();
        padding.copy(values, larger);
        return larger;
    }

    private static double[] cropped(double[] values, Padding padding) {
        return padding.addsNothing()
                ? values
                : IntStream.range(0, Limits.cells(padding.from()))
                        .mapToDouble(cell -> values[padding.cell(cell)])
                        .toArray();
    }
}
