package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads a CSV file in UTF-8 into blocks, for as long as its lines are {@linkplain PlainCsvLine plain}. */
final class PlainCsvReader {
    private static final int CHUNK_BYTES = 1 << 15;
    private static final int GO_ON = 0;
    private static final int ENOUGH = -2;

    private final CsvTable table;
    private final BlockWriter out;
    private final CellBuffer cells;
    private final byte separator;
    private final int columns;
    private final Set<String> names;
    private final boolean[] startsName = new boolean[256];
    private final boolean middleIsUnnamed;
    private long line = 1;
    private boolean afterReturn;
    private boolean sawHeader;

    PlainCsvReader(CsvTable table, BlockWriter out) {
        this.table = table;
        this.out = out;
        cells = out.cells;
        separator = (byte) table.separator();
        columns = table.columns().size();
        List<String> header = table.header().cells();
        names = new HashSet<>(header);
        middleIsUnnamed = header.get(header.size() / 2).isEmpty();
        for (String name : names) {
            if (!name.isEmpty()) {
                startsName[name.getBytes(UTF_8)[0] & 0xFF] = true;
            }
        }
    }

    /** The first line that has not been read. */
    long line() {
        return line;
    }

    /** Returns false if it stopped at a line that is not plain. */
    boolean read() throws IOException {
        try (InputStream in = table.text().openUtf8()) {
            byte[] text = new byte[CHUNK_BYTES];
            for (int size = 0; ; ) {
                size += in.readNBytes(text, size, text.length - size);
                boolean last = size < text.length;
                if (last) {
                    text[size++] = '\n';
                }
                int end = size;
                while (end > 0 && text[end - 1] != '\n' && text[end - 1] != '\r') {
                    end--;
                }
                int outcome = readLines(text, end);
                if (outcome != GO_ON || last) {
                    return outcome != PlainCsvLine.NOT_PLAIN;
                }
                size -= end;
                System.arraycopy(text, end, text, 0, size);
                if (size >= PlainCsvLine.MOST_BYTES) {
                    return false;
                }
                text = end == 0 ? Arrays.copyOf(text, 2 * size) : text;
            }
        }
    }

    private int readLines(byte[] text, int end) throws IOException {
        cells.reserve(end, end);
        for (int at = 0; at < end; at++) {
            if (afterReturn && text[at] == '\n') {
                afterReturn = false;
                continue;
            }
            at = sawHeader ? readRow(text, at) : readAboveRows(text, at);
            if (at < 0) {
                return at;
            }
            afterReturn = text[at] == '\r';
            line++;
        }
        return GO_ON;
    }

    private int readAboveRows(byte[] text, int from) {
        int end = from;
        while (text[end] != '\n' && text[end] != '\r') {
            end++;
        }
        if (line > table.header().linesAbove() && end > from) {
            sawHeader = line >= table.header().lastLine();
            end = PlainCsvLine.split(text, from, separator, cells);
            cells.count = 0;
        }
        return end;
    }

    /** Returns the index of the line's break, or why to stop. */
    private int readRow(byte[] text, int from) throws IOException {
        int first = cells.count;
        int end = PlainCsvLine.split(text, from, separator, cells);
        if (end == PlainCsvLine.NOT_PLAIN) {
            return end;
        }
        if (!isSurelyData(first)) {
            return checkRow(first) ? end : ENOUGH;
        }
        cells.count = first + columns;
        return out.endRow(line) ? end : ENOUGH;
    }

    /** Whether the cells fit the columns, and can be neither a comment nor a header, whose middle cell is a name. */
    private boolean isSurelyData(int first) {
        int filled = cells.filledFrom(first);
        if (filled == 0
                || filled > columns
                || cells.count - first < columns
                || cells.bytes[cells.bounds[first]] == '#') {
            return false;
        }
        int middle = first + filled / 2;
        return cells.bounds[middle] == cells.bounds[middle + 1]
                ? !middleIsUnnamed
                : !startsName[cells.bytes[cells.bounds[middle]] & 0xFF] || !names.contains(cells.text(middle));
    }

    private boolean checkRow(int first) throws IOException {
        int fields = cells.count - first;
        List<String> row = new ArrayList<>(cells.textsFrom(first));
        cells.count = first;
        return table.checkRow(row, fields, line, out);
    }
}
