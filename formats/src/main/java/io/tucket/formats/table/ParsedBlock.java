package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.PlainTimes;

/** The times and numbers of a block's rows. Making it changes nothing else, so any thread can do that. */
final class ParsedBlock {
    /** How one table's rows are parsed. */
    static final class Layout {
        /** The places of the time's columns. */
        final int[] time;

        final NumberText numbers;
        /** The places of the value columns that the table has. */
        private final int[] values;

        /** Which of the value columns each of those is. */
        private final int[] indices;

        private final boolean[] plain;
        private final ValueCells cells;
        /** A file mostly has one word for no data. It is kept, so that such a cell need not become a string. */
        private volatile byte[] missing = {};

        Layout(int[] time, int[] values, int[] indices, NumberText numbers, ValueCells cells) {
            this.indices = indices;
            plain = new boolean[values.length];
            for (int at = 0; at < plain.length; at++) {
                plain[at] = cells.hasPlainDecimals(indices[at]);
            }
            this.time = time;
            this.values = values;
            this.numbers = numbers;
            this.cells = cells;
        }
    }

    final CellBlock block;
    /** Each row's time as {@link PlainTimes} gives it. */
    final long[] times;
    /** The rows' numbers end to end, with NaN for a missing one. */
    final double[] values;
    /** Whether each row has a cell that is neither a number nor missing. */
    final boolean[] unreadable;

    private final Layout layout;

    ParsedBlock(CellBlock block, Layout layout, PlainTimes parser) {
        this.block = block;
        this.layout = layout;
        times = new long[block.rows()];
        values = new double[block.rows() * layout.values.length];
        unreadable = new boolean[block.rows()];
        for (int row = 0; row < times.length; row++) {
            times[row] = parser.parse(block.bytes, block.bounds, row * block.columns, layout.time);
            parseValues(row);
        }
    }

    private void parseValues(int row) {
        int[] places = layout.values;
        for (int at = 0; at < places.length; at++) {
            int cell = row * block.columns + places[at];
            int from = block.bounds[cell];
            int to = block.bounds[cell + 1];
            double number = layout.plain[at] ? layout.numbers.parseShort(block.bytes, from, to) : Double.NaN;
            if (Double.isNaN(number) && from < to && !isKnownAsMissing(from, to)) {
                number = parseText(row, places[at], layout.indices[at]);
            }
            values[row * places.length + at] = number;
        }
    }

    private boolean isKnownAsMissing(int from, int to) {
        byte[] missing = layout.missing;
        return missing.length == to - from && DistinctTexts.agree(missing, 0, block.bytes, from, to);
    }

    private double parseText(int row, int place, int value) {
        String text = block.text(row, place);
        double number = layout.cells.parse(text, value, layout.numbers);
        if (Double.isNaN(number) && layout.cells.isMissingEverywhere(text)) {
            layout.missing = text.getBytes(UTF_8);
        } else {
            unreadable[row] |= Double.isNaN(number) && !layout.cells.isMissing(text, value);
        }
        return number;
    }
}
