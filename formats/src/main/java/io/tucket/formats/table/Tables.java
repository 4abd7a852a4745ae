package io.tucket.formats.table;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.text.Names;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads several tables as one. Columns are matched by name, and an added last column names each row's file. */
final class Tables {
    static final String FILE_COLUMN = "file";

    final List<Table> all;
    final List<String> columns = new ArrayList<>();
    private final IdentityHashMap<Table, int[]> places = new IdentityHashMap<>();

    Tables(List<Table> all) {
        this.all = all;
        for (Table table : all) {
            List<String> earlier = List.copyOf(columns);
            int[] place = new int[table.columns().size()];
            BitSet taken = new BitSet();
            for (int column = 0; column < place.length; column++) {
                String name = table.columns().get(column).isEmpty()
                        ? "column" + (column + 1)
                        : table.columns().get(column);
                place[column] = Names.find(earlier, name);
                if (place[column] < 0 || taken.get(place[column])) {
                    place[column] = columns.size();
                    columns.add(name);
                }
                taken.set(place[column]);
            }
            places.put(table, place);
        }
        columns.add(Names.find(columns, FILE_COLUMN) < 0 ? FILE_COLUMN : "(file)");
    }

    int fileColumn() {
        return columns.size() - 1;
    }

    boolean has(Table table, int column) {
        return column == fileColumn()
                || IntStream.of(requireNonNull(places.get(table))).anyMatch(place -> place == column);
    }

    boolean hasAll(List<String> names) {
        return names.stream().allMatch(name -> Names.find(columns, name) >= 0);
    }

    /** Finds the columns with these names. A flag splits a name that holds a comma, so its parts are joined again. */
    List<Integer> find(List<String> names, String flag) {
        List<Integer> found = new ArrayList<>();
        for (int first = 0; first < names.size(); ) {
            int end = first + 1;
            while (end <= names.size() && Names.find(columns, String.join(",", names.subList(first, end))) < 0) {
                end++;
            }
            if (end > names.size()) {
                throw all.get(0)
                        .text()
                        .file()
                        .refusal("no column is named %s, as %s asks; the columns are %s"
                                .formatted(Text.quote(names.get(first)), flag, listing()));
            }
            int column = Names.find(columns, String.join(",", names.subList(first, end)));
            if (Collections.frequency(columns, columns.get(column)) > 1) {
                throw all.get(0).text().file().refusal("two columns are named " + Text.quote(columns.get(column)));
            }
            found.add(column);
            first = end;
        }
        return found;
    }

    String listing() {
        return Text.cut(
                columns.subList(0, fileColumn()).stream().map(Text::quote).collect(Collectors.joining(", ")), 600);
    }

    List<String> names(List<Integer> chosen) {
        return chosen.stream().map(columns::get).toList();
    }

    void read(Table table, Table.Rows rows) throws IOException {
        read(table, table, rows);
    }

    /** Also reads the rows of other networks in the table's file. */
    void readWhole(Table table, Table.Rows rows) throws IOException {
        read(table, table.whole(), rows);
    }

    private void read(Table table, Table source, Table.Rows rows) throws IOException {
        int[] place = requireNonNull(places.get(table));
        String[] blank = new String[columns.size()];
        Arrays.fill(blank, "");
        blank[fileColumn()] = table.text().file().stem();
        source.read(new Table.Rows() {
            @Override
            public boolean row(List<String> cells, long line) {
                String[] placed = blank.clone();
                for (int column = 0; column < place.length; column++) {
                    placed[place[column]] = cells.get(column);
                }
                return rows.row(Arrays.asList(placed), line);
            }

            @Override
            public void unreadable(long line, String reason, String detail) {
                rows.unreadable(line, reason, detail);
            }
        });
    }

    static List<String> pick(List<String> row, List<Integer> columns) {
        String[] picked = new String[columns.size()];
        Arrays.setAll(picked, i -> row.get(columns.get(i)));
        return Arrays.asList(picked);
    }
}
