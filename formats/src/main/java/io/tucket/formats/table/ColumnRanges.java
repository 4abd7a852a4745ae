package io.tucket.formats.table;

import io.tucket.formats.text.Names;
import java.util.ArrayList;
import java.util.List;

/** Reads lists of columns that may hold ranges, such as {@code H01..H24}. */
final class ColumnRanges {
    private ColumnRanges() {}

    /**
     * Puts the columns of each range in its place, and leaves all else as it is. If the ends differ only in their
     * digits, the range has only the columns that are named like them.
     */
    static List<String> expand(List<String> names, List<String> columns) {
        List<String> expanded = new ArrayList<>();
        for (String name : names) {
            int dots = Names.find(columns, name) >= 0 ? -1 : name.indexOf("..");
            int first = dots < 1 ? -1 : Names.find(columns, name.substring(0, dots));
            int last = first < 0 ? -1 : Names.find(columns, name.substring(dots + 2));
            if (first < 0 || last < first) {
                expanded.add(name);
                continue;
            }
            String stem = stem(columns.get(first));
            boolean isNumbered = stem.equals(stem(columns.get(last)));
            columns.subList(first, last + 1).stream()
                    .filter(column -> !isNumbered || stem(column).equals(stem))
                    .forEach(expanded::add);
        }
        return expanded;
    }

    /** The name with one zero for each of its numbers. */
    static String stem(String name) {
        StringBuilder stem = new StringBuilder();
        for (int at = 0; at < name.length(); at++) {
            if (!Character.isDigit(name.charAt(at))) {
                stem.append(name.charAt(at));
            } else if (at == 0 || !Character.isDigit(name.charAt(at - 1))) {
                stem.append('0');
            }
        }
        return stem.toString();
    }
}
