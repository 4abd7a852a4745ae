package io.tucket.benchmarks;

import io.tucket.core.TreeQuery;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Some cells of a tensor, both as a query and as slices. The slices are cut without the library, so that they can check
 * its answer.
 *
 * @param indices the chosen slices, rising
 * @param rows the chosen rows of each mode of a slice, rising
 */
record ChosenCells(Data data, TreeQuery query, int[] indices, int[][] rows, boolean centred) {
    static ChosenCells range(Data data, int from, int to) {
        int[][] all = IntStream.of(data.shape())
                .mapToObj(size -> IntStream.range(0, size).toArray())
                .toArray(int[][]::new);
        return new ChosenCells(
                data, TreeQuery.range(from, to), IntStream.range(from, to).toArray(), all, false);
    }

    /** Adds a range that lies after all chosen slices. */
    ChosenCells and(int from, int to) {
        int[] joined = IntStream.concat(IntStream.of(indices), IntStream.range(from, to))
                .toArray();
        return new ChosenCells(data, query.and(from, to), joined, rows, centred);
    }

    ChosenCells where(IntPredicate keeps) {
        int[] kept = IntStream.of(indices).filter(keeps).toArray();
        return new ChosenCells(data, query.where(index -> keeps.test((int) index)), kept, rows, centred);
    }

    /** Time is mode 0. */
    ChosenCells withRows(int mode, int[] chosen) {
        int[][] changed = rows.clone();
        changed[mode - 1] = chosen;
        return new ChosenCells(data, query.withRows(mode, chosen), indices, changed, centred);
    }

    ChosenCells withoutMeans() {
        return new ChosenCells(data, query.centered(), indices, rows, true);
    }

    int[] shape() {
        return Arrays.stream(rows).mapToInt(mode -> mode.length).toArray();
    }

    /** The chosen cells less these values, which are one per cell of a cut slice. */
    List<float[]> slicesLess(double[] subtracted) {
        int[] cells = cells();
        return IntStream.of(indices)
                .mapToObj(index -> {
                    float[] whole = data.slice(index);
                    float[] cut = new float[cells.length];
                    for (int at = 0; at < cut.length; at++) {
                        cut[at] = (float) (whole[cells[at]] - subtracted[at]);
                    }
                    return cut;
                })
                .toList();
    }

    /** Each cell's mean over the chosen slices if they are centred, and otherwise 0. */
    double[] means() {
        int[] cells = cells();
        double[] means = new double[cells.length];
        if (centred) {
            for (int index : indices) {
                float[] whole = data.slice(index);
                Arrays.setAll(means, at -> means[at] + (double) whole[cells[at]] / indices.length);
            }
        }
        return means;
    }

    /** Where each chosen cell lies in a whole slice. */
    private int[] cells() {
        int[] cells = {0};
        for (int mode = 0; mode < rows.length; mode++) {
            int size = data.shape()[mode];
            int[] own = rows[mode];
            cells = IntStream.of(cells)
                    .flatMap(outer -> IntStream.of(own).map(row -> outer * size + row))
                    .toArray();
        }
        return cells;
    }
}
