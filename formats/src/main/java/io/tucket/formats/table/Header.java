package io.tucket.formats.table;

import io.tucket.formats.input.InputFile;
import io.tucket.protocol.Text;
import java.util.List;

/**
 * The header of a table in a text file.
 *
 * @param cells the header's first row as the file has it, which may come again among the rows
 * @param columns the columns' names, which all of the header's rows have gone into
 * @param lastLine the header's last line, counted from 1
 * @param shortRow the number of cells in the file's rows if that is below the number of names, or else the latter
 */
record Header(List<String> cells, List<String> columns, int linesAbove, int lastLine, int shortRow) {
    /** What the user should know of how the header is read. */
    List<String> remarks(InputFile file) {
        if (shortRow == columns.size()) {
            return List.of();
        }
        return List.of("warning: the rows of %s have %d cells under %d names, so they are taken to lack %s"
                .formatted(
                        file.name(),
                        shortRow,
                        columns.size(),
                        Text.quote(String.join(",", columns.subList(shortRow, columns.size())))));
    }

    /** @param fields the number of the row's cells, with the empty ones at the end */
    boolean fits(List<String> row, int fields) {
        return (fields >= columns.size() || fields == shortRow) && row.size() <= columns.size();
    }
}
