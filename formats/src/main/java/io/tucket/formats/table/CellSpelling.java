package io.tucket.formats.table;

import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.Units;
import java.util.Optional;

/**
 * What a column's cells hold besides their number.
 *
 * @param unit the one that all numbers are converted to; empty unless the kind is {@link Kind#UNIT}
 */
record CellSpelling(Kind kind, String unit) {
    static final CellSpelling PLAIN = new CellSpelling(Kind.PLAIN, "");

    enum Kind {
        PLAIN,
        /** A unit, whose prefix may change from row to row. */
        UNIT,
        /** Each feature of a long table has a unit of its own. */
        ANY_UNIT,
        /** A comma and a quality code follow a number of fixed width, which is all nines for no data. */
        CODE
    }

    /** Whether the cell is like {@code +0090,1}. */
    static boolean hasCode(String cell) {
        int comma = cell.length() - 2;
        return comma >= 4 && cell.charAt(comma) == ',' && cell.matches("([+-]\\d{4}|\\d{5,6}),[0-9A-Z]");
    }

    /** The cell without its unit or code. */
    String number(String cell) {
        return switch (kind) {
            case PLAIN -> cell;
            case UNIT, ANY_UNIT -> Units.split(cell).map(Units.Amount::number).orElse(cell);
            case CODE -> hasCode(cell) ? cell.substring(0, cell.length() - 2) : cell;
        };
    }

    /** Returns NaN for a cell that is missing, or cannot be read. */
    double parse(String cell, NumberText numbers) {
        if (kind != Kind.UNIT) {
            return isMissing(cell) ? Double.NaN : numbers.parse(number(cell));
        }
        Optional<Units.Amount> amount = Units.split(cell);
        return amount.isEmpty()
                ? numbers.parse(cell)
                : numbers.parse(amount.get().number())
                        * Units.factor(amount.get().unit(), unit);
    }

    boolean isMissing(String cell) {
        return kind == Kind.CODE && hasCode(cell) && number(cell).matches("[+-]?9+");
    }
}
