package io.tucket.formats.table;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.RowSorter;
import io.tucket.formats.sort.Series;
import io.tucket.formats.text.DateOrder;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.TimeText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Times;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads tables into rows for the sorter. */
public final class TableReader {
    private final Tables tables;
    private final TableOptions options;
    private final Definition definition;
    private final Function<String, Definition> definitions;
    private final Columns columns;
    private final CellFormats formats;
    private final @Nullable DateOrder dateOrder;
    private final Account account;
    private final ValueCells cells;
    private final ConstantLabels constants;
    private final Map<String, List<Double>> coordinates = new HashMap<>();
    private final Map<String, TimeText> timesByNetwork = new HashMap<>();
    private final Map<ZoneId, TimeText> timesByZone = new HashMap<>();
    private long timed;
    private long untimed;

    /**
     * @param definitions gives what is known of a network
     * @throws BadInput with the cause, if the columns, the date order or the decimal mark cannot be worked out
     */
    public TableReader(
            TableGroup group,
            TableOptions options,
            Function<String, Definition> definitions,
            Account account,
            Refusals refusals)
            throws IOException {
        this.options = options;
        this.definitions = definitions;
        this.account = account;
        definition = group.definition();
        tables = new Tables(group.tables());
        columns = ColumnFinder.find(tables, options, definition);
        tables.all.forEach(this::requireColumns);
        refuseAveraging();
        formats = new CellFormats(tables, columns, options, group.formats());
        dateOrder = formats.dateOrder();
        cells = new ValueCells(tables.names(columns.values()), SettledFiles.missing(definition, options), account);
        constants = new ConstantLabels(
                tables, columns.unusedLabels().constant(), definitions, options.by() != null, account, refusals);
        report();
    }

    /** Where the network knows its one label, {@link ConstantLabels} refuses only the rows of the others. */
    private void refuseAveraging() {
        List<String> known = List.copyOf(
                requireNonNullElse(SettledFiles.of(definition).getConstantColumns(), Map.<String, String>of())
                        .keySet());
        for (String name : tables.names(columns.unusedLabels().varying())) {
            boolean isChecked = UnusedLabels.isCertain(name) && Names.find(known, name) >= 0;
            if (options.by() == null && !definition.getModes().isEmpty() && !isChecked) {
                throw tables.all
                        .get(0)
                        .text()
                        .file()
                        .refusal(("the column %s tells its rows apart, and network %s has no such mode; give another"
                                        + " --network for these rows, or --by %s to average them")
                                .formatted(
                                        Text.quote(name),
                                        Text.quote(definition.getNetwork()),
                                        Account.shellWord(
                                                columns.by().isEmpty()
                                                        ? "none"
                                                        : String.join(",", tables.names(columns.by())))));
            }
        }
    }

    private void requireColumns(Table table) {
        Stream.of(columns.time(), columns.network(), columns.by())
                .flatMap(List::stream)
                .filter(column -> !tables.has(table, column))
                .findFirst()
                .ifPresent(column -> {
                    throw table.text().file().refusal("it lacks the column " + Text.quote(tables.columns.get(column)));
                });
        List<String> absent = tables.names(columns.values().stream()
                .filter(column -> !tables.has(table, column))
                .toList());
        if (!absent.isEmpty()) {
            account.note(
                    "files that lack value columns, taken as missing",
                    () -> table.text().file().name() + " lacks " + Text.quote(String.join(",", absent)));
        }
    }

    private void report() {
        ColumnReport report = new ColumnReport(tables, columns, account);
        report.decisions(formats, dateOrder, SettledFiles.of(definition).getMissing());
        if (!definition.getModes().isEmpty() && options.values() == null) {
            report.newColumns(definition.getNetwork(), Objects.equals(definition.getGrow(), true));
        }
        if (options.by() == null && columns.unusedLabels().filesOverlap()) {
            report.overlappingFiles(definition.getNetwork());
        }
        DateOrder kept = formats.settledOrder();
        if (options.dateOrder() == null && kept != null && dateOrder != null && dateOrder != kept) {
            account.say(
                    "warning: these dates are %s, and those of network %s are %s. Its files that do not show their order are still read as %3$s"
                            .formatted(text(dateOrder), Text.quote(definition.getNetwork()), text(kept)));
        }
    }

    private static String text(DateOrder order) {
        return order.name().toLowerCase(Locale.ROOT);
    }

    /** The networks that the rows have named. */
    public Set<String> networks() {
        return timesByNetwork.keySet();
    }

    /** Keeps in a network's definition what these tables settle, unless earlier ones have settled it. */
    public void settle(Definition network) {
        SettledFiles.change(network, settings -> {
            if (settings.getTimeColumns() == null && columns.timeWasChosen()) {
                settings.setTimeColumns(tables.names(columns.time()));
            }
            if (settings.getDateOrder() == null && dateOrder != null && formats.needsDateOrder()) {
                settings.setDateOrder(text(dateOrder));
            }
            if (settings.getDecimal() == null) {
                settings.setDecimal(formats.markToKeep());
            }
            // A later --values may choose a part of the features, which says nothing of the other columns.
            if (definition.getModes().isEmpty() && !columns.leftOut().isEmpty()) {
                settings.setUnusedColumns(Stream.concat(
                                requireNonNullElse(settings.getUnusedColumns(), List.<String>of()).stream(),
                                tables.names(columns.leftOut()).stream())
                        .toList());
            }
            if (settings.getConstantColumns() == null && settings.getAveraged() == null) {
                Map<String, String> labels = constants.of(network.getNetwork());
                boolean averages = options.by() != null
                        && !columns.unusedLabels().varying().isEmpty();
                settings.setAveraged(averages ? true : null);
                settings.setConstantColumns(averages || labels.isEmpty() ? null : labels);
            }
        });
    }

    /** The modes' names, features and coordinates, as the columns give them. */
    public ModeNames modeNames() {
        List<String> by = tables.names(columns.by());
        List<String> values = tables.names(columns.values());
        return columns.isLong()
                ? new ModeNames(by, null, values.get(0), coordinates)
                : new ModeNames(Stream.concat(by.stream(), Stream.of("feature")).toList(), values, null, coordinates);
    }

    /**
     * Adds every usable row to the sorter.
     *
     * @param replace whether the rows take the place of what is stored
     */
    public void read(String defaultNetwork, boolean replace, RowSorter sorter) throws IOException {
        for (Table table : tables.all) {
            tables.read(table, new FileRows(table, defaultNetwork, replace, sorter));
        }
        if (untimed > timed) {
            throw new BadInput("most times in " + Text.quote(String.join(",", tables.names(columns.time())))
                    + " cannot be read; name the time's columns with --time, or write them as 2015-03-01 08:00");
        }
        cells.finish();
    }

    private TimeText times(String network) {
        return timesByNetwork.computeIfAbsent(
                network,
                name -> timesByZone.computeIfAbsent(
                        Times.zone(definitions.apply(name).getZone()),
                        zone -> new TimeText(zone, dateOrder, formats.packedDigits())));
    }

    private final class FileRows implements Table.Rows {
        private final String file;
        private final String defaultNetwork;
        private final boolean replace;
        private final RowSorter sorter;
        private final NumberText numbers;
        /** The places among the value columns of those that this file's rows name. */
        private final int[] named;

        private final List<String> features;

        FileRows(Table table, String defaultNetwork, boolean replace, RowSorter sorter) {
            this.file = table.text().file().name();
            this.defaultNetwork = defaultNetwork;
            this.replace = replace;
            this.sorter = sorter;
            numbers = formats.numbers(table);
            // A column that only another file has must not replace stored values with missing ones.
            named = IntStream.range(0, columns.values().size())
                    .filter(value ->
                            !replace || tables.has(table, columns.values().get(value)))
                    .toArray();
            features = tables.names(
                    IntStream.of(named).mapToObj(columns.values()::get).toList());
        }

        @Override
        public boolean row(List<String> row, long line) {
            account.rowRead();
            Supplier<String> where = () -> file + ", line " + line;
            String network = columns.network().isEmpty()
                    ? defaultNetwork
                    : row.get(columns.network().get(0));
            List<String> labels = Tables.pick(row, columns.by());
            TimeText timeParser = times(network);
            String timeText = TimeText.join(Tables.pick(row, columns.time()));
            OptionalLong time = timeParser.parse(timeText);
            if (time.isEmpty()) {
                untimed++;
                account.skip(
                        "unreadable time",
                        () -> where.get() + ", column "
                                + Text.quote(tables.columns.get(columns.time().get(0))) + ": " + Text.quote(timeText)
                                + " is not a time");
            } else if (network.isEmpty() || labels.contains("")) {
                int column = network.isEmpty()
                        ? columns.network().get(0)
                        : columns.by().get(labels.indexOf(""));
                account.skip(
                        "no label",
                        () -> where.get() + ", column " + Text.quote(tables.columns.get(column)) + " is empty");
            } else {
                timed++;
                if (!constants.admit(network, row, where)) {
                    return true;
                }
                if (timeParser.wasAtClockChange()) {
                    account.note(
                            "local times at a clock change; a repeated hour counts as its first, an absent one moves forward",
                            () -> where.get() + ": " + Text.quote(timeText));
                }
                double[] values = new double[features.size()];
                Arrays.setAll(
                        values, at -> cells.read(row.get(columns.values().get(named[at])), named[at], numbers, where));
                int modes = labels.size() - (columns.isLong() ? 1 : 0);
                sorter.add(
                        Series.of(
                                network,
                                labels.subList(0, modes),
                                columns.isLong() ? labels.subList(modes, modes + values.length) : features),
                        time.getAsLong(),
                        values,
                        replace,
                        file,
                        line);
                addCoordinates(row, labels);
            }
            return true;
        }

        /** A station that moved keeps its smallest longitude, so that row order does not matter. */
        private void addCoordinates(List<String> row, List<String> labels) {
            if (!labels.isEmpty() && !columns.coordinates().isEmpty()) {
                List<Double> point = Tables.pick(row, columns.coordinates()).stream()
                        .map(numbers::parse)
                        .toList();
                if (point.stream().allMatch(Double::isFinite)) {
                    coordinates.merge(
                            labels.get(0),
                            point,
                            BinaryOperator.minBy(Comparator.<List<Double>, Double>comparing(each -> each.get(0))
                                    .thenComparing(each -> each.get(1))));
                }
            }
        }

        @Override
        public void unreadable(long line, String reason, String detail) {
            account.rowRead();
            account.skip(reason, () -> file + ", line " + line + (detail.isEmpty() ? "" : ": " + detail));
        }
    }
}
