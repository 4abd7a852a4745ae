package io.tucket.formats.table;

import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import java.util.ArrayList;
import java.util.List;

/** The values that mean no data. Each is for all columns, or is written {@code COL=V} for one column or feature. */
public record NoDataMarks(List<String> all) {
    static final NoDataMarks NONE = new NoDataMarks(List.of());

    /** The marks for all columns, and those for this one. */
    List<String> forColumn(String column) {
        List<String> marks = new ArrayList<>(all);
        marks.addAll(onlyFor(column));
        return marks;
    }

    /** The numbers among those. */
    public double[] numbersFor(String column) {
        return forColumn(column).stream().mapToDouble(NumberText.POINT::parse).toArray();
    }

    /** The numbers that are marks only under this name. */
    public double[] numbersOnlyFor(String name) {
        return onlyFor(name).stream().mapToDouble(NumberText.POINT::parse).toArray();
    }

    private List<String> onlyFor(String name) {
        List<String> marks = new ArrayList<>();
        for (String mark : all) {
            if (isFor(mark, name)) {
                marks.add(value(mark));
            }
        }
        return marks;
    }

    /** The marks that name a column or a feature. */
    public List<String> named() {
        return all.stream().filter(mark -> mark.lastIndexOf('=') > 0).toList();
    }

    /** The flag splits at commas, so only the end of a name that has one is left. */
    public static boolean isFor(String mark, String name) {
        int equals = mark.lastIndexOf('=');
        return equals > 0
                && Names.key(mark.substring(0, equals)).equals(Names.key(name.substring(name.lastIndexOf(',') + 1)));
    }

    /** Whether the cell is no number, and a mark in some column. */
    boolean isWord(String cell) {
        for (String mark : all) {
            if (value(mark).equals(cell)) {
                return !NumberText.isNumber(cell);
            }
        }
        return false;
    }

    private static String value(String mark) {
        return mark.substring(mark.lastIndexOf('=') + 1).strip();
    }
}
