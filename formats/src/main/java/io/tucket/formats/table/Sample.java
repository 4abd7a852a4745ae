package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.formats.text.NumberText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A sample of the tables' rows, which is used to guess what each column holds. It examines each distinct cell once. */
final class Sample {
    static final int MAX_CELLS = 1_000_000;
    private static final int HEAD_ROWS = 1_000;
    private static final double NEARLY_ALL = 0.8;

    /** A row of one of the tables. */
    record Row(ColumnPlaces places, CellBlock block, int index) {
        /** It is a copy if the block is not in the heap anyway. */
        static Row of(ColumnPlaces places, CellBlock block, int index, boolean isKept) {
            Row row = new Row(places, block, index);
            return isKept ? row : row.copy();
        }

        Row copy() {
            return new Row(places, block.only(index), 0);
        }
    }

    /** The rows sorted into groups that are numbered from 0. */
    private record Groups(int[] ofRow, int count) {}

    /**
     * @param texts the cell of each group
     * @param tried for each group, how many of its rows {@link #mostly} tries
     */
    private record Column(Groups groups, String[] texts, boolean[] missing, int[] tried) {}

    private final Row[] rows;
    private final Map<Integer, Column> columns = new HashMap<>();
    private final Map<List<Integer>, Groups> groups = new HashMap<>();

    private final NoDataMarks marks;

    Sample(Row[] rows, NoDataMarks marks) {
        this.marks = marks;
        this.rows = rows;
    }

    static Sample head(Tables tables, NoDataMarks marks) throws IOException {
        List<Row> rows = new ArrayList<>();
        int each = Math.max(5, Math.min(HEAD_ROWS, MAX_CELLS / tables.columns.size()) / tables.all.size());
        for (Table table : tables.all) {
            int enough = rows.size() + each;
            ColumnPlaces places = tables.places(table);
            boolean isKept = tables.keeps(table);
            tables.read(table, block -> {
                for (int row = 0; row < block.rows() && rows.size() < enough; row++) {
                    rows.add(Row.of(places, block, row, isKept));
                }
                return rows.size() < enough;
            });
        }
        return new Sample(rows.toArray(new Row[0]), marks);
    }

    int size() {
        return rows.length;
    }

    /** Whether the column has cells that are not missing, and nearly all of those pass the test. */
    boolean mostly(int column, Predicate<String> test) {
        Column cells = column(column);
        int all = 0;
        for (int count : cells.tried()) {
            all += count;
        }
        int needed = (int) Math.max(1, Math.floor(NEARLY_ALL * all));
        int passed = 0;
        for (int group = 0, possible = all; passed < needed && possible >= needed; group++) {
            int count = cells.tried()[group];
            if (count > 0 && test.test(cells.texts()[group])) {
                passed += count;
            } else {
                possible -= count;
            }
        }
        return passed >= needed;
    }

    /** The share that passes the test, of the column's cells that are not missing. */
    double share(int column, Predicate<String> test) {
        Column cells = column(column);
        int all = 0;
        int passed = 0;
        for (int group = 0; group < cells.texts().length; group++) {
            int count = cells.tried()[group];
            all += count;
            passed += count > 0 && test.test(cells.texts()[group]) ? count : 0;
        }
        return (double) passed / Math.max(1, all);
    }

    String text(int row, int column) {
        Column cells = column(column);
        return cells.texts()[cells.groups().ofRow()[row]];
    }

    /** The column's distinct cells, without the missing ones. */
    List<String> texts(int column) {
        Column cells = column(column);
        List<String> texts = new ArrayList<>();
        for (int group = 0; group < cells.texts().length; group++) {
            if (!cells.missing()[group]) {
                texts.add(cells.texts()[group]);
            }
        }
        return texts;
    }

    /** How often the column has each of its cells. */
    Map<String, Integer> counts(int column) {
        Map<String, Integer> counts = new HashMap<>();
        for (int row = 0; row < rows.length; row++) {
            counts.merge(text(row, column), 1, Integer::sum);
        }
        return counts;
    }

    /** Whether two rows that agree in the key's columns have different cells here. Missing cells do not count. */
    boolean varies(List<Integer> key, int column) {
        Column cells = column(column);
        int[] keys = groupOfEachRow(key);
        int[] seen = new int[rows.length];
        for (int row = 0; row < keys.length; row++) {
            int cell = cells.groups().ofRow()[row];
            if (!cells.missing()[cell]) {
                if (seen[keys[row]] != 0 && seen[keys[row]] != cell + 1) {
                    return true;
                }
                seen[keys[row]] = cell + 1;
            }
        }
        return false;
    }

    /** A number for each row, which is the same for rows that agree in these columns. */
    int[] groupOfEachRow(List<Integer> key) {
        return key.isEmpty() ? new int[rows.length] : groups(key).ofRow();
    }

    boolean any(int column, Predicate<String> test) {
        for (String text : column(column).texts()) {
            if (test.test(text)) {
                return true;
            }
        }
        return false;
    }

    /** The number of different combinations of these columns' cells. */
    long distinct(List<Integer> chosen) {
        return chosen.isEmpty() ? Math.min(1, rows.length) : groups(chosen).count();
    }

    /** The rows whose cell in this column is not missing. */
    Sample labelled(int column) {
        Column cells = column(column);
        Row[] kept = new Row[rows.length];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (!cells.missing()[cells.groups().ofRow()[row]]) {
                kept[count++] = rows[row];
            }
        }
        return count == rows.length ? this : new Sample(Arrays.copyOf(kept, count), marks);
    }

    private Column column(int column) {
        return columns.computeIfAbsent(column, this::readColumn);
    }

    private Column readColumn(int column) {
        DistinctTexts distinct = new DistinctTexts();
        int[] ofRow = new int[rows.length];
        for (int row = 0; row < ofRow.length; row++) {
            ofRow[row] = add(rows[row], column, distinct);
        }
        String[] texts = new String[distinct.size()];
        boolean[] missing = new boolean[texts.length];
        for (int group = 0; group < texts.length; group++) {
            texts[group] = distinct.text(group);
            missing[group] = NumberText.isMissing(texts[group]) || marks.isWord(texts[group]);
        }
        return new Column(new Groups(ofRow, texts.length), texts, missing, tried(ofRow, missing));
    }

    private static int add(Row row, int column, DistinctTexts distinct) {
        int place = row.places().of(column);
        if (place == ColumnPlaces.ABSENT) {
            byte[] text = row.places().constant(column).getBytes(UTF_8);
            return distinct.add(text, 0, text.length);
        }
        CellBlock block = row.block();
        int cell = row.index() * block.columns + place;
        return distinct.add(block.bytes, block.bounds[cell], block.bounds[cell + 1]);
    }

    private static int[] tried(int[] ofRow, boolean[] missing) {
        int stride = Math.max(1, ofRow.length / HEAD_ROWS);
        int[] tried = new int[missing.length];
        int present = 0;
        for (int group : ofRow) {
            if (!missing[group] && present++ % stride == 0) {
                tried[group]++;
            }
        }
        return tried;
    }

    private Groups groups(List<Integer> chosen) {
        Groups last = column(chosen.get(chosen.size() - 1)).groups();
        if (chosen.size() == 1) {
            return last;
        }
        Groups found = groups.get(chosen);
        if (found == null) {
            found = pairs(groups(chosen.subList(0, chosen.size() - 1)), last);
            groups.put(List.copyOf(chosen), found);
        }
        return found;
    }

    /** Two rows share a group of the result if they share one in both of these. */
    private static Groups pairs(Groups a, Groups b) {
        DistinctTexts distinct = new DistinctTexts();
        byte[] pair = new byte[2 * Integer.BYTES];
        int[] ofRow = new int[a.ofRow().length];
        for (int row = 0; row < ofRow.length; row++) {
            ofRow[row] = addPair(a.ofRow()[row], b.ofRow()[row], pair, distinct);
        }
        return new Groups(ofRow, distinct.size());
    }

    private static int addPair(int a, int b, byte[] pair, DistinctTexts distinct) {
        for (int at = 0; at < Integer.BYTES; at++) {
            pair[at] = (byte) (a >>> (Byte.SIZE * at));
            pair[Integer.BYTES + at] = (byte) (b >>> (Byte.SIZE * at));
        }
        return distinct.add(pair, 0, pair.length);
    }
}
