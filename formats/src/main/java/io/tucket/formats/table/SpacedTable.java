package io.tucket.formats.table;

import io.tucket.formats.input.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A text file whose columns are aligned with spaces.
 *
 * @param names where the header's names stand in their line
 */
record SpacedTable(TextFile text, Spacing spacing, Header header, List<MatchResult> names) implements HeadedTable {
    private static final String QUOTED = "\"[^\"]*+\"|";

    /** What parts two cells. */
    enum Spacing {
        ANY_SPACE("\\S++"),
        ANY_SPACE_BUT_IN_TIMES("\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4} \\d\\d?:\\d\\d\\S*+|\\S++"),
        TWO_SPACES("\\S++(?: \\S++)*+");

        @SuppressWarnings("ImmutableEnumChecker")
        private final Pattern cell;

        Spacing(String cell) {
            this.cell = Pattern.compile(QUOTED + cell);
        }

        /** A # that stands alone before the header's names is no cell. */
        List<MatchResult> find(String line) {
            return cell.matcher(line.startsWith("# ") ? line.replaceFirst("^#( +)(?=\\S)", "$1#") : line)
                    .results()
                    .toList();
        }

        List<String> split(String line) {
            return find(line).stream().map(SpacedTable::unquoted).toList();
        }
    }

    private static String unquoted(MatchResult found) {
        String cell = found.group();
        return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
                ? cell.substring(1, cell.length() - 1).strip()
                : cell;
    }

    @Override
    public String separatorName() {
        return "space";
    }

    @Override
    public void read(Rows rows) throws IOException {
        try (BufferedReader in = text.open()) {
            long number = 0;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (++number > header.lastLine() && !readRow(line, number, rows)) {
                    return;
                }
            }
        }
    }

    private boolean readRow(String line, long number, Rows rows) throws IOException {
        List<MatchResult> found = spacing.find(line);
        List<String> cells = found.stream().map(SpacedTable::unquoted).toList();
        if (cells.isEmpty() || cells.equals(header.cells()) || line.matches("[-=+ ]+")) {
            return true;
        }
        List<String> row = cells.size() == columns().size() ? cells : underNames(found);
        if (line.startsWith("#")) {
            rows.unreadable(number, "a comment", "");
        } else if (row.isEmpty()) {
            rows.unreadable(
                    number,
                    "the wrong number of cells",
                    cells.size() + " cells under " + columns().size() + " columns");
        } else {
            return rows.row(row, number);
        }
        return true;
    }

    /** Places the cells of a row with blanks. It returns none unless each stands under just one name of its own. */
    private List<String> underNames(List<MatchResult> found) {
        if (names.size() != columns().size()) {
            return List.of();
        }
        List<String> row = new ArrayList<>(Collections.nCopies(names.size(), ""));
        for (MatchResult cell : found) {
            List<MatchResult> above = names.stream()
                    .filter(name -> name.start() < cell.end() && cell.start() < name.end())
                    .toList();
            if (above.size() != 1
                    || !row.set(names.indexOf(above.get(0)), unquoted(cell)).isEmpty()) {
                return List.of();
            }
        }
        return row;
    }
}
