package io.tucket.formats.table;

import static java.util.Objects.requireNonNull;

import io.tucket.avro.FileSettings;
import io.tucket.formats.text.DateOrder;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.TimeText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the order of day and month and the decimal mark. One cell often cannot show them, so it scans the files. */
final class CellFormats {
    private static final int MONTHS = 12;
    private static final int ENOUGH_POINTS = 1_000;

    private final Map<DateOrder, String> dateEvidence = new EnumMap<>(DateOrder.class);
    private final IdentityHashMap<Table, NumberText> numbers = new IdentityHashMap<>();
    private final TableOptions options;
    private final FileSettings settled;
    private @Nullable String markToKeep;
    private @Nullable String yearLastDate;
    private @Nullable String shortYear;
    private boolean packedDigits = true;
    private boolean sawTenDigits;
    private String lastTime = "";

    /**
     * Counts the cells of one table that only a decimal point, or only a decimal comma, can read. It also keeps one
     * cell with a comma that both can read.
     */
    private static final class DecimalCounts {
        long point;
        long comma;
        boolean anyComma;

        @Nullable
        String eitherWithComma;

        void add(CellBlock block, int row, int[] places, CellSpelling[] spellings) {
            for (int at = 0; at < places.length; at++) {
                int cell = row * block.columns + places[at];
                boolean isPlain = spellings[at].kind() == CellSpelling.Kind.PLAIN;
                if (places[at] != ColumnPlaces.ABSENT
                        && !(isPlain && addPlain(block.bytes, block.bounds[cell], block.bounds[cell + 1]))) {
                    add(spellings[at].number(block.text(row, places[at])));
                }
            }
        }

        /** Counts a cell of ASCII with no comma, and returns false if it must be looked at as text. */
        private boolean addPlain(byte[] text, int from, int to) {
            int lastPoint = -1;
            for (int at = from; at < to; at++) {
                if (text[at] == '.') {
                    lastPoint = at;
                } else if (text[at] == ',' || text[at] < 0) {
                    return false;
                }
            }
            if (lastPoint < 0) {
                return true;
            }
            if (to - lastPoint != ".000".length()) {
                point += text[to - 1] >= '0' && text[to - 1] <= '9' ? 1 : 0;
                return true;
            }
            if (Double.isNaN(NumberText.POINT.parseShort(text, from, to))) {
                return false;
            }
            // The point may group thousands if one to three digits lead up to it, and the first is no zero.
            int first = text[from] == '-' ? from + 1 : from;
            point += lastPoint > first && lastPoint - first <= 3 && text[first] != '0' ? 0 : 1;
            return true;
        }

        void add(String cell) {
            boolean hasComma = cell.indexOf(',') >= 0;
            anyComma |= hasComma;
            if (!hasComma && cell.indexOf('.') < 0) {
                return;
            }
            if (!hasComma && cell.length() - cell.lastIndexOf('.') != ".000".length()) {
                point += Character.isDigit(cell.charAt(cell.length() - 1)) ? 1 : 0;
                return;
            }
            boolean asPoint = !Double.isNaN(NumberText.POINT.parse(cell));
            boolean asComma = !Double.isNaN(NumberText.COMMA.parse(cell));
            point += asPoint && !asComma ? 1 : 0;
            comma += asComma && !asPoint ? 1 : 0;
            eitherWithComma = asPoint && asComma && hasComma ? cell : eitherWithComma;
        }
    }

    /** @param settled what the network's first files showed, which decides where these show nothing */
    CellFormats(
            Tables tables, Columns columns, List<CellSpelling> spellings, TableOptions options, FileSettings settled)
            throws IOException {
        CellSpelling[] ofValues = spellings.toArray(new CellSpelling[0]);
        this.settled = settled;
        this.options = options;
        for (Table table : tables.all) {
            DecimalCounts counts = new DecimalCounts();
            ColumnPlaces places = tables.places(table);
            int[] values = places.of(columns.values());
            int time = columns.time().get(0);
            boolean nameIsValue = columns.values().contains(tables.fileColumn());
            // The rows of other networks in the table's file count too.
            tables.read(table.whole(), block -> {
                for (int row = 0; row < block.rows(); row++) {
                    if (!showsNothing(block, row, places.of(time))) {
                        addTime(places.text(block, row, time), table, block.lines[row]);
                    }
                    counts.add(block, row, values, ofValues);
                    if (nameIsValue) {
                        counts.add(places.constant(tables.fileColumn()));
                    }
                    // The scan stops early once the mark is clearly a point. Dates with the year last and ten-digit
                    // times are ambiguous, so they need the whole file.
                    if (counts.point >= ENOUGH_POINTS && counts.comma == 0 && yearLastDate == null && !sawTenDigits) {
                        return false;
                    }
                }
                return true;
            });
            NumberText chosen = chooseDecimalMark(counts, table);
            numbers.put(table, chosen);
            if (markToKeep == null && (counts.anyComma || chosen.mark() == ',')) {
                markToKeep = String.valueOf(chosen.mark());
            }
        }
    }

    /** Whether a time's cell plainly starts with its year or is a count, and is not of ten digits. */
    private static boolean showsNothing(CellBlock block, int row, int place) {
        if (place == ColumnPlaces.ABSENT) {
            return false;
        }
        int from = block.bounds[row * block.columns + place];
        int to = block.bounds[row * block.columns + place + 1];
        int at = from;
        while (at < to && block.bytes[at] >= '0' && block.bytes[at] <= '9') {
            at++;
        }
        return at - from > 2 && (at == to ? to - from != 10 : block.bytes[at] >= 0);
    }

    private void addTime(String text, Table table, long line) {
        if (text.equals(lastTime)) {
            return;
        }
        lastTime = text;
        if (text.length() == 10 && isDigits(text)) {
            sawTenDigits = true;
            packedDigits = packedDigits && TimeText.isPacked(text);
        }
        int[] date = TimeText.yearLast(text);
        if (date.length == 0) {
            return;
        }
        Supplier<String> where = () -> Text.quote(text) + " (" + table.file().name() + ", line " + line + ")";
        if ((date[0] > MONTHS) != (date[1] > MONTHS)) {
            dateEvidence.computeIfAbsent(date[0] > MONTHS ? DateOrder.DMY : DateOrder.MDY, _order -> where.get());
        }
        yearLastDate = yearLastDate == null ? where.get() : yearLastDate;
        shortYear = shortYear == null && date[2] < 100 ? where.get() : shortYear;
    }

    private static boolean isDigits(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (!Character.isDigit(text.charAt(at))) {
                return false;
            }
        }
        return true;
    }

    private NumberText chooseDecimalMark(DecimalCounts counts, Table table) {
        var conversion = table.file().conversion();
        if (conversion != null) {
            return conversion.decimal() == ',' ? NumberText.COMMA : NumberText.POINT;
        }
        if (options.decimal() != null) {
            return options.decimal() == ',' ? NumberText.COMMA : NumberText.POINT;
        }
        String kept = settled.getDecimal();
        if (kept != null && !kept.equals(".") && !kept.equals(",")) {
            throw new BadInput("files.decimal must be . or , in a definition, not " + Text.quote(kept));
        }
        // Where commas part the cells, as in JSON, a number such as 1.234 has a decimal point.
        boolean commasPartCells =
                table.decisions().getOrDefault("--separator", ",").equals(",");
        if (counts.point + counts.comma == 0 && kept != null && (counts.anyComma || !commasPartCells)) {
            return kept.equals(",") ? NumberText.COMMA : NumberText.POINT;
        }
        if (counts.point + counts.comma == 0 && counts.eitherWithComma != null) {
            throw table.file()
                    .refusal("the comma in " + Text.quote(counts.eitherWithComma)
                            + " may mark decimals or thousands; give --decimal , or --decimal .");
        }
        return counts.comma > counts.point ? NumberText.COMMA : NumberText.POINT;
    }

    NumberText numbers(Table table) {
        return requireNonNull(numbers.get(table));
    }

    /** The decimal mark, if a later file may need to be told it. */
    @Nullable
    String markToKeep() {
        return markToKeep;
    }

    /** Whether some date's form leaves the order of day and month open. */
    boolean needsDateOrder() {
        return yearLastDate != null;
    }

    /** The order that the network's first files had, if they needed one. */
    @Nullable
    DateOrder settledOrder() {
        String kept = settled.getDateOrder();
        if (kept != null && !kept.matches("(?i)dmy|mdy")) {
            throw new BadInput("files.dateOrder must be dmy or mdy in a definition, not " + Text.quote(kept));
        }
        return kept == null ? null : DateOrder.valueOf(kept.toUpperCase(Locale.ROOT));
    }

    boolean packedDigits() {
        return packedDigits;
    }

    /** The order of day and month. It is null if the user gave none and no date needs one. */
    @Nullable
    DateOrder dateOrder() {
        DateOrder given = options.dateOrder();
        if (given != null && dateEvidence.size() == 1 && !dateEvidence.containsKey(given)) {
            throw new BadInput("--date-order cannot be right for "
                    + dateEvidence.values().iterator().next());
        }
        if (given != null || yearLastDate == null) {
            return given;
        }
        DateOrder kept = settledOrder();
        if (kept != null && dateEvidence.keySet().stream().allMatch(kept::equals)) {
            return kept;
        }
        String flag = "; give --date-order dmy or --date-order mdy";
        if (shortYear != null) {
            throw new BadInput("the date " + shortYear + " has a two-digit year, so its order is not certain" + flag);
        }
        if (dateEvidence.size() == 1) {
            return dateEvidence.keySet().iterator().next();
        }
        throw new BadInput((dateEvidence.isEmpty()
                        ? "no date shows whether the day or the month comes first in " + yearLastDate
                        : "the dates disagree on whether the day or the month comes first: "
                                + String.join(" and ", dateEvidence.values()))
                + flag);
    }
}
