package io.tucket.formats.table;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.input.CellWriter;
import io.tucket.formats.input.InputFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The table that a {@link CellWriter} wrote. Its rows are numbered from 1. */
public record ConvertedTable(InputFile file, List<String> columns) implements Table {
    public static Table open(InputFile file) throws IOException {
        try (BufferedReader in = Files.newBufferedReader(file.content())) {
            return new ConvertedTable(file, List.of(in.readLine().split("\t", -1)));
        }
    }

    @Override
    public Map<String, String> decisions() {
        return Map.of();
    }

    @Override
    public Roles roles() {
        InputFile.Conversion known = requireNonNull(file.conversion());
        return new Roles(known.time(), known.by(), known.values());
    }

    @Override
    public void read(Rows rows) throws IOException {
        try (BufferedReader in = Files.newBufferedReader(file.content())) {
            in.readLine();
            long row = 0;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (!rows.row(Arrays.asList(line.split("\t", -1)), ++row)) {
                    return;
                }
            }
        }
    }

    @Override
    public void readBlocks(Blocks blocks) throws IOException {
        BlockWriter.write(columns.size(), blocks, this::split);
    }

    private void split(BlockWriter out) throws IOException {
        byte[] buffer = new byte[4 * CellWriter.MAX_CELL_BYTES];
        long row = 0;
        try (InputStream in = Files.newInputStream(file.content())) {
            int kept = 0;
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer, kept, buffer.length - kept)) {
                int end = kept + read;
                int start = 0;
                for (int at = kept; at < end; at++) {
                    if (buffer[at] != '\t' && buffer[at] != '\n') {
                        continue;
                    }
                    if (row > 0) {
                        out.cells.add(buffer, start, at);
                    }
                    start = at + 1;
                    if (buffer[at] == '\n' && row++ > 0 && !out.endRow(row - 1)) {
                        return;
                    }
                }
                kept = end - start;
                System.arraycopy(buffer, start, buffer, 0, kept);
            }
        }
    }
}
