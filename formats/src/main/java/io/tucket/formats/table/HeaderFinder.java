package io.tucket.formats.table;

import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.TimeText;
import io.tucket.formats.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds the lines of a table's header: the row of names, and the rows of units and the like below it. */
record HeaderFinder(FirstRows first) {
    /** The rows of one header are at most this far apart. */
    static final int REACH = 8;

    /**
     * Returns the line of names, from 0, or -1. It is the row above the data with the most names, and the last of them
     * in a tie.
     *
     * @param named columns that the user has named
     */
    int names(List<String> named) {
        int best = -1;
        long bestScore = 0;
        for (int line = 0; line < first.rows.size(); line++) {
            List<String> row = first.rows.get(line);
            if (row.size() > 1 && !named.isEmpty() && named.stream().allMatch(name -> Names.find(row, name) >= 0)) {
                return line;
            }
            boolean namesAColumn = first.typed.stream()
                    .anyMatch(at ->
                            at < row.size() && !FirstRows.isTyped(row.get(at)) && !NumberText.isMissing(row.get(at)));
            int typedCells = first.typedCells(line);
            boolean isData = namesAColumn
                    ? best >= 0 && startsWithTime(line)
                    : 2 * typedCells >= first.typed.cardinality()
                            && typedCells > 0
                            && (best >= 0 || row.size() == first.width);
            if (best >= 0 && endsOtherTable(line, best)) {
                bestScore = 0;
                continue;
            }
            if (isData) {
                break;
            }
            long score = namesAColumn && row.size() > 1 && !(best >= 0 && namesKeys(line)) ? score(row) : -1;
            if (score >= bestScore) {
                best = line;
                bestScore = score;
            }
        }
        while (best > 0 && describes(best, best - 1)) {
            best--;
        }
        return best;
    }

    /** Whether the line is the one row of a small table of facts, such as a site's, above the names of the real one. */
    private boolean endsOtherTable(int line, int names) {
        int next = line + 1 < first.rows.size() && first.rows.get(line + 1).isEmpty() ? line + 2 : line + 1;
        return names == line - 1
                && next < first.rows.size()
                && first.typedCells(next) == 0
                && namesTime(first.rows.get(next))
                && !namesKeys(next)
                && !isDescription(next)
                && !first.rows.get(next).equals(first.rows.get(names))
                && first.typedCells(line) > 0
                && first.rows.get(line).stream().noneMatch(cell -> cell.length() > 4 && TimeText.isTime(cell));
    }

    private boolean startsWithTime(int line) {
        String cell = first.cell(line, first.typed.nextSetBit(0));
        return first.rows.get(line).size() == first.width && cell.length() > 4 && TimeText.isTime(cell);
    }

    private long score(List<String> row) {
        long names = row.stream()
                .filter(cell -> !cell.isEmpty() && !TimeText.isTime(cell))
                .distinct()
                .count();
        return row.get(0).startsWith("#") ? 1 : 4 * Math.min(first.width, names) + (namesTime(row) ? 2 : 0);
    }

    private static boolean namesTime(List<String> row) {
        return row.stream().anyMatch(Names::isTime);
    }

    /** Whether the line gives the units or statistics of the names on another. */
    private boolean describes(int line, int names) {
        List<String> row = first.rows.get(line);
        List<String> above = first.rows.get(names);
        return isDescription(line)
                && above.size() >= row.size()
                && first.typedCells(names) == 0
                && (namesTime(above) || !namesTime(row) || isDescription(names));
    }

    /** Whether at least half of the line's cells above numbers are units or statistics. Letters alone may be sites. */
    boolean isDescription(int line) {
        return mostCells(line, HeaderFinder::describes)
                && first.rows.get(line).stream().anyMatch(cell -> !cell.matches("[A-Z]") && describes(cell));
    }

    private static boolean describes(String cell) {
        return Units.isUnit(cell) || Units.isStatistic(cell);
    }

    /** Whether the line has cells above numbers, and at least half of them pass the test. */
    boolean mostCells(int line, Predicate<String> test) {
        int filled = 0;
        int passed = 0;
        for (int column = 0; column < first.rows.get(line).size(); column++) {
            String cell = first.cell(line, column);
            if (!NumberText.isMissing(cell) && first.holdsNumbers(column)) {
                filled++;
                passed += test.test(cell) ? 1 : 0;
            }
        }
        return filled > 0 && 2 * passed >= filled;
    }

    /** The filled lines between this one and the data. */
    List<Integer> linesBelow(int names) {
        List<Integer> lines = new ArrayList<>();
        int key = Math.max(0, first.typed.nextSetBit(0));
        for (int line = names + 1; line < first.rows.size() && line <= names + REACH; line++) {
            if (FirstRows.isTyped(first.cell(line, key))) {
                break;
            }
            if (!first.rows.get(line).isEmpty()) {
                lines.add(line);
            }
        }
        return lines;
    }

    /** Whether a line below the names is part of the header. Any other line is a row, and is counted if it is faulty. */
    boolean continuesHeader(int line) {
        return first.typedCells(line) == 0
                && (isDescription(line)
                        || namesKeys(line)
                        || first.cell(line, 0).isEmpty()
                        || mostCells(line, cell -> cell.matches("\\d+[sdn]")));
    }

    /** Whether the line names only the columns of times and labels, as pandas writes under a header of several rows. */
    boolean namesKeys(int line) {
        List<String> row = first.rows.get(line);
        for (int column = 0; column < row.size(); column++) {
            if (!row.get(column).isEmpty() && (!first.holdsKeys(column) || FirstRows.isTyped(row.get(column)))) {
                return false;
            }
        }
        return namesTime(row) && first.typed.stream().anyMatch(first::holdsNumbers);
    }
}
