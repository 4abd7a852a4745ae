package io.tucket.converters.workbook;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/** Repeats a merged cell's value over its range, since the file has it only in the first corner. */
final class MergedCells {
    private record Open(CellRangeAddress range, String value) {}

    private final Queue<CellRangeAddress> waiting;
    private final List<Open> open = new ArrayList<>();

    MergedCells(List<CellRangeAddress> ranges) {
        waiting = new ArrayDeque<>(ranges.stream()
                .sorted(Comparator.comparingInt(CellRangeAddress::getFirstRow))
                .toList());
    }

    /** @param row counted from 0, and rising from call to call */
    void fill(int row, String[] cells) {
        open.removeIf(each -> each.range().getLastRow() < row);
        while (!waiting.isEmpty() && waiting.element().getFirstRow() <= row) {
            CellRangeAddress range = waiting.remove();
            boolean hasValue = range.getFirstRow() == row
                    && range.getFirstColumn() < cells.length
                    && !cells[range.getFirstColumn()].isEmpty();
            if (hasValue && !isTitle(cells)) {
                open.add(new Open(range, cells[range.getFirstColumn()]));
            }
        }
        for (Open each : open) {
            int end = Math.min(cells.length, each.range().getLastColumn() + 1);
            Arrays.fill(cells, each.range().getFirstColumn(), end, each.value());
        }
    }

    /** A title that was repeated over the columns would look like a row of their names. */
    private static boolean isTitle(String[] cells) {
        return Arrays.stream(cells).filter(cell -> !cell.isEmpty()).limit(2).count() == 1;
    }
}
