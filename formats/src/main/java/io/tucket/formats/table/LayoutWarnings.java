package io.tucket.formats.table;

import io.tucket.formats.input.Account;
import io.tucket.formats.text.DayNumbers;
import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.TimeText;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warns where the tables may mean something else than they are taken for, and names the flag that says so. */
final class LayoutWarnings {
    private static final Set<Integer> PARTS_OF_A_DAY = Set.of(24, 25, 48, 96, 144, 288);
    private static final Set<String> NOT_VALID =
            Set.of("invalid", "bad", "false", "no", "n", "i", "error", "suspect", "rejected");
    private static final int SHOWN_CELLS = 5;
    private static final int HOUR_PART = 3;
    private static final String HOUR_24 = "(.*[ T])?24:00(:00)?|(19|20)\\d{6}24(00)?";

    private final Tables tables;
    private final Columns columns;
    private final Sample sample;
    private final Layout layout;
    private final List<Integer> series;
    private final List<Integer> unused;

    /** @param layout the settings that are in force, from flags or from the network */
    LayoutWarnings(Tables tables, Columns columns, Layout layout) {
        this.tables = tables;
        this.columns = columns;
        this.layout = layout;
        sample = columns.sample();
        series = LabelFinder.join(columns.network(), columns.by());
        Set<Integer> used = Stream.of(columns.time(), columns.part(), series, columns.values())
                .flatMap(List::stream)
                .collect(Collectors.toSet());
        unused = IntStream.range(0, tables.fileColumn())
                .filter(column -> !used.contains(column))
                .boxed()
                .toList();
    }

    /** Whether a column under this name may say that some rows are no readings, or not like the others. */
    static boolean mayQualifyRows(String name) {
        return NameHints.isFlag(name) || NameHints.isPeriod(name) || NameHints.isUnit(name);
    }

    /** @param isNew whether these files decide the network's modes */
    void report(boolean isNew, Account account) {
        List<String> warnings = new ArrayList<>(leftOut());
        repeatedNames().ifPresent(warnings::add);
        if (isNew) {
            stationsAsColumns().or(this::timesAsColumns).ifPresent(warnings::add);
        }
        flags().ifPresent(warnings::add);
        unused.stream().map(this::mixedRows).flatMap(Optional::stream).forEach(warnings::add);
        endStamps().ifPresent(warnings::add);
        warnings.forEach(warning -> account.say("warning: " + warning));
        if (sample.mostly(columns.time().get(0), DayNumbers::isDayNumber)) {
            account.say("the times are a spreadsheet's day numbers, counted as from 1900");
        }
    }

    private List<String> leftOut() {
        Map<ColumnBehaviour.Verdict, List<Integer>> byReason = new LinkedHashMap<>();
        columns.doubtful()
                .forEach((column, verdict) -> byReason.computeIfAbsent(verdict, _verdict -> new ArrayList<>())
                        .add(column));
        List<String> warnings = new ArrayList<>();
        byReason.forEach((verdict, left) -> warnings.add("%s %s left out, since %s %s%s; %s"
                .formatted(
                        Text.cut(tables.names(left).stream().map(Text::quote).collect(Collectors.joining(", ")), 300),
                        left.size() == 1 ? "is" : "are",
                        left.size() == 1 ? "it" : "each",
                        verdict.reason,
                        verdict == ColumnBehaviour.Verdict.FEW_NUMBERS
                                ? ", such as " + Text.quote(notNumber(left.get(0)))
                                : "",
                        verdict == ColumnBehaviour.Verdict.FEW_NUMBERS
                                ? "write them as numbers, or name one that means no data with --missing"
                                : "if that holds readings, add it to --values")));
        return warnings;
    }

    private String notNumber(int column) {
        return sample.texts(column).stream()
                .filter(cell -> !NumberText.isNumber(cell))
                .findFirst()
                .orElse("");
    }

    private Optional<String> repeatedNames() {
        List<String> used = tables.names(LabelFinder.join(columns.by(), columns.values()));
        return tables.renamed.entrySet().stream()
                .filter(name -> used.contains(name.getKey()) || used.contains(name.getValue()))
                .findFirst()
                .map(name ->
                        "several columns are named %s, and the second is called %s here; rename them if they are stations"
                                .formatted(Text.quote(name.getValue()), Text.quote(name.getKey())));
    }

    private Optional<String> stationsAsColumns() {
        List<Integer> labels = columns.by().stream()
                .filter(column -> column != tables.fileColumn())
                .toList();
        List<String> values = tables.names(columns.values());
        if (labels.size() != 1
                || values.size() < 2
                || Names.isPlace(name(labels.get(0)))
                || periodParts().isPresent()) {
            return Optional.empty();
        }
        int label = labels.get(0);
        boolean namesFeatures = Names.isFeature(name(label)) || sample.share(label, NameHints::isQuantity) >= 0.5;
        if (!namesFeatures || 2 * values.stream().filter(NameHints::isQuantity).count() > values.size()) {
            return Optional.empty();
        }
        return Optional.of(
                ("the column %s seems to name features, but its labels are taken as stations, and columns such as %s"
                                + " as features. If those columns are stations, give --features %s")
                        .formatted(Text.quote(name(label)), Text.quote(values.get(0)), Account.shellWord(name(label))));
    }

    private Optional<String> timesAsColumns() {
        return periodParts()
                .map(range ->
                        ("the columns %s are taken as features. If they are the parts of each row's period, such as its"
                                        + " hours, give --time-columns %s")
                                .formatted(Text.quote(range), Account.shellWord(range)));
    }

    /** The range of the value columns that are numbered like the hours of a day or the days of a month, or named as months. */
    private Optional<String> periodParts() {
        if (columns.values().size() < 2) {
            return Optional.empty();
        }
        List<String> months = tables.names(columns.values()).stream()
                .dropWhile(name -> !Names.key(name).startsWith("jan"))
                .limit(12)
                .toList();
        if (months.size() == 12 && Names.key(months.get(11)).matches("de[cz].*")) {
            return Optional.of(months.get(0) + ".." + months.get(11));
        }
        String stem =
                ColumnRanges.stem(name(columns.values().get(columns.values().size() / 2)));
        List<String> alike = tables.columns.stream()
                .filter(name -> ColumnRanges.stem(name).equals(stem))
                .toList();
        int count = alike.size();
        boolean areClocks = count > 1 && alike.stream().allMatch(TimeText::isTimeOfDay);
        boolean areCounted = PARTS_OF_A_DAY.contains(count)
                || (count >= 28 && count <= 31 && columns.time().size() == 2);
        return areClocks || (areCounted && hasOnlyDates())
                ? Optional.of(alike.get(0) + ".." + alike.get(count - 1))
                : Optional.empty();
    }

    private boolean hasOnlyDates() {
        return timeTexts()
                .allMatch(
                        time -> time.matches("[^:]{4,10}|[^:]*[ T]0?0:00[:.0Z]*") && !time.matches("\\d{10}|.* \\d+"));
    }

    private Stream<String> timeTexts() {
        return IntStream.range(0, sample.size())
                .mapToObj(row -> TimeText.join(columns.time().stream()
                        .map(column -> sample.text(row, column))
                        .toList()));
    }

    private Optional<String> flags() {
        List<Integer> flags = unused.stream()
                .filter(column -> NameHints.isFlag(name(column)) && !layout.choosesBy(name(column)))
                .filter(column ->
                        sample.distinct(List.of(column)) > 1 || sample.any(column, LayoutWarnings::looksInvalid))
                .sorted(Comparator.comparing(column -> !sample.any(column, LayoutWarnings::looksInvalid)))
                .toList();
        if (flags.isEmpty()
                || layout.flagColumns() != null
                || (layout.where() != null && !sample.any(flags.get(0), LayoutWarnings::looksInvalid))) {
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
                || (sample.distinct(List.of(column)) > 1 && sample.mostly(column, LayoutWarnings::namesPeriod));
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

    private Optional<String> endStamps() {
        if (layout.stamps() != null || !columns.part().isEmpty()) {
            return Optional.empty();
        }
        for (int column : columns.time()) {
            String form = Names.timePart(name(column)) == HOUR_PART ? HOUR_24 + "|24|2400" : HOUR_24;
            boolean has24 = sample.any(column, cell -> cell.contains("24") && cell.matches(form));
            if (has24 || NameHints.isEnd(name(column))) {
                return Optional.of(
                        ("the column %s %s, but each time is taken as the start of its period. If it is the end,"
                                        + " give --stamps end; --stamps start ends this warning")
                                .formatted(
                                        Text.quote(name(column)), has24 ? "has the hour 24" : "is named like an end"));
            }
        }
        return Optional.empty();
    }

    /** What to do if rows share a time and labels. It is empty if nothing in the tables could tell them apart. */
    String adviceOnAveraging() {
        List<Integer> key = Stream.of(columns.time(), columns.part(), series)
                .flatMap(List::stream)
                .toList();
        boolean areMany = (double) sample.size() >= 2 * (double) sample.distinct(key);
        List<Integer> ids = unused.stream()
                .filter(column -> !columns.leftOut().contains(column))
                .toList();
        return ids.stream()
                .filter(column -> sample.size() > sample.distinct(key)
                        && sample.varies(key, column)
                        && !columns.coordinates().contains(column))
                .min(Comparator.<Integer, Boolean>comparing(column -> !Names.isIdentifier(name(column)))
                        .thenComparing(column -> sample.distinct(List.of(column))))
                .map(column -> "They differ in the column %s; give --by %s to keep them apart, or --where %s to choose"
                        .formatted(
                                Text.quote(name(column)),
                                Account.shellWord(String.join(",", tables.names(withLabel(column)))),
                                condition(column)))
                .orElse(
                        areMany || (!ids.isEmpty() && sample.size() == sample.distinct(key))
                                ? "If a column tells them apart, name it in --by or --where"
                                : "");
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
