package io.tucket.core.internal.api;

import io.tucket.core.internal.linalg.Shapes;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Places the cells of a smaller slice in a larger one, whose modes have more rows at their ends.
 *
 * @param from the smaller shape
 * @param to the larger shape
 */
public record Padding(int[] from, int[] to) {
    /** Receives a run of cells that lie next to each other in both slices. */
    private interface Runs {
        void accept(int inSmaller, int inLarger, int length);
    }

    /** The smallest shape that holds {@code least}, and every finite value of a slice of the shape {@code whole}. */
    public static int[] covering(int[] least, int[] whole, float[] slice) {
        int[] shape = least.clone();
        new Padding(least, whole)
                .added().stream().filter(cell -> Float.isFinite(slice[cell])).forEach(cell -> {
                    for (int mode = whole.length - 1, rest = cell; mode >= 0; rest /= whole[mode--]) {
                        shape[mode] = Math.max(shape[mode], rest % whole[mode] + 1);
                    }
                });
        return shape;
    }

    public boolean addsNothing() {
        return Arrays.equals(from, to);
    }

    /** The number in the larger slice of a cell of the smaller one. */
    public int cell(int cell) {
        int larger = 0;
        for (int mode = from.length - 1, rest = cell, stride = 1; mode >= 0; stride *= to[mode], rest /= from[mode--]) {
            larger += rest % from[mode] * stride;
        }
        return larger;
    }

    /** The cells that only the larger slice has. */
    public BitSet added() {
        BitSet added = new BitSet();
        added.set(0, Shapes.cells(to));
        forEachRun((_inSmaller, inLarger, length) -> added.clear(inLarger, inLarger + length));
        return added;
    }

    /** These cells of the smaller slice, with all added ones. It may return its argument. */
    public BitSet withAdded(BitSet cells) {
        if (addsNothing()) {
            return cells;
        }
        BitSet larger = added();
        cells.stream().forEach(cell -> larger.set(cell(cell)));
        return larger;
    }

    /** The larger slice, with this value in the added cells. It may return its argument. */
    public float[] pad(float[] slice, float value) {
        if (addsNothing()) {
            return slice;
        }
        float[] larger = new float[Shapes.cells(to)];
        Arrays.fill(larger, value);
        copy(slice, larger);
        return larger;
    }

    /** The smaller slice's cells of a larger one. It may return its argument. */
    public float[] crop(float[] slice) {
        if (addsNothing()) {
            return slice;
        }
        float[] smaller = new float[Shapes.cells(from)];
        forEachRun((inSmaller, inLarger, length) -> System.arraycopy(slice, inLarger, smaller, inSmaller, length));
        return smaller;
    }

    /** Copies one value for each cell between two arrays of the same type. */
    public void copy(Object smaller, Object larger) {
        forEachRun((inSmaller, inLarger, length) -> System.arraycopy(smaller, inSmaller, larger, inLarger, length));
    }

    private void forEachRun(Runs runs) {
        int length = from[from.length - 1];
        for (int start = 0, cells = Shapes.cells(from); start < cells; start += length) {
            runs.accept(start, cell(start), length);
        }
    }
}
