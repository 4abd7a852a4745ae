package io.tucket.formats.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rows in aligned columns, for a terminal. Control characters in cells are shown as spaces. */
public final class TextTable {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}]");

    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    public TextTable(String... header) {
        widths = new int[header.length];
        add((Object[]) header);
    }

    /** The text with spaces for its control characters, so that it cannot drive a terminal. */
    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    public void add(@Nullable Object... cells) {
        List<String> row = Arrays.stream(cells)
                .map(cell -> cell == null ? "" : printable(cell.toString()))
                .toList();
        Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
        rows.add(row);
    }

    /** Removes the rows and returns their text. Later rows line up with them, unless they are wider. */
    String take() {
        String text = toString();
        rows.clear();
        return text;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                line.append(row.get(column))
                        .append(" ".repeat(widths[column] - row.get(column).length() + 2));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
