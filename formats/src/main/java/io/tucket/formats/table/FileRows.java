package io.tucket.formats.table;

import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.sort.RowSorter;
import io.tucket.formats.sort.Series;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.PlainTimes;
import io.tucket.formats.text.TimeText;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adds one table's rows to the sorter, in their order. A row is checked as text if it is the first with its labels, or
 * if the account must hear of it. All others go from their parsed numbers straight to the sorter.
 */
final class FileRows {
    /** Beyond this size, new keys are not remembered. */
    private static final int MOST_KEY_BYTES = 1 << 23;

    private static final int WHOLE_PERIOD = -1;

    /** What is known of the rows that have certain cells in the {@link GroupRows#keyColumns}. */
    private record Known(int series, TimeText times, int part) {}

    private final GroupRows group;
    private final Columns columns;
    private final Account account;
    private final ColumnPlaces places;
    private final InputFile input;
    private final String file;
    private final long fileStart;
    private final String defaultNetwork;
    private final boolean replace;
    private final RowSorter sorter;
    private final ParsedBlock.Layout layout;
    /** The places among the value columns of those that this file's rows name. */
    private final int[] named;

    /** The places among the {@link #named} columns of those that the table has. */
    private final int[] own;

    private final double[] rowValues;
    private final List<String> features;
    private final int[] keyPlaces;
    private final DistinctTexts keys = new DistinctTexts();
    private final List<Known> known = new ArrayList<>();
    private byte[] key = new byte[64];
    /** Whether the time and the values are all in the table's own cells, and none is the file's name. */
    private final boolean hasOwnCells;

    FileRows(
            GroupRows group,
            Table table,
            NumberText numbers,
            String defaultNetwork,
            boolean replace,
            RowSorter sorter) {
        this.group = group;
        this.defaultNetwork = defaultNetwork;
        this.replace = replace;
        this.sorter = sorter;
        Tables tables = group.tables;
        columns = group.columns;
        account = group.account;
        places = tables.places(table);
        input = table.file();
        file = input.name();
        fileStart = sorter.position(file, 0);
        // A column that only another file has must not replace stored values with missing ones.
        named = IntStream.range(0, columns.values().size())
                .filter(value -> !replace || tables.has(table, columns.values().get(value)))
                .toArray();
        List<Integer> values =
                IntStream.of(named).mapToObj(columns.values()::get).toList();
        features = tables.names(values);
        int[] valuePlaces = places.of(values);
        own = IntStream.range(0, named.length)
                .filter(at -> valuePlaces[at] != ColumnPlaces.ABSENT)
                .toArray();
        rowValues = new double[named.length];
        Arrays.fill(rowValues, Double.NaN);
        int[] indices = IntStream.of(own).map(at -> named[at]).toArray();
        layout = new ParsedBlock.Layout(places.of(columns.time()), present(valuePlaces), indices, numbers, group.cells);
        keyPlaces = present(places.of(group.keyColumns));
        hasOwnCells = !values.contains(tables.fileColumn()) && !columns.time().contains(tables.fileColumn());
    }

    private static int[] present(int[] places) {
        return IntStream.of(places)
                .filter(place -> place != ColumnPlaces.ABSENT)
                .toArray();
    }

    /** Any thread may call it. */
    ParsedBlock parse(CellBlock block) {
        return new ParsedBlock(block, layout, group.times.plain());
    }

    void add(ParsedBlock parsed) {
        parsed.block.notes.forEach(account::note);
        int row = 0;
        for (CellBlock.Fault fault : parsed.block.faults) {
            addRows(parsed, row, fault.row());
            row = fault.row();
            account.rowRead();
            String detail = fault.detail().isEmpty() ? "" : ": " + fault.detail();
            account.skip(fault.reason(), () -> input.place(fault.line()) + detail);
        }
        addRows(parsed, row, parsed.block.rows());
    }

    private void addRows(ParsedBlock parsed, int from, int to) {
        for (int row = from; row < to; row++) {
            if (!addKnown(parsed, row)) {
                addChecked(parsed.block, row);
            }
        }
    }

    /** Adds the row if its key is known, and there is nothing to say of it. */
    private boolean addKnown(ParsedBlock parsed, int row) {
        int length = readKey(parsed.block, row);
        int number = keys.find(key, 0, length);
        if (number < 0 || parsed.unreadable[row]) {
            return false;
        }
        Known rows = known.get(number);
        long time = rows.times().instant(parsed.times[row]);
        time = time != PlainTimes.DECLINED ? time : parseTime(parsed.block, row, rows.times());
        if (time != PlainTimes.DECLINED && rows.part() != WHOLE_PERIOD) {
            time = group.times.startOfPart(time, rows.part(), rows.times()).orElse(PlainTimes.DECLINED);
        }
        if (time == PlainTimes.DECLINED) {
            return false;
        }
        account.rowRead();
        group.timed++;
        for (int at = 0; at < own.length; at++) {
            rowValues[own[at]] = group.cells.take(parsed.values[row * own.length + at], named[own[at]]);
        }
        sorter.addAnother(rows.series(), time, rowValues, replace, fileStart + parsed.block.lines[row]);
        return true;
    }

    /** Puts the row's key into {@link #key}, and returns its length. A byte that UTF-8 never has ends each cell. */
    private int readKey(CellBlock block, int row) {
        int length = 0;
        for (int place : keyPlaces) {
            int from = block.bounds[row * block.columns + place];
            int count = block.bounds[row * block.columns + place + 1] - from;
            if (length + count >= key.length) {
                key = Arrays.copyOf(key, 2 * (length + count));
            }
            System.arraycopy(block.bytes, from, key, length, count);
            length += count;
            key[length++] = (byte) 0xFF;
        }
        return length;
    }

    private long parseTime(CellBlock block, int row, TimeText times) {
        List<String> parts = new ArrayList<>();
        for (int place : layout.time) {
            parts.add(block.text(row, place));
        }
        OptionalLong time = times.parse(TimeText.join(parts));
        return times.wasAtClockChange() ? PlainTimes.DECLINED : time.orElse(PlainTimes.DECLINED);
    }

    private void addChecked(CellBlock block, int row) {
        Known rows = check(places.texts(block, row), block.lines[row]);
        if (rows != null && hasOwnCells && keys.bytes() < MOST_KEY_BYTES) {
            int length = readKey(block, row);
            if (keys.add(key, 0, length) == known.size()) {
                known.add(rows);
            }
        }
    }

    /** Adds or counts the row. Returns null if other rows with its key may need to be checked too. */
    private @Nullable Known check(List<String> row, long line) {
        Supplier<String> where = () -> input.place(line);
        String network = columns.network().isEmpty()
                ? defaultNetwork
                : row.get(columns.network().get(0));
        List<String> labels = group.labels.spell(network, Tables.pick(row, columns.by()));
        TimeText times = group.times.of(network);
        String timeText = TimeText.join(Tables.pick(row, columns.time()));
        OptionalLong time = times.parse(timeText);
        int part = columns.part().isEmpty()
                ? WHOLE_PERIOD
                : Integer.parseInt(row.get(columns.part().get(0)));
        if (time.isPresent() && part != WHOLE_PERIOD) {
            time = group.times.startOfPart(time.getAsLong(), part, times);
            if (time.isEmpty()) {
                account.note("cells for a day that its month lacks, or an hour that the clocks skip; left out", 1);
                return null;
            }
        }
        account.rowRead();
        if (time.isEmpty()) {
            group.untimed++;
            account.skip(
                    "unreadable time",
                    () -> where.get() + ", column " + name(columns.time().get(0)) + ": " + Text.quote(timeText)
                            + " is not a time");
            return null;
        }
        if (network.isEmpty() || labels.contains("")) {
            int column =
                    network.isEmpty() ? columns.network().get(0) : columns.by().get(labels.indexOf(""));
            account.skip("no label", () -> where.get() + ", column " + name(column) + " is empty");
            return null;
        }
        group.timed++;
        ConstantLabels.Verdict verdict = group.constants.admit(network, row, where);
        if (verdict == ConstantLabels.Verdict.REFUSED) {
            return null;
        }
        if (times.wasAtClockChange()) {
            account.note(
                    "local times at a clock change; a repeated hour counts as its first, an absent one moves forward",
                    () -> where.get() + ": " + Text.quote(timeText));
        }
        double[] values = new double[named.length];
        for (int at = 0; at < values.length; at++) {
            values[at] = group.cells.read(row.get(columns.values().get(named[at])), named[at], layout.numbers, where);
        }
        int modes = labels.size() - (columns.isLong() ? 1 : 0);
        Series series = Series.of(
                network,
                labels.subList(0, modes),
                columns.isLong() ? labels.subList(modes, modes + values.length) : features);
        int number = sorter.add(series, time.getAsLong(), values, replace, file, line);
        group.addCoordinates(row, labels, layout.numbers);
        return verdict == ConstantLabels.Verdict.FITS ? new Known(number, times, part) : null;
    }

    private String name(int column) {
        return Text.quote(group.tables.columns.get(column));
    }
}
