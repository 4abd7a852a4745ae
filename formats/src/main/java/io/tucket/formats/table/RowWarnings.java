package io.tucket.formats.table;

import io.tucket.formats.input.Account;
import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.Names;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warns of unused columns which show that some rows are not valid, or are not like the others. */
final class RowWarnings {
    private static final Set<String> NOT_VALID =
            Set.of("invalid", "bad", "false", "no", "n", "i", "error", "suspect", "rejected");
    private static final int SHOWN_CELLS = 5;

    private final Tables tables;
    private final Columns columns;
    private final Sample sample;
    private final Layout layout;
    private final List<Integer> series;
    private final List<Integer> unused;

    /** @param layout the settings that are in force, from flags or from the network */
    RowWarnings(Tables tables, Columns columns, Layout layout) {
        this.tables = tables;
        this.columns = columns;
        this.layout = layout;
        sample = columns.sample();
        series = LabelFinder.join(columns.network(), columns.by());
        unused = columns.unused(tables);
    }

    /** Whether a column under this name may say that some rows are no readings, or not like the others. */
    static boolean mayQualifyRows(String name) {
        return NameHints.isFlag(name) || NameHints.isPeriod(name) || NameHints.isUnit(name);
    }

    void report(Account account) {
        Stream.concat(flags().stream(), unused.stream().map(this::mixedRows).flatMap(Optional::stream))
                .forEach(warning -> account.say("warning: " + warning));
    }

    private Optional<String> flags() {
        List<Integer> flags = unused.stream()
                .filter(column -> NameHints.isFlag(name(column)) && !layout.choosesBy(name(column)))
                .filter(column -> sample.distinct(List.of(column)) > 1 || sample.any(column, RowWarnings::looksInvalid))
                .sorted(Comparator.comparing(column -> !sample.any(column, RowWarnings::looksInvalid)))
                .toList();
        if (flags.isEmpty()
                || layout.flagColumns() != null
                || (layout.where() != null && !sample.any(flags.get(0), RowWarnings::looksInvalid))) {
            return lettersBesideParts();
        }
        int flag = flags.get(0);
        return Optional.of(
                ("the column %s looks like a flag, with the cells %s, and all rows are used. To use only the valid"
                                + " ones, give --where %s%s")
                        .formatted(
                                Text.quote(name(flag)),
                                cells(flag),
                                condition(flag),
                                columns.values().size() > 1
                                        ? ", or --flag-columns if each value has its own flag"
                                        : ""));
    }

    /** Columns that are numbered like the parts of a period, and have as many, are their flags. */
    private Optional<String> lettersBesideParts() {
        if (columns.part().isEmpty() || layout.flagColumns() != null) {
            return Optional.empty();
        }
        long parts = sample.distinct(columns.part());
        return unused.stream()
                .collect(Collectors.groupingBy(
                        column -> ColumnRanges.stem(name(column)), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(alike -> alike.size() == parts)
                .findFirst()
                .map(alike ->
                        "all values are used, whatever their flags; to use only the valid ones, give --flag-columns "
                                + Account.shellWord(name(alike.get(0)) + ".." + name(alike.get(alike.size() - 1)) + "="
                                        + likeliest(alike.get(0))));
    }

    private static boolean looksInvalid(String flag) {
        return NOT_VALID.contains(flag.toLowerCase(Locale.ROOT)) || flag.matches("-\\d+(\\.0)?");
    }

    private Optional<String> mixedRows(int column) {
        boolean isUnit = NameHints.isUnit(name(column)) && columns.values().size() == 1;
        boolean isPeriod = NameHints.isPeriod(name(column))
                || (sample.distinct(List.of(column)) > 1 && sample.mostly(column, RowWarnings::namesPeriod));
        if ((!isUnit && !isPeriod) || layout.choosesBy(name(column)) || !sample.varies(series, column)) {
            return Optional.empty();
        }
        return Optional.of(
                "one station's rows have different %s in the column %s (%s), and are all used alike. To use one kind, give --where %s"
                        .formatted(
                                isUnit ? "units" : "periods",
                                Text.quote(name(column)),
                                cells(column),
                                condition(column)));
    }

    private static boolean namesPeriod(String cell) {
        return cell.length() < 40
                && cell.matches("(?i)(.*[\\d -])?(h|hr|hour(ly|s)?|day|daily|month(ly)?|min(ute)?s?)( .*)?");
    }

    private String cells(int column) {
        return byCount(column).limit(SHOWN_CELLS).map(Text::quote).collect(Collectors.joining(", "));
    }

    private Stream<String> byCount(int column) {
        return sample.counts(column).entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue()
                        .reversed()
                        .thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey);
    }

    private String likeliest(int column) {
        return byCount(column).filter(cell -> !looksInvalid(cell)).findFirst().orElse("VALID");
    }

    private String condition(int column) {
        return Account.shellWord(name(column) + "=" + likeliest(column));
    }

    /** What to do if rows share a time and labels. */
    String adviceOnAveraging() {
        List<Integer> key = Stream.of(columns.time(), columns.part(), series)
                .flatMap(List::stream)
                .toList();
        List<Integer> ids = unused.stream()
                .filter(column -> !columns.leftOut().contains(column))
                .toList();
        return ids.stream()
                .filter(column -> sample.size() > sample.distinct(key)
                        && sample.varies(key, column)
                        && !columns.coordinates().contains(column))
                .min(Comparator.<Integer, Boolean>comparing(column -> !Names.isIdentifier(name(column)))
                        .thenComparing(column -> sample.distinct(List.of(column))))
                .map(column ->
                        "They differ in the column %s; give --by %s to keep them apart in a new network, or --where %s to choose"
                                .formatted(
                                        Text.quote(name(column)),
                                        Account.shellWord(String.join(",", tables.names(withLabel(column)))),
                                        condition(column)))
                .orElse("If a column tells them apart, name it in --where, or in --by for a new network");
    }

    /** The last label of a long table names the features, and must stay last. */
    private List<Integer> withLabel(int column) {
        List<Integer> by = new ArrayList<>(columns.by());
        by.add(columns.isLong() && Names.isFeature(name(by.get(by.size() - 1))) ? by.size() - 1 : by.size(), column);
        return by;
    }

    private String name(int column) {
        return tables.columns.get(column);
    }
}
