package io.tucket.formats.table;

import static io.tucket.formats.table.LabelFinder.join;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.FileSettings;
import io.tucket.formats.input.Account;
import io.tucket.formats.table.ColumnBehaviour.Verdict;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes the columns that the user or the definition names, and works out the rest. */
final class ColumnFinder {
    private final Tables tables;
    private final TableOptions options;
    private final Definition definition;
    private final DefinedColumns defined;
    private final FileSettings settled;
    private final boolean grows;
    private final Set<Integer> taken = new HashSet<>();
    private final NoDataMarks marks;
    private final Table.Roles stated;
    private final Sample head;
    private final Map<Integer, Verdict> doubtful = new TreeMap<>();
    private Sample sample;
    private boolean hasWholeTimes;
    private List<Integer> network = List.of();
    private List<Integer> time = List.of();
    private List<Integer> part = List.of();
    private List<Integer> by = List.of();
    private List<Integer> values = List.of();

    private ColumnFinder(Tables tables, TableOptions options, Definition definition) throws IOException {
        this.tables = tables;
        this.options = options;
        this.definition = definition;
        defined = DefinedColumns.of(definition, tables);
        settled = SettledFiles.of(definition);
        grows = Objects.equals(definition.getGrow(), true);
        marks = SettledFiles.marks(definition, options);
        stated = statedRoles(tables);
        head = Sample.head(tables, marks);
        sample = head;
    }

    static Columns find(Tables tables, TableOptions options, Definition definition) throws IOException {
        return new ColumnFinder(tables, options, definition).find();
    }

    /** The roles that some file states, and whose columns the others have too. */
    private static Table.Roles statedRoles(Tables tables) {
        return tables.all.stream()
                .map(Table::roles)
                .filter(roles -> !(roles.time().isEmpty()
                        && roles.by().isEmpty()
                        && roles.values().isEmpty()))
                .filter(roles -> tables.all.stream()
                        .allMatch(table -> join(roles.time(), roles.by()).stream()
                                .allMatch(name -> Names.find(table.columns(), name) >= 0)))
                .findFirst()
                .orElse(Table.Roles.UNKNOWN);
    }

    private Columns find() throws IOException {
        if (sample.size() == 0) {
            boolean isChosen = options.layout().or(settled).where() != null;
            throw refusal(isChosen ? "it has no row that --where asks for" : "it has no rows under its header");
        }
        network = named(options.networkColumn() == null ? null : List.of(options.networkColumn()), "--network-column");
        time = named(options.time(), "--time");
        part = named(
                tables.columns.contains(Reshaping.PART_COLUMN) ? List.of(Reshaping.PART_COLUMN) : null,
                "--time-columns");
        by = named(options.by() != null ? options.by() : defined.by(), "--by");
        values = named(options.values() != null ? options.values() : defined.values(), "--values");
        by.forEach(this::refuseTimeAsLabel);
        network.forEach(this::refuseTimeAsLabel);
        time = TimeFinder.inPartOrder(tables, time.isEmpty() ? take(findTime()) : time);
        values = values.isEmpty() ? take(stillFree(statedValues())) : values;
        boolean guessesLabels = options.by() == null && defined.by() == null;
        if (guessesLabels || values.isEmpty() || free().map(this::name).anyMatch(RowWarnings::mayQualifyRows)) {
            sampleWholeTimes();
        }
        if (guessesLabels) {
            List<Integer> known = stillFree(stated.by());
            by = take(labels().guess(
                            network,
                            known,
                            free().filter(column -> !known.contains(column)).toList()));
        }
        values = values.isEmpty() ? take(guessValues()) : values;
        if (guessesLabels) {
            addNamedLabels();
        }
        boolean isLong = isLong();
        List<Integer> leftOut = otherNumbers();
        if (grows && !defined.isNew() && !isLong && options.values() == null) {
            values = join(values, take(leftOut));
            leftOut = List.of();
        }
        if (options.values() != null || (isLong && !defined.isNew())) {
            doubtful.clear();
        }
        List<Integer> coordinates = Stream.concat(
                        free().filter(column -> Names.isLongitude(name(column))).limit(1),
                        free().filter(column -> Names.isLatitude(name(column))).limit(1))
                .toList();
        boolean timeWasChosen = (options.time() != null && time.size() > 1)
                || free().anyMatch(
                                column -> TimeFinder.holdsTimes(sample, column) || Names.timePart(name(column)) >= 0);
        return new Columns(
                time,
                part,
                network,
                by,
                values,
                coordinates.size() == 2 ? coordinates : List.of(),
                isLong,
                leftOut,
                doubtful,
                timeWasChosen,
                unusedLabels(),
                sample);
    }

    private void sampleWholeTimes() throws IOException {
        if (!hasWholeTimes) {
            sample = WholeTimes.sample(tables, time, marks);
            hasWholeTimes = true;
        }
    }

    private List<Integer> findTime() {
        List<Integer> known = settledTime().orElseGet(() -> stillFree(stated.time()));
        return known.isEmpty() ? new TimeFinder(tables, sample, free().toList()).guess() : known;
    }

    /** Files may each hold other variables, but only if all state theirs is nothing left to guess. */
    private List<String> statedValues() {
        return tables.all.stream().anyMatch(table -> table.roles().values().isEmpty())
                ? List.of()
                : tables.all.stream()
                        .flatMap(table -> table.roles().values().stream())
                        .toList();
    }

    private List<Integer> stillFree(List<String> names) {
        return names.stream()
                .map(name -> Names.find(tables.columns, name))
                .filter(column -> column >= 0 && !taken.contains(column))
                .distinct()
                .toList();
    }

    private LabelFinder labels() {
        return new LabelFinder(tables, sample, join(time, part));
    }

    private Optional<List<Integer>> settledTime() {
        return Optional.ofNullable(settled.getTimeColumns())
                .filter(names -> !names.isEmpty() && tables.hasAll(names))
                .map(names -> tables.find(names, "--time"))
                .filter(columns -> columns.stream().noneMatch(taken::contains));
    }

    /** A table with one of a wide network's features is still wide. */
    private boolean isLong() {
        if (values.size() != 1 || by.isEmpty()) {
            return false;
        }
        String column = name(values.get(0));
        String value = defined.value();
        boolean isOwn = value != null && Names.key(value).equals(Names.key(column));
        if (!isOwn && by.size() == defined.modes() - 1) {
            return false;
        }
        if (value != null && !isOwn && options.values() == null && !Names.isValue(column)) {
            throw refusal(("network %s takes its values from the column %s, and here they are in %s; give --values %s"
                            + " if that is the same quantity, or else another --network")
                    .formatted(
                            Text.quote(definition.getNetwork()),
                            Text.quote(value),
                            Text.quote(column),
                            Account.shellWord(column)));
        }
        return true;
    }

    /** The columns of numbers with no role, apart from those that the network has left out from its start. */
    private List<Integer> otherNumbers() throws IOException {
        List<String> unused = requireNonNullElse(settled.getUnusedColumns(), List.of());
        List<Integer> others = free().filter(column -> Names.find(unused, name(column)) < 0)
                .filter(column -> doubtful.getOrDefault(column, Verdict.BESIDE_VALUE) == Verdict.BESIDE_VALUE)
                .toList();
        if (others.stream().anyMatch(column -> !sample.mostly(column, _cell -> true))) {
            sampleWholeTimes();
        }
        return readings(others);
    }

    /**
     * Adds the columns whose names show them to hold stations or features. With one label, such a column is a mode only
     * in a network that may grow, or whose definition has that mode.
     */
    private void addNamedLabels() throws IOException {
        UnusedLabels unused = unusedLabels();
        boolean takesConstants = defined.isNew() ? grows : by.size() < defined.modes() - 1;
        for (int column : takesConstants ? join(unused.varying(), unused.constant()) : unused.varying()) {
            if (UnusedLabels.isCertain(name(column)) && by.size() < Limits.MAX_SLICE_MODES - 1) {
                List<Integer> added = take(List.of(column));
                by = Names.isPlace(name(column)) ? join(added, by) : join(by, added);
            }
        }
    }

    private UnusedLabels unusedLabels() throws IOException {
        boolean mayLackLabels = UnusedLabels.Finder.lacksStations(tables.names(by), values.size())
                || (values.size() == 1 && free().anyMatch(column -> Names.isFeature(name(column))));
        if (!mayLackLabels || Objects.equals(settled.getAveraged(), true)) {
            return UnusedLabels.NONE;
        }
        sampleWholeTimes();
        return new UnusedLabels.Finder(tables, sample, network, join(time, part), by, values.size())
                .find(free().toList(), labels()::couldLabel);
    }

    private List<Integer> named(@Nullable List<String> names, String flag) {
        boolean none = names == null
                || names.equals(List.of(""))
                || (names.equals(List.of("none")) && Names.find(tables.columns, "none") < 0);
        return none ? List.of() : take(tables.find(requireNonNull(names), flag));
    }

    private List<Integer> take(List<Integer> columns) {
        for (int column : columns) {
            if (!taken.add(column)) {
                throw refusal("the column " + Text.quote(name(column))
                        + " can serve as only one of --time, --by, --values and --network-column");
            }
        }
        return columns;
    }

    private void refuseTimeAsLabel(int column) {
        if (TimeFinder.holdsTimes(sample, column)
                && (Names.isTime(name(column)) || !sample.mostly(column, NumberText::isNumber))
                && sample.distinct(List.of(column)) > 1) {
            throw refusal("the column " + Text.quote(name(column))
                    + " holds times, and each would become a label; name it with --time");
        }
    }

    private List<Integer> guessValues() {
        List<Integer> numeric = readings(free().toList());
        if (numeric.isEmpty()) {
            throw refusal("no column holds numbers; name them with --values. The columns are " + tables.listing());
        }
        Optional<Integer> value =
                numeric.stream().filter(column -> Names.isValue(name(column))).findFirst();
        if (value.isPresent()) {
            // The other columns of a long table describe its value, unless they vary as readings do.
            doubtful.clear();
            numeric.stream()
                    .filter(column -> !column.equals(value.get()) && sample.varies(join(network, by), column))
                    .forEach(column -> doubtful.put(column, Verdict.BESIDE_VALUE));
        }
        return value.map(List::of).orElse(numeric);
    }

    /** Those of the columns that hold readings. It notes the others that look as if they might. */
    private List<Integer> readings(List<Integer> candidates) {
        Layout layout = options.layout().or(settled);
        List<Integer> columns = candidates.stream()
                .filter(column -> !layout.choosesBy(name(column)))
                .toList();
        List<Integer> series = join(join(network, by), part);
        List<Verdict> verdicts = new ColumnBehaviour(tables, sample, head, series).judge(columns);
        List<Integer> readings = new ArrayList<>();
        boolean reports = values.isEmpty() || (!defined.isNew() && grows);
        for (int at = 0; at < columns.size(); at++) {
            if (verdicts.get(at) == Verdict.READINGS) {
                readings.add(columns.get(at));
            } else if (reports && verdicts.get(at) != Verdict.OTHER) {
                doubtful.put(columns.get(at), verdicts.get(at));
            }
        }
        return readings;
    }

    private Stream<Integer> free() {
        return IntStream.range(0, tables.fileColumn()).boxed().filter(column -> !taken.contains(column));
    }

    private String name(int column) {
        return tables.columns.get(column);
    }

    private BadInput refusal(String cause) {
        return tables.all.get(0).file().refusal(cause);
    }
}
