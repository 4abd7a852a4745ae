package io.tucket.formats.output;

import io.tucket.formats.text.NumberText;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Spells the cells of CSV tables. What is absent or NaN is an empty cell. */
final class CsvCells {
    private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+@-].*|[\t\r].*");

    private CsvCells() {}

    /** A leading apostrophe keeps a spreadsheet from running the cell as a formula. */
    static String text(String cell) {
        return FORMULA.matcher(cell).matches() ? "'" + cell : cell;
    }

    static String of(Object value) {
        return value instanceof Number number ? score(number) : text(value.toString());
    }

    static String number(double number) {
        return Double.isNaN(number) ? "" : NumberText.format(number);
    }

    /** A score keeps its decimal point, so that a column of scores has one type. */
    static String score(@Nullable Number score) {
        return score == null || Double.isNaN(score.doubleValue()) ? "" : score.toString();
    }
}
