package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Consecutive rows of a table. Their cells lie end to end as UTF-8, row by row, so that a pass makes no object for a
 * cell. It does not change, and any thread may read it.
 */
public final class CellBlock {
    /** A line that is no row. It comes just before the row with this index. */
    record Fault(int row, long line, String reason, String detail) {}

    final byte[] bytes;
    /** The cell with index {@code i} is from {@code bounds[i]} to {@code bounds[i + 1]}. */
    final int[] bounds;

    final int columns;
    /** Each row's line in its file. */
    final long[] lines;

    final List<Fault> faults;

    /** What the account should count, with how often it has happened since the block before. */
    final Map<String, Long> notes;

    /** Receives the index of a row. */
    interface RowAction {
        /** Returns whether to go on. */
        boolean take(int row) throws IOException;
    }

    CellBlock(byte[] bytes, int[] bounds, int columns, long[] lines, List<Fault> faults, Map<String, Long> notes) {
        this.bytes = bytes;
        this.bounds = bounds;
        this.columns = columns;
        this.lines = lines;
        this.faults = faults;
        this.notes = notes;
    }

    int rows() {
        return lines.length;
    }

    /** Passes on the rows and the faults in their order, and returns whether to go on. */
    boolean forEach(RowAction action, Table.Rows onFault) throws IOException {
        for (int row = 0, next = 0; row <= rows(); row++) {
            for (; next < faults.size() && faults.get(next).row() == row; next++) {
                Fault fault = faults.get(next);
                onFault.unreadable(fault.line(), fault.reason(), fault.detail());
            }
            if (row < rows() && !action.take(row)) {
                return false;
            }
        }
        return true;
    }

    String text(int row, int column) {
        int cell = row * columns + column;
        return new String(bytes, bounds[cell], bounds[cell + 1] - bounds[cell], UTF_8);
    }

    /** The hash code of the cell's text. */
    int hash(int row, int column) {
        int cell = row * columns + column;
        int hash = 0;
        for (int at = bounds[cell], end = bounds[cell + 1]; at < end; at++) {
            if (bytes[at] < 0) {
                return text(row, column).hashCode();
            }
            hash = 31 * hash + bytes[at];
        }
        return hash;
    }

    /** A block with a copy of just this row. */
    CellBlock only(int row) {
        int[] own = Arrays.copyOfRange(bounds, row * columns, (row + 1) * columns + 1);
        byte[] text = Arrays.copyOfRange(bytes, own[0], own[columns]);
        for (int at = columns; at >= 0; at--) {
            own[at] -= own[0];
        }
        return new CellBlock(text, own, columns, new long[] {lines[row]}, List.of(), Map.of());
    }

    /** About how much heap it takes. */
    long heapBytes() {
        return bytes.length + (long) Integer.BYTES * bounds.length + (long) Long.BYTES * rows() + 200L * faults.size();
    }
}
