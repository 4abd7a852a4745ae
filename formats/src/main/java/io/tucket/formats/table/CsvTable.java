package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.tucket.formats.input.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** A CSV or TSV file, from its header down. */
record CsvTable(TextFile text, char separator, Header header) implements HeadedTable {
    static CsvReader.CsvReaderBuilder reader(char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true);
    }

    /** Returns the record's cells, stripped of spaces and without the empty cells at the end. */
    static List<String> cells(CsvRecord record) {
        List<String> cells = new ArrayList<>(record.getFieldCount());
        for (int i = 0; i < record.getFieldCount(); i++) {
            cells.add(cell(record.getField(i)));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** Strips a field of spaces. */
    static String cell(String field) {
        String cell = field.strip();
        if (!cell.isEmpty() && (isNoBreak(cell.charAt(0)) || isNoBreak(cell.charAt(cell.length() - 1)))) {
            cell = cell.replaceAll("^\\h+|(?<!\\h)\\h+$", "");
        }
        // A space after the separator hides the quote from the CSV reader.
        boolean quoted = cell.length() > 1 && field.startsWith(" ") && cell.startsWith("\"") && cell.endsWith("\"");
        return quoted ? cell.substring(1, cell.length() - 1) : cell;
    }

    private static boolean isNoBreak(char letter) {
        return letter == '\u00A0' || letter == '\u202F';
    }

    @Override
    public String separatorName() {
        return separator == '\t' ? "tab" : separator == ' ' ? "space" : String.valueOf(separator);
    }

    /** The CSV library takes over at the first line that is not plain, and reads every other encoding. */
    @Override
    public void readBlocks(Blocks blocks) throws IOException {
        BlockWriter.write(columns().size(), blocks, out -> {
            PlainCsvReader plain = new PlainCsvReader(this, out);
            if (!text.charset().equals(UTF_8) || !PlainCsvLine.supports(separator) || !plain.read()) {
                readFrom(plain.line(), out);
            }
        });
    }

    @Override
    public void read(Rows rows) throws IOException {
        readFrom(1, rows);
    }

    private void readFrom(long firstLine, Rows rows) throws IOException {
        try (BufferedReader in = text.open()) {
            for (int i = 0; i < header.linesAbove(); i++) {
                in.readLine();
            }
            Iterator<CsvRecord> records = reader(separator).ofCsvRecord(in).iterator();
            records.next();
            for (boolean more = true; more && records.hasNext(); ) {
                CsvRecord record = records.next();
                long line = header.linesAbove() + record.getStartingLineNumber();
                more = line < firstLine || line <= header.lastLine() || readRow(record, line, rows);
            }
        } catch (CsvParseException e) {
            throw text.file()
                    .refusal("a quote is not closed, or a row is too large: "
                            + requireNonNullElse(e.getCause(), e).getMessage());
        }
    }

    private boolean readRow(CsvRecord record, long line, Rows rows) throws IOException {
        List<String> cells = cells(record);
        String last = record.getField(record.getFieldCount() - 1);
        if ((!header.fits(cells, record.getFieldCount()) || last.endsWith("\n"))
                && last.strip().lines().count() > 1
                && !cells.equals(header.cells())) {
            throw text.file().refusal("line " + line + " opens a quote that swallows the lines after it");
        }
        return checkRow(cells, record.getFieldCount(), line, rows);
    }

    /**
     * Passes a line on as a row or as a fault, unless it is blank or repeats the header. Returns whether to go on.
     *
     * @param fields the number of cells, with the empty ones at the end
     */
    boolean checkRow(List<String> cells, int fields, long line, Rows rows) throws IOException {
        List<String> columns = columns();
        if (cells.isEmpty() || cells.equals(header.cells())) {
            return true;
        }
        boolean fits = header.fits(cells, fields);
        if (cells.size() > 1 && cells.size() >= columns.size() / 2 && isOtherHeader(cells)) {
            throw text.file()
                    .refusal("line " + line
                            + " starts a second table with other columns; put each table in a file of its own");
        }
        if (cells.get(0).startsWith("#") && (!fits || cells.get(0).matches("#(group|datatype|default)"))) {
            rows.unreadable(line, "a comment", "");
        } else if (!fits) {
            rows.unreadable(line, "the wrong number of cells", fields + " cells under " + columns.size() + " columns");
        } else {
            cells.addAll(Collections.nCopies(columns.size() - cells.size(), ""));
            return rows.row(cells, line);
        }
        return true;
    }

    private boolean isOtherHeader(List<String> cells) {
        List<String> columns = header.cells();
        String middle = cells.get(cells.size() / 2);
        return !middle.isEmpty()
                && !Character.isDigit(middle.charAt(0))
                && columns.contains(middle)
                && cells.stream()
                                .filter(cell -> !cell.isEmpty() && columns.contains(cell))
                                .count()
                        > Math.max(1, cells.size() / 2);
    }
}
