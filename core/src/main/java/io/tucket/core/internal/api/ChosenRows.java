package io.tucket.core.internal.api;

import io.tucket.core.internal.linalg.Shapes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some rows of each mode of a slice, in rising order. Modes are numbered from 0, without time. */
public final class ChosenRows {
    private final int[] sizes;
    /** Null for a mode that is taken whole. */
    private final int[] @Nullable [] rows;

    private ChosenRows(int[] sizes, int[] @Nullable [] rows) {
        this.sizes = sizes;
        this.rows = rows;
    }

    public static ChosenRows all(int[] shape) {
        return new ChosenRows(shape, new int[shape.length][]);
    }

    /** The same choice with only these rows of one mode, which may come in any order and more than once. */
    public ChosenRows with(int mode, int[] some) {
        int[] sorted = Arrays.stream(some).distinct().sorted().toArray();
        if (sorted.length == 0 || sorted[0] < 0 || sorted[sorted.length - 1] >= sizes[mode]) {
            throw new IllegalArgumentException(
                    "choose at least one row of mode %d, each from 0 to %d".formatted(mode + 1, sizes[mode] - 1));
        }
        int[] @Nullable [] changed = rows.clone();
        changed[mode] = sorted.length == sizes[mode] ? null : sorted;
        return new ChosenRows(sizes, changed);
    }

    /** The same choice in slices whose modes are reordered, so that this one comes last. */
    public ChosenRows withLast(int mode) {
        int[] order = Shapes.move(IntStream.range(0, sizes.length).toArray(), mode, sizes.length - 1);
        int[] @Nullable [] moved = new int[sizes.length][];
        for (int place = 0; place < order.length; place++) {
            moved[place] = rows[order[place]];
        }
        return new ChosenRows(Shapes.move(sizes, mode, sizes.length - 1), moved);
    }

    /** The modes that are not taken whole. */
    public int[] cutModes() {
        return IntStream.range(0, sizes.length)
                .filter(mode -> rows[mode] != null)
                .toArray();
    }

    public boolean isWhole() {
        for (int[] some : rows) {
            if (some != null) {
                return false;
            }
        }
        return true;
    }

    public boolean isWhole(int mode) {
        return rows[mode] == null;
    }

    /** How many rows of each mode are chosen. */
    public int[] shape() {
        int[] shape = sizes.clone();
        for (int mode = 0; mode < shape.length; mode++) {
            int[] some = rows[mode];
            shape[mode] = some == null ? shape[mode] : some.length;
        }
        return shape;
    }

    /** How many cells are chosen. */
    public int count() {
        return Shapes.cells(shape());
    }

    /** The share of a slice's cells that are chosen. */
    public double share() {
        return count() / Shapes.volume(sizes);
    }

    public int[] rows(int mode) {
        int[] some = rows[mode];
        return some != null ? some : IntStream.range(0, sizes[mode]).toArray();
    }

    public int[][] rows() {
        return IntStream.range(0, sizes.length).mapToObj(this::rows).toArray(int[][]::new);
    }

    /** The chosen cells' positions in a slice, rising. */
    public int[] cells() {
        return cellsAt(sizes, rows());
    }

    /** The positions in a slice of the cells at these rows of each mode. */
    public static int[] cellsAt(int[] shape, int[][] rows) {
        int[] cells = {0};
        for (int mode = 0; mode < shape.length; mode++) {
            int[] outer = cells;
            cells = new int[outer.length * rows[mode].length];
            int at = 0;
            for (int line : outer) {
                for (int row : rows[mode]) {
                    cells[at++] = line * shape[mode] + row;
                }
            }
        }
        return cells;
    }

    public boolean contains(int cell) {
        for (int mode = sizes.length - 1, rest = cell; mode >= 0; rest /= sizes[mode--]) {
            int[] some = rows[mode];
            if (some != null && Arrays.binarySearch(some, rest % sizes[mode]) < 0) {
                return false;
            }
        }
        return true;
    }
}
