package io.tucket.formats.dataset;

import io.tucket.formats.table.Table;
import io.tucket.formats.table.TableOptions;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.TimeText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a table's first rows show of its place among the other parts of an input.
 *
 * @param columns the keys of its columns' names
 * @param timeColumns the keys of those that may belong to the time
 * @param times the cells of those columns, for each row
 */
record PartSample(Set<String> columns, Set<String> timeColumns, List<List<String>> times) {
    private static final int MOST_ROWS = 2_000;
    private static final int MOST_CELLS = 200_000;
    private static final int TRIED_ROWS = 20;

    /** Arrays go with one another, and with no table. No key has a space. */
    static final PartSample ARRAY = new PartSample(Set.of(), Set.of("an array"), List.of());

    static PartSample of(Table table, TableOptions options) throws IOException {
        List<String> names = table.columns();
        List<List<String>> rows = new ArrayList<>();
        int most = Math.max(TRIED_ROWS, Math.min(MOST_ROWS, MOST_CELLS / Math.max(1, names.size())));
        table.read((cells, _line) -> rows.add(List.copyOf(cells)) && rows.size() < most);
        List<String> given = options.time();
        List<Integer> time = IntStream.range(0, names.size())
                .filter(column -> given != null
                        ? Names.find(given, names.get(column)) >= 0
                        : mayHoldTimes(names.get(column), rows, column))
                .boxed()
                .toList();
        return new PartSample(
                names.stream().map(Names::key).collect(Collectors.toSet()),
                time.stream().map(names::get).map(Names::key).collect(Collectors.toSet()),
                rows.stream().map(row -> time.stream().map(row::get).toList()).toList());
    }

    private static boolean mayHoldTimes(String name, List<List<String>> rows, int column) {
        boolean isNamed = Names.isTime(name) || Names.timePart(name) >= 0;
        List<String> cells = rows.stream()
                .map(row -> row.get(column))
                .filter(cell -> !cell.isEmpty())
                .limit(TRIED_ROWS)
                .toList();
        long times = cells.stream()
                .filter(cell -> isNamed
                        ? cell.chars().anyMatch(Character::isDigit)
                        : cell.length() > 4 && !Names.isIdentifier(name) && TimeText.isTime(cell))
                .count();
        return 2 * times > cells.size();
    }

    boolean hasTimes() {
        return !timeColumns.isEmpty();
    }

    /** Whether this table can be read as one with the main one. */
    boolean goesWith(PartSample main) {
        if (main.equals(ARRAY)) {
            return equals(ARRAY);
        }
        long shared = columns.stream().filter(main.columns::contains).count();
        return timeColumns.stream().anyMatch(main.timeColumns::contains)
                && (columns.containsAll(main.timeColumns) || 2 * shared > columns.size());
    }

    /** Whether both have rows for the same times, and not just for one at their border. */
    boolean overlaps(PartSample other) {
        Set<List<String>> own = new HashSet<>(times);
        int distinct = own.size();
        own.retainAll(new HashSet<>(other.times));
        return own.size() >= Math.min(2, Math.max(1, distinct));
    }
}
