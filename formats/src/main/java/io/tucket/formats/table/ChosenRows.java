package io.tucket.formats.table;

import java.util.List;

/** The rows of a table that have one of some texts in a column. */
final class ChosenRows extends DerivedTable {
    private final int column;
    private final List<String> wanted;

    ChosenRows(Table source, int column, List<String> wanted) {
        super(source, source.columns());
        this.column = column;
        this.wanted = wanted;
    }

    @Override
    DerivedTable over(Table other) {
        return new ChosenRows(other, column, wanted);
    }

    @Override
    Step step() {
        CellChoice choice = new CellChoice(wanted);
        return (block, row, out) -> {
            if (!choice.has(block, row, column)) {
                return out.note("other rows, which --where leaves out", 1);
            }
            for (int each = 0; each < block.columns; each++) {
                out.copy(block, row, each);
            }
            return out.endRow(block.lines[row]);
        };
    }
}
