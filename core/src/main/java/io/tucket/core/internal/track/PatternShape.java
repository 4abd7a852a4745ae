package io.tucket.core.internal.track;

import io.tucket.core.internal.linalg.Shapes;

/**
 * How the tracker sees a slice: as a matrix, each of whose columns is a mix of a few patterns over the rows.
 *
 * <p>Usually the whole slice is one column, so that any cell can explain any other. Such patterns would be too large
 * for a wide slice. Its rows are its stations instead, and all its features share the same patterns over them.
 *
 * @param count the number of patterns
 * @param batch how many new columns the patterns learn from at a time
 */
public record PatternShape(int rows, int columns, int count, int batch) {
    private static final int MOST_CELLS_IN_ONE_COLUMN = 1 << 15;
    private static final int LEAST_ROWS = 12;
    /** Up to this many rows, more patterns cost little. */
    private static final int FEW_ROWS = 1 << 10;

    private static final int ROWS_PER_PATTERN = 3;
    private static final int LEAST_COUNT = 2;

    public static PatternShape of(int[] shape) {
        int cells = Shapes.cells(shape);
        int rows = cells;
        if (cells > MOST_CELLS_IN_ONE_COLUMN) {
            rows = shape[0];
            for (int mode = 1; mode < shape.length - 1 && rows < LEAST_ROWS; mode++) {
                rows *= shape[mode];
            }
        }
        // The patterns of a tall slice may take twice its own size.
        long affordable = Math.max(16L * MOST_CELLS_IN_ONE_COLUMN, (long) LEAST_COUNT * cells) / rows;
        int count = (int) Math.min(Math.min(cells <= FEW_ROWS ? 24 : 16, affordable), rows / ROWS_PER_PATTERN);
        return new PatternShape(rows, cells / rows, count, rows == cells ? Math.max(count, 4) : 2 * count + 2);
    }

    int cells() {
        return rows * columns;
    }
}
