package io.tucket.formats.table;

import io.tucket.formats.input.Account;
import io.tucket.formats.text.DayNumbers;
import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.TimeText;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Warns where columns or times may mean something else than they are taken for, and names the flag that says so. */
final class LayoutWarnings {
    private static final Set<Integer> PARTS_OF_A_DAY = Set.of(24, 25, 48, 96, 144, 288);
    private static final int HOUR_PART = 3;
    private static final String HOUR_24 = "(.*[ T])?24:00(:00)?|(19|20)\\d{6}24(00)?";

    private final Tables tables;
    private final Columns columns;
    private final Sample sample;
    private final Layout layout;

    /** @param layout the settings that are in force, from flags or from the network */
    LayoutWarnings(Tables tables, Columns columns, Layout layout) {
        this.tables = tables;
        this.columns = columns;
        this.layout = layout;
        sample = columns.sample();
    }

    /** @param isNew whether these files decide the network's modes */
    void report(boolean isNew, Account account) {
        List<String> warnings = new ArrayList<>(leftOut());
        repeatedNames().ifPresent(warnings::add);
        if (isNew) {
            stationsAsColumns()
                    .or(this::timesAsColumns)
                    .map(warning -> warning + (account.keepsState() ? ", and start any history anew" : ""))
                    .ifPresent(warnings::add);
        }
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
        return columns.sampledTimes()
                .allMatch(
                        time -> time.matches("[^:]{4,10}|[^:]*[ T]0?0:00[:.0Z]*") && !time.matches("\\d{10}|.* \\d+"));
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

    private String name(int column) {
        return tables.columns.get(column);
    }
}
