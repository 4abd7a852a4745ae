package io.tucket.formats.table;

import io.tucket.formats.input.Account;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Reads value cells, and keeps count of those that are no numbers. */
final class ValueCells {
    private final List<String> names;
    private final List<CellSpelling> spellings;
    private final List<Set<String>> missingTexts = new ArrayList<>();
    private final double[][] missingNumbers;
    private final List<String> commonMarks;
    private final Account account;
    private final long[] readable;
    private final long[] unreadable;

    ValueCells(List<String> names, List<CellSpelling> spellings, NoDataMarks marks, Account account) {
        this.names = names;
        this.account = account;
        this.spellings = spellings;
        commonMarks = marks.all();
        missingNumbers = new double[names.size()][];
        for (int value = 0; value < names.size(); value++) {
            missingTexts.add(Set.copyOf(marks.forColumn(names.get(value))));
            missingNumbers[value] = marks.numbersFor(names.get(value));
        }
        readable = new long[names.size()];
        unreadable = new long[names.size()];
    }

    /** Returns the cell's number, or NaN if the cell is missing or unreadable. */
    double read(String cell, int value, NumberText numbers, Supplier<String> where) {
        double number = parse(cell, value, numbers);
        if (Double.isNaN(number)) {
            if (!isMissing(cell, value)) {
                unreadable[value]++;
                account.note(
                        "unreadable cells, taken as missing",
                        () -> where.get() + ", column " + Text.quote(names.get(value)) + ": " + Text.quote(cell)
                                + " is not a number" + inUnit(value));
            }
        }
        return take(number, value);
    }

    private String inUnit(int value) {
        String unit = spellings.get(value).unit();
        return unit.isEmpty() ? "" : " of " + Text.quote(unit);
    }

    /** Any thread may call it. */
    double parse(String cell, int value, NumberText numbers) {
        return spellings.get(value).parse(cell, numbers);
    }

    /** Whether a cell that looks like a short decimal is one. */
    boolean hasPlainDecimals(int value) {
        return spellings.get(value).kind() != CellSpelling.Kind.CODE;
    }

    /** Whether the text means no data. Any thread may ask. */
    boolean isMissing(String cell, int value) {
        return NumberText.isMissing(cell)
                || missingTexts.get(value).contains(cell)
                || spellings.get(value).isMissing(cell);
    }

    boolean isMissingEverywhere(String cell) {
        return NumberText.isMissing(cell) || commonMarks.contains(cell);
    }

    /** Counts a cell that has been parsed, and returns NaN for a number that means no data. */
    double take(double number, int value) {
        readable[value] += Double.isNaN(number) ? 0 : 1;
        for (double missing : missingNumbers[value]) {
            if (number == missing) {
                return Double.NaN;
            }
        }
        return number;
    }

    void finish() {
        for (int value = 0; value < names.size(); value++) {
            if (unreadable[value] > readable[value]) {
                throw new BadInput("most cells of the column " + Text.quote(names.get(value))
                        + " are not numbers; leave it out of --values, or name its marks for no data with --missing");
            }
        }
    }
}
