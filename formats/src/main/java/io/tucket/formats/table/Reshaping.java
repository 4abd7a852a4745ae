package io.tucket.formats.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.input.ReadBudget;
import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Applies a {@link Layout} to tables, so that each of their rows is one time and one set of labels. A setting that the
 * network has kept is left aside for a file that lacks its columns.
 */
final class Reshaping {
    /** The column that numbers the parts of a row's period, from 0. */
    static final String PART_COLUMN = "(part)";

    private final Definition definition;
    private final Layout given;
    private final Layout layout;
    private List<Table> tables;
    private TableOptions options;

    /** The settings that have been applied, as flags. */
    final Map<String, String> decisions = new LinkedHashMap<>();

    /** The number of parts in a row's period; 0 if it has none. */
    int parts;

    Reshaping(List<Table> tables, TableOptions options, Definition definition) throws IOException {
        this.tables = tables;
        this.options = options;
        this.definition = definition;
        given = options.layout();
        layout = given.or(SettledFiles.of(definition));
        layout.conditions().forEach(this::choose);
        if (layout.flagColumns() != null) {
            applyFlags(layout.flagColumns());
        }
        if (layout.partColumns() != null) {
            stackParts(layout.partColumns());
        }
        if (layout.features() != null) {
            stackStations(layout.features());
        }
    }

    List<Table> tables() {
        return tables;
    }

    /** The user's options, in terms of the columns that the tables have now. */
    TableOptions options() {
        return options;
    }

    private void choose(String column, List<String> wanted) {
        List<Table> chosen = new ArrayList<>();
        for (Table table : tables) {
            Tables one = new Tables(List.of(table), ReadBudget.NONE);
            if (given.where() == null && !one.hasAll(List.of(column))) {
                chosen.add(table);
                continue;
            }
            chosen.add(new ChosenRows(
                    table, ownColumns(one, List.of(column), "--where").get(0), wanted));
            decisions.put("--where", String.join(",", requireNonNull(layout.where())));
        }
        tables = chosen;
    }

    private static List<Integer> ownColumns(Tables one, List<String> names, String flag) {
        List<Integer> found = one.find(names, flag);
        if (found.contains(one.fileColumn())) {
            throw one.all.get(0).file().refusal(flag + " cannot name the file; give only the files that you want");
        }
        return found;
    }

    private void applyFlags(String setting) throws IOException {
        int equals = setting.lastIndexOf('=');
        if (equals < 1) {
            throw new BadInput("--flag-columns must name the columns and the valid flags, such as V01..V24=V, not "
                    + Text.quote(setting));
        }
        List<String> names = List.of(setting.substring(0, equals).split(",", -1));
        List<String> valid = List.of(setting.substring(equals + 1).strip().split(" *, *", -1));
        List<Table> flagged = new ArrayList<>();
        for (Table table : tables) {
            Tables one = new Tables(List.of(table), ReadBudget.NONE);
            if (given.flagColumns() == null && !one.hasAll(names)) {
                flagged.add(table);
                continue;
            }
            List<String> values = layout.partColumns() != null ? layout.partColumns() : options.values();
            flagged.add(new FlaggedTable(
                    table, FlagPairs.find(one, ownColumns(one, names, "--flag-columns"), values), valid));
            decisions.put("--flag-columns", setting);
        }
        tables = flagged;
    }

    private void stackParts(List<String> names) throws IOException {
        Tables all = new Tables(tables, ReadBudget.NONE);
        if (given.partColumns() == null && !all.hasAll(names)) {
            return;
        }
        if ("end".equals(layout.stamps()) || layout.features() != null) {
            throw new BadInput(
                    "--time-columns says when each value starts, and its rows name their stations; leave out "
                            + (layout.features() != null ? "--features" : "--stamps end"));
        }
        List<String> columns = all.names(ownColumns(all, names, "--time-columns"));
        Sample head = Sample.head(all, NoDataMarks.NONE);
        int first = all.columns.indexOf(columns.get(0));
        if (Names.timePart(columns.get(0)) == 0
                || (!ColumnBehaviour.holdsNumbers(head, first) && TimeFinder.holdsTimes(head, first))) {
            throw new BadInput("--time-columns is for columns of values, and %s holds times; name it with --time"
                    .formatted(Text.quote(columns.get(0))));
        }
        String value = valueColumn(all);
        if (options.values() != null && !options.values().equals(List.of(value))) {
            throw new BadInput("--time-columns names the value columns, so leave out --values");
        }
        parts = columns.size();
        stack(columns, PART_COLUMN, String::valueOf, value, List.of());
        decisions.put("--time-columns", String.join(",", names));
    }

    private void stackStations(String features) throws IOException {
        Tables all = new Tables(tables, ReadBudget.NONE);
        List<String> modes = definition.getModes().stream().map(Mode::getName).toList();
        boolean namesHeaderRow = tables.stream()
                .allMatch(table -> Names.key(table.decisions().getOrDefault("--features", ""))
                        .equals(Names.key(features)));
        boolean needsKept = all.hasAll(List.of(features))
                && (modes.isEmpty() || !all.hasAll(modes))
                && tables.stream().noneMatch(table -> table.decisions().containsKey("--features"));
        if (namesHeaderRow || (given.features() == null && !needsKept)) {
            return;
        }
        int featureColumn = ownColumns(all, List.of(features), "--features").get(0);
        String value = valueColumn(all);
        List<String> stations = options.values() != null && !options.values().equals(List.of(value))
                ? all.names(ownColumns(all, options.values(), "--values"))
                : stationColumns(all, featureColumn);
        String station = StackedTable.unused("station", used(all));
        List<String> labels = List.of(station, all.columns.get(featureColumn));
        stack(stations, station, stations::get, value, labels);
        if (options.by() != null) {
            List<String> by = new ArrayList<>(options.by());
            by.removeIf(name -> name.equals("none") || Names.find(labels, name) >= 0);
            by.addAll(labels);
            options = options.withColumns(by, null);
        }
        decisions.put("--features", all.columns.get(featureColumn));
    }

    /** Every column of numbers that has no other role. A station may well be named like an id, or read the same twice. */
    private List<String> stationColumns(Tables all, int features) throws IOException {
        Sample sample = Sample.head(all, SettledFiles.marks(definition, options));
        Set<Integer> taken = new HashSet<>(List.of(features));
        List<String> named = new ArrayList<>(requireNonNullElse(options.by(), List.of()));
        named.add(requireNonNullElse(options.networkColumn(), "file"));
        named.forEach(name -> taken.add(Names.find(all.columns, name)));
        List<Integer> free = IntStream.range(0, all.fileColumn())
                .filter(column -> !taken.contains(column))
                .boxed()
                .toList();
        List<Integer> time =
                options.time() != null ? all.find(options.time(), "--time") : new TimeFinder(all, sample, free).guess();
        Sample whole = WholeTimes.sample(all, time, SettledFiles.marks(definition, options));
        List<String> stations = all.names(free.stream()
                .filter(column -> !time.contains(column) && ColumnBehaviour.holdsNumbers(whole, column))
                .filter(column -> !Names.isCounter(all.columns.get(column))
                        && !NameHints.isCalendar(all.columns.get(column))
                        && !layout.choosesBy(all.columns.get(column)))
                .toList());
        if (stations.isEmpty()) {
            throw all.all
                    .get(0)
                    .file()
                    .refusal("no column holds a station's numbers; name those columns with --values");
        }
        return stations;
    }

    private static String valueColumn(Tables all) {
        return StackedTable.unused("value", used(all));
    }

    private static Set<String> used(Tables all) {
        Set<String> used = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        used.addAll(all.columns);
        return used;
    }

    /** @param label gives the label for the place of a column in the list */
    private void stack(
            List<String> columns, String labelColumn, IntFunction<String> label, String value, List<String> by) {
        List<Table> stacked = new ArrayList<>();
        for (Table table : tables) {
            StackedTable.Builder stack = new StackedTable.Builder(table, List.of(labelColumn));
            List<String> own = Tables.distinctNames(table);
            for (int at = 0; at < columns.size(); at++) {
                int column = Names.find(own, columns.get(at));
                if (column >= 0) {
                    stack.add(column, List.of(label.apply(at)), value);
                }
            }
            if (stack.groups() == 0) {
                throw table.file().refusal("it has none of the value columns, such as " + Text.quote(columns.get(0)));
            }
            stacked.add(stack.build(Map.of(), by, List.of(value)));
        }
        tables = stacked;
        options = options.withColumns(options.by(), null);
    }
}
