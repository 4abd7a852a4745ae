package io.tucket.formats.table;

import io.tucket.formats.input.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A table whose rows are made from those of another, one at a time. The faults of that one pass through. */
abstract class DerivedTable implements Table {
    private final Table source;
    private final List<String> columns;

    /** Makes the rows for one row of the source. */
    interface Step {
        /** Returns whether to go on. */
        boolean write(CellBlock block, int row, BlockWriter out) throws IOException;
    }

    DerivedTable(Table source, List<String> columns) {
        this.source = source;
        this.columns = columns;
    }

    /** Each pass gets its own, so it may keep state. */
    abstract Step step();

    /** The same change to another table with the source's columns. */
    abstract DerivedTable over(Table other);

    @Override
    public final InputFile file() {
        return source.file();
    }

    @Override
    public final List<String> columns() {
        return columns;
    }

    @Override
    public Map<String, String> decisions() {
        return source.decisions();
    }

    @Override
    public Roles roles() {
        return source.roles();
    }

    @Override
    public final List<String> remarks() {
        return source.remarks();
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final Table whole() {
        Table whole = source.whole();
        return whole == source ? this : over(whole);
    }

    @Override
    public final void readBlocks(Blocks blocks) throws IOException {
        Step step = step();
        BlockWriter.write(
                columns.size(),
                blocks,
                out -> source.readBlocks(block -> {
                    block.notes.forEach(out::note);
                    return block.forEach(row -> step.write(block, row, out), out);
                }));
    }

    @Override
    public final void read(Rows rows) throws IOException {
        readBlocks(block -> block.forEach(
                row -> {
                    List<String> cells = new ArrayList<>();
                    for (int column = 0; column < block.columns; column++) {
                        cells.add(block.text(row, column));
                    }
                    return rows.row(cells, block.lines[row]);
                },
                rows));
    }
}
