package io.tucket.engine.query;

import io.tucket.avro.Reconstruction;
import io.tucket.core.Tensor;
import io.tucket.core.internal.api.ChosenRows;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Rebuilds the cells that a query's {@code reconstruct} names, in their own units. Rows with no data get NaN. */
final class Reconstructions {
    static final long MAX_CELLS = 1L << 22;

    private Reconstructions() {}

    static Reconstruction of(NetworkSpec spec, RangeDecomposition range, Map<String, List<String>> named) {
        named.keySet().forEach(name -> Selection.mode(spec, "reconstruct", name));
        List<String> modes = range.selection().modeNames();
        List<List<String>> labels = new ArrayList<>(range.selection().labels());
        named.forEach((name, some) -> labels.set(modes.indexOf(name), some));
        int length = range.tucker().factor(0).rows();
        double cells = labels.stream().mapToDouble(List::size).reduce(length, (a, b) -> a * b);
        if (cells == 0 || cells > MAX_CELLS) {
            throw new BadInput("reconstruct must choose 1 to " + MAX_CELLS + " cells, not " + (long) cells);
        }
        int[][] inNetwork = new int[modes.size()][];
        int[][] inFactors = new int[modes.size() + 1][];
        inFactors[0] = IntStream.range(0, length).toArray();
        for (int mode = 0; mode < modes.size(); mode++) {
            inNetwork[mode] = Selection.rows(spec, mode, labels.get(mode));
            inFactors[mode + 1] = positions(range.choice().rows().rows(mode), inNetwork[mode], labels.get(mode));
        }
        Tensor tensor = range.tucker().reconstruct(inFactors);
        double[] values = tensor.values();
        if (range.choice().centered()) {
            int[] chosen = ChosenRows.cellsAt(
                    range.choice().rows().shape(), Arrays.copyOfRange(inFactors, 1, inFactors.length));
            double[] means = range.source().means();
            Arrays.setAll(values, at -> values[at] + means[chosen[at % chosen.length]]);
        }
        spec.scaling().undo(values, ChosenRows.cellsAt(spec.axes().shape(), inNetwork));
        if (spec.transform() == CellTransform.LOG) {
            Arrays.setAll(values, at -> StrictMath.exp(values[at]));
        }
        blankRowsWithoutData(values, inFactors, range);
        return new Reconstruction(labels, Numbers.array(tensor.shape(), values));
    }

    /** Where the rows with these labels are among the selected ones. */
    private static int[] positions(int[] selected, int[] rows, List<String> labels) {
        int[] positions = Arrays.stream(rows)
                .map(row -> Arrays.binarySearch(selected, row))
                .toArray();
        for (int at = 0; at < rows.length; at++) {
            if (positions[at] < 0) {
                throw new BadInput("reconstruct names " + Text.quote(labels.get(at)) + ", which select leaves out");
            }
        }
        return positions;
    }

    /** {@code rows} holds the rebuilt rows of each factor, time first. */
    private static void blankRowsWithoutData(double[] values, int[][] rows, RangeDecomposition range) {
        int stride = 1;
        for (int mode = rows.length - 1; mode > 0; stride *= rows[mode--].length) {
            BitSet blank = range.withoutData(mode);
            for (int at = 0; !blank.isEmpty() && at < values.length; at += stride) {
                if (blank.get(rows[mode][at / stride % rows[mode].length])) {
                    Arrays.fill(values, at, at + stride, Double.NaN);
                }
            }
        }
    }
}
