package io.tucket.core.internal.backend;

/**
 * A contiguous row-major float matrix in a workspace's memory, or the transpose of one.
 *
 * @param memory what the workspace keeps its numbers in; only that workspace looks inside
 * @param rows the rows as seen, after any transposition
 */
public record MatrixView(Object memory, int offset, int rows, int columns, boolean transposed) {
    public MatrixView transpose() {
        return new MatrixView(memory, offset, columns, rows, !transposed);
    }

    public MatrixView rows(int from, int count) {
        return window(from * columns, count, columns);
    }

    /** The same numbers in rows of another length. */
    public MatrixView withColumns(int newColumns) {
        return window(0, length() / newColumns, newColumns);
    }

    /** The matrix that starts this many numbers into this one. */
    public MatrixView window(int skip, int newRows, int newColumns) {
        if (transposed || skip + newRows * newColumns > length()) {
            throw new IllegalArgumentException(
                    "cannot cut %d x %d at %d from %s".formatted(newRows, newColumns, skip, this));
        }
        return new MatrixView(memory, offset + skip, newRows, newColumns, false);
    }

    /** This view of a matrix that starts at {@code start} in other memory. */
    public MatrixView in(Object otherMemory, int start) {
        return new MatrixView(otherMemory, start + offset, rows, columns, transposed);
    }

    public int length() {
        return rows * columns;
    }

    /** The distance in memory from a number to the one below it. */
    public int rowStride() {
        return transposed ? 1 : columns;
    }

    /** The distance in memory from a number to the one on its right. */
    public int columnStride() {
        return transposed ? rows : 1;
    }

    @Override
    public String toString() {
        return rows + " x " + columns + (transposed ? " (transposed)" : "");
    }
}
