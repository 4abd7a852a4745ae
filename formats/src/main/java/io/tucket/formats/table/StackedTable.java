package io.tucket.formats.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A table in which groups of columns have become rows. Each row has the columns that are in no group, then its group's
 * labels, and then that group's cells.
 */
final class StackedTable extends DerivedTable {
    private static final int NO_CELL = -1;

    /** @param cells for each of the stacked columns, the source's column */
    private record Group(List<byte[]> labels, int[] cells) {}

    private final int[] kept;
    private final List<Group> groups;
    private final Map<String, String> decisions;
    private final Roles roles;

    private StackedTable(
            Table source,
            List<String> columns,
            int[] kept,
            List<Group> groups,
            Map<String, String> decisions,
            Roles roles) {
        super(source, columns);
        this.kept = kept;
        this.groups = groups;
        this.decisions = decisions;
        this.roles = roles;
    }

    /** Returns the name, with a number if it is in use, and adds it to those in use. */
    static String unused(String name, Set<String> used) {
        String free = name;
        for (int number = 1; !used.add(free); number++) {
            free = name + "." + number;
        }
        return free;
    }

    /** Sorts a table's columns into groups. */
    static final class Builder {
        private final Table source;
        private final List<String> labelColumns;
        private final Map<List<String>, Map<String, Integer>> groups = new LinkedHashMap<>();
        private final List<String> stacked = new ArrayList<>();
        private final BitSet taken = new BitSet();

        Builder(Table source, List<String> labelColumns) {
            this.source = source;
            this.labelColumns = labelColumns;
        }

        /** A name that a group has twice, such as that of a status after each feature, gets a number. */
        void add(int column, List<String> labels, String name) {
            Map<String, Integer> group = groups.computeIfAbsent(labels, _labels -> new HashMap<>());
            String own = name;
            for (int number = 1; group.containsKey(own); number++) {
                own = name + "." + number;
            }
            group.put(own, column);
            taken.set(column);
            if (!stacked.contains(own)) {
                stacked.add(own);
            }
        }

        int groups() {
            return groups.size();
        }

        /**
         * @param decisions the flags that would stack the table in this way
         * @param by columns that are known to hold labels
         * @param values columns that are known to hold the values
         */
        Table build(Map<String, String> decisions, List<String> by, List<String> values) {
            int[] kept = IntStream.range(0, source.columns().size())
                    .filter(column -> !taken.get(column))
                    .toArray();
            List<String> columns = new ArrayList<>();
            IntStream.of(kept).forEach(column -> columns.add(source.columns().get(column)));
            columns.addAll(labelColumns);
            columns.addAll(stacked);
            List<Group> built = new ArrayList<>();
            groups.forEach((labels, cells) -> built.add(new Group(
                    labels.stream()
                            .map(label -> label.getBytes(StandardCharsets.UTF_8))
                            .toList(),
                    stacked.stream()
                            .mapToInt(name -> cells.getOrDefault(name, NO_CELL))
                            .toArray())));
            List<String> labels = new ArrayList<>(source.roles().by());
            labels.removeAll(by);
            labels.addAll(by);
            return new StackedTable(
                    source,
                    columns,
                    kept,
                    built,
                    decisions,
                    new Roles(source.roles().time(), labels, values));
        }
    }

    @Override
    DerivedTable over(Table other) {
        return new StackedTable(other, columns(), kept, groups, decisions, roles);
    }

    @Override
    public Map<String, String> decisions() {
        Map<String, String> all = new HashMap<>(super.decisions());
        all.putAll(decisions);
        return all;
    }

    @Override
    public Roles roles() {
        return roles;
    }

    @Override
    Step step() {
        return this::write;
    }

    private boolean write(CellBlock block, int row, BlockWriter out) throws IOException {
        for (Group group : groups) {
            for (int column : kept) {
                out.copy(block, row, column);
            }
            group.labels().forEach(out.cells::add);
            for (int column : group.cells()) {
                if (column == NO_CELL) {
                    out.addEmpty();
                } else {
                    out.copy(block, row, column);
                }
            }
            if (!out.endRow(block.lines[row])) {
                return false;
            }
        }
        return true;
    }
}
