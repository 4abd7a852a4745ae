package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.tucket.formats.input.TextFile;
import io.tucket.formats.table.SpacedTable.Spacing;
import io.tucket.protocol.BadInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds a text file's separator and header from its first lines. */
public final class CsvSniffer {
    private static final int LINES = 400;
    private static final int CHARS = 4 << 20;

    /** One way to split the lines, and the line of names that it shows. */
    private record Candidate(FirstRows first, int names, Function<Header, Table> table) {
        /** Decimal commas can also split the rows evenly, but the header then seldom has the same width. */
        double score() {
            int cells = first.rows.get(names).size();
            return (double) first.rowsOfWidth * (cells <= first.width ? 1 : 0.5) * cells / Math.max(first.width, cells)
                    + first.typed.cardinality() / (first.width + 1.0);
        }
    }

    private final TextFile text;
    private final TableOptions options;
    private final List<String> lines;
    private @Nullable Candidate best;

    private CsvSniffer(TextFile text, TableOptions options) throws IOException {
        this.text = text;
        this.options = options;
        lines = head(text, LINES + requireNonNullElse(options.skipRows(), 0));
    }

    /**
     * Finds the table in a text file.
     *
     * @throws BadInput with the cause, if the file is no table
     */
    public static Table open(TextFile text, TableOptions options) throws IOException {
        return new CsvSniffer(text, options).open();
    }

    private Table open() {
        Character given = options.separator();
        for (char separator : given != null ? List.of(given) : List.of('\t', ';', '|', ',')) {
            if (anyHas(separator)) {
                trySeparator(separator);
            }
        }
        // A title or a comment may hold the only commas.
        boolean splitsFew = best == null || 2 * best.first().rowsOfWidth < lines.size() - best.names();
        if (given == null ? splitsFew : given == ' ') {
            for (Spacing spacing : Spacing.values()) {
                trySpacing(spacing);
            }
        }
        if (best == null) {
            throw text.file()
                    .refusal(
                            "found no header row with rows of times and numbers under it; if this is a table, give --separator and --skip-rows");
        }
        HeaderRows header = new HeaderRows(
                best.first(),
                best.names(),
                options.skipRows() != null,
                options.layout().features());
        return header.stacked(best.table().apply(header.header()));
    }

    private void trySeparator(char separator) {
        List<List<String>> rows = new ArrayList<>();
        List<Integer> widths = new ArrayList<>();
        CellBuffer cells = new CellBuffer();
        while (rows.size() < lines.size()) {
            String line = lines.get(rows.size());
            if (PlainCsvLine.supports(separator) && line.length() < PlainCsvLine.MOST_BYTES) {
                byte[] bytes = line.concat("\n").getBytes(UTF_8);
                int first = cells.count;
                cells.reserve(bytes.length, bytes.length);
                if (PlainCsvLine.split(bytes, 0, (byte) separator, cells) != PlainCsvLine.NOT_PLAIN) {
                    rows.add(cells.textsFrom(first));
                    widths.add(cells.count - first);
                    continue;
                }
            }
            int count = linesOfRow(rows.size(), separator);
            Optional<CsvRecord> record =
                    parse(String.join("\n", lines.subList(rows.size(), rows.size() + count)), separator);
            rows.add(record.map(CsvTable::cells).orElse(List.of()));
            widths.add(record.map(CsvRecord::getFieldCount).orElse(0));
            rows.addAll(Collections.nCopies(count - 1, List.of()));
            widths.addAll(Collections.nCopies(count - 1, 0));
        }
        consider(new FirstRows(rows, widths), header -> new CsvTable(text, separator, header));
    }

    /**
     * A quoted name may have line breaks. Lines are joined only if their quotes all close at the end of a cell, so that
     * a stray quote in a title cannot take in the lines after it.
     */
    private int linesOfRow(int first, char separator) {
        boolean isQuoted = false;
        for (int at = first; at < lines.size(); at++) {
            String line = lines.get(at);
            for (int quote = line.indexOf('"'); quote >= 0; quote = line.indexOf('"', quote + 1)) {
                int beside = isQuoted ? quote + 1 : quote - 1;
                if (beside >= 0
                        && beside < line.length()
                        && line.charAt(beside) != separator
                        && line.charAt(beside) != '"') {
                    return 1;
                }
                isQuoted = !isQuoted;
            }
            if (!isQuoted) {
                return at - first + 1;
            }
        }
        return 1;
    }

    private static Optional<CsvRecord> parse(String line, char separator) {
        try {
            return CsvTable.reader(separator).ofCsvRecord(line).stream().findFirst();
        } catch (CsvParseException e) {
            return Optional.empty();
        }
    }

    /** Any prose splits at its spaces, so a table needs two columns of numbers or times. */
    private void trySpacing(Spacing spacing) {
        List<List<String>> rows = lines.stream().map(spacing::split).toList();
        FirstRows first = new FirstRows(rows, rows.stream().map(List::size).toList());
        if (first.typed.cardinality() > 1) {
            consider(
                    first,
                    header -> new SpacedTable(text, spacing, header, spacing.find(lines.get(header.linesAbove()))));
        }
    }

    private void consider(FirstRows first, Function<Header, Table> table) {
        int names =
                options.skipRows() != null ? options.skipRows() : new HeaderFinder(first).names(options.namedColumns());
        if (names >= 0 && names < lines.size() && first.rows.get(names).size() > 1) {
            Candidate tried = new Candidate(first, names, table);
            best = best == null || tried.score() > best.score() ? tried : best;
        }
    }

    private boolean anyHas(char separator) {
        for (String line : lines) {
            if (line.indexOf(separator) >= 0) {
                return true;
            }
        }
        return false;
    }

    private static List<String> head(TextFile text, int count) throws IOException {
        List<String> lines = new ArrayList<>();
        long chars = 0;
        try (BufferedReader in = text.open()) {
            for (String line = in.readLine();
                    line != null && lines.size() < count && (chars < CHARS || lines.size() < 3);
                    line = in.readLine()) {
                if (line.indexOf('\0') >= 0) {
                    throw text.file().refusal("this is binary data, in no format that Tucket reads");
                }
                lines.add(line);
                chars += line.length();
            }
        }
        return lines;
    }
}
