package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers a table's rows into blocks, and passes each on when it is full. */
final class BlockWriter implements Table.Rows {
    /** A block is full with this many bytes and cells together. */
    private static final int FULL = 1 << 16;

    private static final int MOST_ROWS = 1 << 11;

    /** Writes rows. */
    interface Source {
        void writeTo(BlockWriter writer) throws IOException;
    }

    /** The cells of the block so far. A source may add a row's cells itself, and then call {@link #endRow}. */
    final CellBuffer cells = new CellBuffer();

    private final int columns;
    private final Table.Blocks out;
    private final long[] lines = new long[MOST_ROWS];
    private final List<CellBlock.Fault> faults = new ArrayList<>();
    private final Map<String, Long> notes = new HashMap<>();
    private int rows;
    private boolean wanted = true;

    private BlockWriter(int columns, Table.Blocks out) {
        this.columns = columns;
        this.out = out;
    }

    /** The rows before a failure are passed on first. A reader that has enough with them does not see the failure. */
    static void write(int columns, Table.Blocks out, Source source) throws IOException {
        BlockWriter writer = new BlockWriter(columns, out);
        try {
            source.writeTo(writer);
        } catch (IOException | RuntimeException e) {
            if (!writer.wanted || writer.flush()) {
                throw e;
            }
        }
        writer.flush();
    }

    @Override
    public boolean row(List<String> row, long line) throws IOException {
        for (int column = 0; column < columns; column++) {
            cells.add(row.get(column).getBytes(UTF_8));
        }
        return endRow(line);
    }

    void copy(CellBlock block, int row, int column) {
        int cell = row * block.columns + column;
        cells.add(block.bytes, block.bounds[cell], block.bounds[cell + 1]);
    }

    void addEmpty() {
        cells.add(cells.bytes, 0, 0);
    }

    /** Counts something that is no fault, and returns whether to go on. */
    boolean note(String what, long count) {
        notes.merge(what, count, Long::sum);
        return wanted;
    }

    /** Makes a row of the cells that were added last, and returns whether to go on. */
    boolean endRow(long line) throws IOException {
        lines[rows++] = line;
        boolean isFull = rows == MOST_ROWS || cells.count + cells.bounds[cells.count] >= FULL;
        return isFull ? flush() : wanted;
    }

    @Override
    public void unreadable(long line, String reason, String detail) throws IOException {
        faults.add(new CellBlock.Fault(rows, line, reason, detail));
        if (faults.size() == MOST_ROWS) {
            flush();
        }
    }

    private boolean flush() throws IOException {
        int count = rows * columns;
        CellBlock block = new CellBlock(
                Arrays.copyOf(cells.bytes, cells.bounds[count]),
                Arrays.copyOf(cells.bounds, count + 1),
                columns,
                Arrays.copyOf(lines, rows),
                List.copyOf(faults),
                Map.copyOf(notes));
        rows = 0;
        cells.count = 0;
        faults.clear();
        notes.clear();
        if (wanted && (block.rows() > 0 || !block.faults.isEmpty() || !block.notes.isEmpty())) {
            // A receiver that fails gets no more.
            wanted = false;
            wanted = out.block(block);
        }
        return wanted;
    }
}
