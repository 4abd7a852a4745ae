package io.tucket.formats.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** One CSV table. Rows find their columns by name, and leave the other columns empty. */
final class CsvOutput {
    private final CsvWriter csv;
    private final Map<String, Integer> places = new HashMap<>();
    /** The cells of the next row alone, by place. */
    private final Map<Integer, String> once = new HashMap<>();

    /** Writes the header, with each name once. */
    CsvOutput(OutputStream out, Stream<String> columns) throws IOException {
        csv = CsvWriter.builder().build(out);
        List<String> header = columns.distinct().toList();
        header.forEach(name -> places.put(name, places.size()));
        csv.writeRecord(header);
        csv.flush();
    }

    static void write(Path file, CsvRows rows) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            new CsvOutput(out, rows.columns().stream()).add(Map.of(), rows);
        }
    }

    /** Gives the next row the cells of this one as well. */
    void startNextRowWith(CsvRows row) {
        once.clear();
        List<String> columns = row.columns();
        row.forEach(cells -> {
            for (int column = 0; column < cells.size(); column++) {
                once.put(place(columns.get(column)), cells.get(column));
            }
        });
    }

    private int place(String column) {
        return Objects.requireNonNull(places.get(column), column);
    }

    /** @param constants cells that all these rows share, by column; those that the table lacks are left out */
    void add(Map<String, String> constants, CsvRows rows) throws IOException {
        String[] cells = new String[places.size()];
        Arrays.fill(cells, "");
        constants.forEach((column, cell) -> {
            Integer place = places.get(column);
            if (place != null) {
                cells[place] = CsvCells.text(cell);
            }
        });
        int[] targets = rows.columns().stream().mapToInt(this::place).toArray();
        rows.forEach(row -> {
            once.forEach((place, cell) -> cells[place] = cell);
            for (int column = 0; column < targets.length; column++) {
                cells[targets[column]] = row.get(column);
            }
            csv.writeRecord(cells);
            once.keySet().forEach(place -> cells[place] = "");
            once.clear();
        });
        csv.flush();
    }
}
