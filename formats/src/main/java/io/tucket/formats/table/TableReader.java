package io.tucket.formats.table;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.ReadBudget;
import io.tucket.formats.input.ReaderThreads;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.sort.ModeNames;
import io.tucket.formats.sort.RowSorter;
import io.tucket.formats.text.DateOrder;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.Times;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads tables into rows for the sorter. */
public final class TableReader {
    private static final int MOST_REMARKS = 5;

    private final Tables tables;
    private final TableOptions options;
    private final Definition definition;
    private final Columns columns;
    private final CellFormats formats;
    private final @Nullable DateOrder dateOrder;
    private final Account account;
    private final GroupRows rows;
    private final ConstantLabels constants;
    private final SpellingFinder spellings;
    private final String adviceOnAveraging;

    /**
     * @param definitions gives what is known of a network
     * @throws BadInput with the cause, if the columns, the date order or the decimal mark cannot be worked out
     */
    public TableReader(
            TableGroup group,
            TableOptions given,
            Function<String, Definition> definitions,
            Account account,
            Refusals refusals,
            ReadBudget budget)
            throws IOException {
        this.account = account;
        definition = group.definition();
        Reshaping reshaping = new Reshaping(group.tables(), given, definition);
        options = reshaping.options();
        tables = new Tables(reshaping.tables(), budget);
        tables.keepInHeap();
        columns = ColumnFinder.find(tables, options, definition);
        tables.all.forEach(this::requireColumns);
        refuseAveraging();
        spellings = new SpellingFinder(tables, columns, options, SettledFiles.of(definition));
        formats = new CellFormats(tables, columns, spellings.spellings, options, group.formats());
        dateOrder = formats.dateOrder();
        ValueCells cells = new ValueCells(
                tables.names(columns.values()), spellings.spellings, SettledFiles.marks(definition, options), account);
        constants = new ConstantLabels(
                tables, columns.unusedLabels().constant(), definitions, options.by() != null, account, refusals);
        NetworkTimes times = new NetworkTimes(definitions, dateOrder, formats.packedDigits());
        rows = new GroupRows(tables, columns, times, cells, constants, new KnownLabels(definitions), account);
        Layout layout = options.layout().or(SettledFiles.of(definition));
        RowWarnings warnings = new RowWarnings(tables, columns, layout);
        boolean averagesOnPurpose = List.of("none").equals(options.by())
                || Objects.equals(SettledFiles.of(definition).getAveraged(), true);
        adviceOnAveraging = averagesOnPurpose ? "" : warnings.adviceOnAveraging();
        if (!reshaping.decisions.isEmpty()) {
            account.decided("layout", reshaping.decisions);
        }
        if (reshaping.parts > 0) {
            account.say(times.findParts(reshaping.parts, columns, Times.zone(definition.getZone()))
                    .toString());
        }
        report();
        new LayoutWarnings(tables, columns, layout).report(definition.getModes().isEmpty(), account);
        warnings.report(account);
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
                    throw table.file().refusal("it lacks the column " + Text.quote(tables.columns.get(column)));
                });
        List<String> absent = tables.names(columns.values().stream()
                .filter(column -> !tables.has(table, column))
                .toList());
        if (!absent.isEmpty()) {
            account.note(
                    "files that lack value columns, taken as missing",
                    () -> table.file().name() + " lacks " + Text.quote(String.join(",", absent)));
        }
    }

    private void report() throws IOException {
        ColumnReport report = new ColumnReport(tables, columns, account);
        report.decisions(formats, dateOrder, SettledFiles.of(definition).getMissing());
        tables.all.stream()
                .flatMap(table -> table.remarks().stream())
                .limit(MOST_REMARKS)
                .forEach(account::say);
        spellings.report(account);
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
        return rows.times.networks();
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
            // A later --where or --stamps may be for one odd file, so only the first files' are kept.
            if (definition.getModes().isEmpty()) {
                options.layout().keepIn(settings);
            }
            settings.setUnits(spellings.units().isEmpty() ? null : spellings.units());
            // A later --values may choose a part of the features, which says nothing of the other columns.
            if (definition.getModes().isEmpty() && !noFeatures().isEmpty()) {
                settings.setUnusedColumns(Stream.concat(
                                requireNonNullElse(settings.getUnusedColumns(), List.<String>of()).stream(),
                                tables.names(noFeatures()).stream())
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

    /** The columns of numbers that are not read. A later file may be too short to show that one is a code or a counter. */
    private List<Integer> noFeatures() {
        Stream<Integer> codes = columns.doubtful().entrySet().stream()
                .filter(column -> column.getValue().holdsCodes())
                .map(Map.Entry::getKey);
        return Stream.concat(columns.leftOut().stream(), codes).toList();
    }

    /** The modes' names, features and coordinates, as the columns give them. */
    public ModeNames modeNames() {
        List<String> by = tables.names(columns.by());
        List<String> values = tables.names(columns.values());
        return columns.isLong()
                ? new ModeNames(by, null, values.get(0), rows.coordinates, adviceOnAveraging)
                : new ModeNames(
                        Stream.concat(by.stream(), Stream.of("feature")).toList(),
                        values,
                        null,
                        rows.coordinates,
                        adviceOnAveraging);
    }

    /**
     * Adds every usable row to the sorter.
     *
     * @param replace whether the rows take the place of what is stored
     */
    public void read(String defaultNetwork, boolean replace, RowSorter sorter) throws IOException {
        ReaderThreads.run(tables.threads, workers -> {
            for (Table table : tables.all) {
                FileRows file = new FileRows(rows, table, formats.numbers(table), defaultNetwork, replace, sorter);
                tables.read(table, block -> {
                    workers.add(() -> file.parse(block), file::add);
                    return true;
                });
                tables.release(table);
            }
        });
        rows.finish();
    }
}
