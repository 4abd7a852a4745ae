package io.tucket.formats.table;

import io.tucket.formats.text.DayNumbers;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.TimeText;
import io.tucket.formats.text.Units;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** The first lines of a text file, split in one way, and the columns in which they hold numbers or times. */
final class FirstRows {
    private static final int BODY_ROWS = 20;

    /** One for each line, without the empty cells at its end. */
    final List<List<String>> rows;

    /** The commonest number of cells in a line. */
    final int width;

    final int rowsOfWidth;

    /** The columns that hold numbers or times. */
    final BitSet typed = new BitSet();

    /** Some of the later rows, which are surely below the header. */
    private final List<List<String>> body;

    /** @param widths each line's number of cells, with the empty ones at its end */
    FirstRows(List<List<String>> rows, List<Integer> widths) {
        this.rows = rows;
        int[] counts = new int[Collections.max(widths) + 1];
        int commonest = 0;
        for (int each : widths) {
            counts[each] += each > 1 ? 1 : 0;
            boolean leads = counts[each] > counts[commonest] || (counts[each] == counts[commonest] && each > commonest);
            commonest = each > 1 && leads ? each : commonest;
        }
        width = commonest;
        rowsOfWidth = counts[width];
        List<List<String>> filled = new ArrayList<>(rows);
        filled.removeIf(row -> row.size() < 2);
        int first = Math.max(filled.size() / 2, filled.size() - BODY_ROWS);
        // In a short file, the header's rows may reach into the second half.
        while (first + 1 < filled.size() && filled.get(first).stream().noneMatch(FirstRows::isTyped)) {
            first++;
        }
        body = filled.subList(first, filled.size());
        for (int column = 0; column < width; column++) {
            typed.set(column, isHalfTyped(column));
        }
    }

    private boolean isHalfTyped(int column) {
        int needed = (Math.max(1, body.size()) + 1) / 2;
        for (int row = 0; needed > 0 && row + needed <= body.size(); row++) {
            needed -= isTyped(cell(body.get(row), column)) ? 1 : 0;
        }
        return needed == 0;
    }

    static boolean isTyped(String cell) {
        return NumberText.isNumber(cell)
                || TimeText.isTimeOfDay(cell)
                || TimeText.isTime(cell)
                || Units.split(cell).isPresent();
    }

    static String cell(List<String> row, int column) {
        return column < row.size() ? row.get(column) : "";
    }

    String cell(int line, int column) {
        return cell(rows.get(line), column);
    }

    /** The number of the line's cells that are numbers or times, in the columns that hold such. */
    int typedCells(int line) {
        return (int)
                typed.stream().filter(column -> isTyped(cell(line, column))).count();
    }

    /** Whether the column holds numbers that are no times. Its cells may often be missing. */
    boolean holdsNumbers(int column) {
        for (List<String> row : body) {
            String cell = cell(row, column);
            if (!NumberText.isMissing(cell) && isTyped(cell)) {
                return !isTime(cell, column);
            }
        }
        return false;
    }

    /** Readings may look like years or like day numbers, so such a column must be the first, or be named as a time. */
    private boolean isTime(String cell, int column) {
        if (!NumberText.isNumber(cell)) {
            return TimeText.isTimeOfDay(cell) || TimeText.isTime(cell);
        }
        return (column == 0 && TimeText.isTime(cell))
                || ((TimeText.isTime(cell) || DayNumbers.isDayNumber(cell))
                        && rows.stream().limit(BODY_ROWS).anyMatch(row -> Names.isTime(cell(row, column))));
    }

    /** Whether the column holds text or times, and so says which row it is. */
    boolean holdsKeys(int column) {
        return !holdsNumbers(column) && body.stream().anyMatch(row -> !NumberText.isMissing(cell(row, column)));
    }
}
