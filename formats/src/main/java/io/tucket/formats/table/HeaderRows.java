package io.tucket.formats.table;

import io.tucket.formats.text.Labels;
import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes columns of a header's rows. Where names repeat, another row may tell them apart. A row of units or statistics
 * then goes into the names. A row of sites or tickers is a <em>level</em>, and becomes a column of labels.
 */
final class HeaderRows {
    private static final int MOST_LEVELS = 3;
    private static final Set<String> LABEL_ROWS = Set.of("ticker", "tickers", "symbol", "symbols");
    private static final Set<String> FEATURE_ROWS = Set.of("price", "attributes");

    private final FirstRows first;
    private final HeaderFinder finder;
    private final int names;
    private final List<Integer> below;

    /** The lines that name columns, from the top. One of them names the features. */
    private final List<Integer> levels = new ArrayList<>();

    /** The first column that the levels describe. Those before it hold each row's time and labels. */
    private int start;

    private int featureLevel;

    /** @param isTop whether the user has said that the header starts at the line of names */
    HeaderRows(FirstRows first, int names, boolean isTop, @Nullable String featureRow) {
        this.first = first;
        this.names = names;
        finder = new HeaderFinder(first);
        below = finder.linesBelow(names);
        levels.add(names);
        featureLevel = names;
        if (hasUnclearNames() || below.stream().anyMatch(finder::namesKeys)) {
            candidates(isTop).forEach(this::tryLevel);
        }
        if (levels.size() > 1) {
            Comparator<Integer> byFlag = Comparator.comparing(
                    line -> featureRow != null && Names.key(featureRow).equals(Names.key(flagFor(line))));
            featureLevel = Collections.max(
                    levels, byFlag.thenComparingInt(this::featureScore).thenComparing(Comparator.naturalOrder()));
        }
    }

    /** Whether a column of numbers shares its name, or has none since its cell is merged with the one before. */
    private boolean hasUnclearNames() {
        List<String> row = first.rows.get(names);
        Set<String> seen = new HashSet<>();
        for (int column = 0; column < first.width; column++) {
            String name = FirstRows.cell(row, column);
            if (name.isEmpty()
                    ? column > 0 && first.holdsNumbers(column)
                    : !seen.add(name) && (first.holdsNumbers(column) || first.holdsNumbers(row.indexOf(name)))) {
                return true;
            }
        }
        return false;
    }

    /** The lines that could be levels. Those that say that they name sites come first, and then the nearest. */
    private List<Integer> candidates(boolean isTop) {
        List<Integer> lines = new ArrayList<>(below);
        IntStream.range(isTop ? names : Math.max(0, names - HeaderFinder.REACH), names)
                .forEach(lines::add);
        lines.removeIf(line -> finder.namesKeys(line)
                || finder.mostCells(line, cell -> NumberText.isNumber(cell) && !cell.matches("\\d+"))
                || (finder.isDescription(line) && !namesLabels(first.cell(line, 0)) && !namesFeatures(line)));
        lines.sort(Comparator.<Integer, Boolean>comparing(line -> !namesLabels(first.cell(line, 0)))
                .thenComparing(line -> Math.abs(line - names)));
        return lines;
    }

    /** Whether a line that looks like units has names such as T and RH. */
    private boolean namesFeatures(int line) {
        return Names.isFeature(first.cell(line, 0)) || finder.mostCells(line, NameHints::isQuantity);
    }

    private static boolean namesLabels(String rowName) {
        return Names.isPlace(rowName) || LABEL_ROWS.contains(Names.key(rowName));
    }

    private void tryLevel(int line) {
        int from = levels.size() > 1 ? start : firstShared(line);
        if (from < 0 || levels.size() == MOST_LEVELS || first.cell(line, from).isEmpty()) {
            return;
        }
        List<Integer> more = new ArrayList<>(levels);
        more.add(line);
        // A table of one ticker or of one feature has nothing to tell apart, but it has a row for its index.
        boolean isIndexed = levels.size() == 1
                && Math.abs(line - names) == 1
                && first.rows.get(line).size() == first.rows.get(names).size()
                && below.stream().anyMatch(finder::namesKeys);
        if (isIndexed || distinct(more, from) > distinct(levels, from)) {
            start = from;
            levels.add(line);
            Collections.sort(levels);
        }
    }

    /** The first column that both lines name, apart from those with the rows' own times and labels. */
    private int firstShared(int line) {
        List<String> lower = first.rows.get(Math.max(line, names));
        for (int column = 0; column < lower.size(); column++) {
            if (!first.cell(line, column).isEmpty()
                    && !first.cell(names, column).isEmpty()
                    && (!first.holdsKeys(column) || Collections.frequency(lower, lower.get(column)) > 1)) {
                return column;
            }
        }
        return -1;
    }

    private long distinct(List<Integer> lines, int from) {
        return IntStream.range(from, first.width)
                .filter(column -> !first.holdsKeys(column))
                .mapToObj(column ->
                        lines.stream().map(line -> merged(line, from, column)).toList())
                .distinct()
                .count();
    }

    /** An empty cell has been merged with the one before it. */
    private String merged(int line, int from, int column) {
        int at = column;
        while (at > from && first.cell(line, at).isEmpty()) {
            at--;
        }
        return oneLine(first.cell(line, at));
    }

    /** What a level is called at its left; empty if the name of a column stands there. */
    private String rowName(int line) {
        for (int column = 0; column < first.width; column++) {
            String cell = first.cell(line, column);
            if (!cell.isEmpty() && (column < start || (isShared(column) && first.typed.get(column)))) {
                int at = column;
                // A column's name may be merged over all the header's rows.
                boolean isMerged =
                        levels.stream().allMatch(other -> first.cell(other, at).equals(cell));
                return isMerged || Names.isTime(cell) || Names.timePart(cell) >= 0 ? "" : oneLine(cell);
            }
        }
        return "";
    }

    /** Whether the column is for the whole row, as its time or a remark is. */
    private boolean isShared(int column) {
        return column < start
                || (first.holdsKeys(column)
                        && levels.stream()
                                .allMatch(line -> first.cell(line, column).isEmpty()
                                        || Collections.frequency(first.rows.get(line), first.cell(line, column)) == 1));
    }

    private String flagFor(int line) {
        return rowName(line).isEmpty() ? "row" + (levels.indexOf(line) + 1) : rowName(line);
    }

    private int featureScore(int line) {
        String name = rowName(line);
        if (Names.isFeature(name) || FEATURE_ROWS.contains(Names.key(name))) {
            return 4;
        }
        return namesLabels(name)
                ? -4
                : (finder.mostCells(line, NameHints::isQuantity) ? 2 : 0) - (name.isEmpty() ? 0 : 1);
    }

    Header header() {
        int top = levels.get(0);
        int last = levels.get(levels.size() - 1);
        for (int line : below) {
            if (line > last && !finder.continuesHeader(line)) {
                break;
            }
            last = Math.max(last, line);
        }
        List<String> columns = columns(last);
        boolean isLonger = columns.size() > first.width && first.rowsOfWidth > 1;
        return new Header(
                List.copyOf(first.rows.get(top)), columns, top, last + 1, isLonger ? first.width : columns.size());
    }

    private List<String> columns(int last) {
        List<Integer> lines = below.stream().filter(line -> line <= last).toList();
        int count = 0;
        for (int line : levels) {
            count = Math.max(count, first.rows.get(line).size());
        }
        boolean isMerged = levels.size() == 1 && !lines.isEmpty() && hasUnclearNames();
        for (int line : isMerged ? lines : List.<Integer>of()) {
            count = Math.max(count, first.rows.get(line).size());
        }
        List<String> columns = new ArrayList<>();
        for (int column = 0; column < count; column++) {
            boolean isFeature =
                    levels.size() > 1 ? !isShared(column) : isMerged && column > 0 && first.holdsNumbers(column - 1);
            columns.add(isFeature ? merged(featureLevel, start, column) : keyName(column, lines));
        }
        if (columns.get(0).startsWith("#") && columns.get(0).length() > 1 && first.typed.get(0) && last > names) {
            columns.set(0, columns.get(0).substring(1).strip());
        }
        for (int line : lines) {
            if (!levels.contains(line)) {
                qualify(columns, line);
            }
        }
        return List.copyOf(columns);
    }

    /** The lowest row that names a column of times or labels wins. */
    private String keyName(int column, List<Integer> lines) {
        String name = "";
        for (int line : levels) {
            String cell = first.cell(line, column);
            name = cell.isEmpty() || (levels.size() > 1 && cell.equals(rowName(line))) ? name : cell;
        }
        for (int line : lines) {
            name = finder.namesKeys(line) && !first.cell(line, column).isEmpty() ? first.cell(line, column) : name;
        }
        return oneLine(name);
    }

    /** Adds this line's cells to the names that they tell apart. */
    private void qualify(List<String> columns, int line) {
        Map<List<String>, List<Integer>> alike = new LinkedHashMap<>();
        for (int column = start; column < columns.size(); column++) {
            List<String> key = new ArrayList<>(labels(column));
            key.add(columns.get(column));
            alike.computeIfAbsent(key, _key -> new ArrayList<>()).add(column);
        }
        for (List<Integer> same : alike.values()) {
            if (same.stream().map(column -> first.cell(line, column)).distinct().count() > 1) {
                same.forEach(
                        column -> columns.set(column, (columns.get(column) + " " + first.cell(line, column)).strip()));
            }
        }
    }

    private List<String> labels(int column) {
        return levels.stream()
                .filter(line -> line != featureLevel)
                .map(line -> merged(line, start, column))
                .toList();
    }

    private static String oneLine(String cell) {
        return Labels.normal(cell.indexOf('\n') < 0 ? cell : cell.replaceAll("\\s*\\n\\s*", " "));
    }

    /** The table with a row for each label of the levels, or as it is if there is just one level. */
    Table stacked(Table table) {
        if (levels.size() == 1) {
            return table;
        }
        Set<String> used = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        used.addAll(table.columns());
        List<String> labelColumns = new ArrayList<>();
        for (int line : levels) {
            if (line != featureLevel) {
                labelColumns.add(StackedTable.unused(rowName(line).isEmpty() ? "station" : rowName(line), used));
            }
        }
        StackedTable.Builder stack = new StackedTable.Builder(table, labelColumns);
        for (int column = start; column < table.columns().size(); column++) {
            if (!isShared(column)) {
                stack.add(column, labels(column), table.columns().get(column));
            }
        }
        return stack.build(
                Map.of("--features", flagFor(featureLevel)), stack.groups() > 1 ? labelColumns : List.of(), List.of());
    }
}
