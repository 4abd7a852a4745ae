package io.tucket.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes a table whose columns are known to a scratch file, so that its source is decoded only once. The first line has
 * the names, and each later one a row. Tabs part the cells, which are in UTF-8 and never quoted.
 */
public final class CellWriter implements Closeable {
    /** What stands for a value that has no short text. */
    public static final String OPAQUE = "[…]";

    public static final int MAX_CELL_BYTES = 1 << 14;
    private static final int MAX_COLUMNS = 1 << 16;

    private final Path path;
    private final OutputStream out;
    private final byte[] buffer = new byte[4 * MAX_CELL_BYTES];
    private final int columns;
    private int column;
    private int filled;

    /** Writes the names. The advice is for a file that is data, and yet grows beyond the limit. */
    public CellWriter(InputFile file, List<String> names, Unpacking unpacking, String advice) throws IOException {
        if (names.size() > MAX_COLUMNS) {
            throw file.refusal("it has over " + MAX_COLUMNS + " columns");
        }
        columns = names.size();
        path = unpacking.newFile();
        out = unpacking.write(path, bytes -> unpacking.rowLimit().add(bytes, file, advice));
        for (String name : names) {
            add(cell(name));
        }
    }

    /** The text as a cell: stripped, and on one line. */
    public static byte[] cell(String text) {
        byte[] bytes = text.strip().getBytes(UTF_8);
        for (int at = 0; at < bytes.length; at++) {
            bytes[at] = bytes[at] >= 0 && bytes[at] < ' ' ? (byte) ' ' : bytes[at];
        }
        return bytes.length > MAX_CELL_BYTES ? OPAQUE.getBytes(UTF_8) : bytes;
    }

    /** Adds a result of {@link #cell}. The last cell of a row ends it. */
    public void add(byte[] cell) throws IOException {
        if (filled + cell.length >= buffer.length) {
            flush();
        }
        System.arraycopy(cell, 0, buffer, filled, cell.length);
        filled += cell.length;
        column = column + 1 == columns ? 0 : column + 1;
        buffer[filled++] = (byte) (column == 0 ? '\n' : '\t');
    }

    private void flush() throws IOException {
        int length = filled;
        filled = 0;
        out.write(buffer, 0, length);
    }

    /** Writes the rest, and returns the scratch file. */
    public Path finish() throws IOException {
        flush();
        return path;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
