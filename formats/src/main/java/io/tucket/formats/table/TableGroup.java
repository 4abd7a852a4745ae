package io.tucket.formats.table;

import io.tucket.avro.Definition;
import io.tucket.avro.FileSettings;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.ReadBudget;
import io.tucket.formats.text.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rows of those networks whose definitions give the tables' columns the same roles.
 *
 * @param definition that of one of the networks
 * @param formats the settings that decide unclear dates and numbers
 */
public record TableGroup(List<Table> tables, Definition definition, FileSettings formats) {
    private record Key(
            DefinedColumns columns,
            FileSettings settings,
            @Nullable Boolean grow) {}

    /** Splits the tables by --network-column, so that no network is read under another's definition. */
    public static List<TableGroup> split(
            List<Table> all, TableOptions options, String defaultNetwork, Function<String, Definition> definitions)
            throws IOException {
        String column = options.networkColumn();
        if (column == null || all.stream().anyMatch(table -> Names.find(table.columns(), column) < 0)) {
            return whole(all, definitions.apply(defaultNetwork));
        }
        List<Set<String>> inTables = new ArrayList<>();
        Set<String> networks = new TreeSet<>();
        for (Table table : all) {
            inTables.add(networksIn(table, column));
            networks.addAll(inTables.get(inTables.size() - 1));
        }
        Tables tables = new Tables(all, ReadBudget.NONE);
        Map<Key, List<String>> groups = new LinkedHashMap<>();
        Map<String, Integer> groupOf = new HashMap<>();
        networks.forEach(
                network -> groups.computeIfAbsent(key(definitions.apply(network), tables), _key -> new ArrayList<>())
                        .add(network));
        List<List<String>> members = List.copyOf(groups.values());
        if (members.size() < 2) {
            return whole(all, definitions.apply(networks.stream().findFirst().orElse(defaultNetwork)));
        }
        List<TableGroup> split = new ArrayList<>();
        for (int group = 0; group < members.size(); group++) {
            int number = group;
            members.get(group).forEach(network -> groupOf.put(network, number));
        }
        for (int group = 0; group < members.size(); group++) {
            List<Table> parts = new ArrayList<>();
            for (int table = 0; table < all.size(); table++) {
                // Rows with no network are counted once, by the first group that reads their file.
                int first = inTables.get(table).stream()
                        .mapToInt(network -> groupOf.getOrDefault(network, 0))
                        .min()
                        .orElse(0);
                Set<String> own = new HashSet<>(members.get(group));
                if (group == first) {
                    own.add("");
                }
                if (group == first || !Collections.disjoint(own, inTables.get(table))) {
                    parts.add(new Part(all.get(table), Names.find(all.get(table).columns(), column), own::contains));
                }
            }
            Definition definition = definitions.apply(members.get(group).get(0));
            split.add(new TableGroup(parts, definition, formats(definition, groups.keySet())));
        }
        return split;
    }

    /** The tables as one group. */
    public static List<TableGroup> whole(List<Table> all, Definition definition) {
        return List.of(new TableGroup(all, definition, SettledFiles.of(definition)));
    }

    private static Set<String> networksIn(Table table, String column) throws IOException {
        int at = Names.find(table.columns(), column);
        DistinctTexts names = new DistinctTexts();
        table.readBlocks(block -> {
            for (int cell = at; cell < block.bounds.length - 1; cell += block.columns) {
                names.add(block.bytes, block.bounds[cell], block.bounds[cell + 1]);
            }
            return true;
        });
        Set<String> found = new HashSet<>();
        for (int number = 0; number < names.size(); number++) {
            found.add(names.text(number));
        }
        found.remove("");
        return found;
    }

    /** The constant labels are checked for each network, so only their columns set networks apart. */
    private static Key key(Definition definition, Tables tables) {
        FileSettings settings =
                FileSettings.newBuilder(SettledFiles.of(definition)).build();
        if (settings.getConstantColumns() != null) {
            settings.getConstantColumns().replaceAll((_column, _label) -> "");
        }
        return new Key(DefinedColumns.of(definition, tables), settings, definition.getGrow());
    }

    /** One input writes all its dates alike, so a network that is new to it takes their order from the others. */
    private static FileSettings formats(Definition definition, Set<Key> all) {
        FileSettings settings =
                FileSettings.newBuilder(SettledFiles.of(definition)).build();
        List<String> orders = all.stream()
                .map(key -> key.settings().getDateOrder())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (settings.getDateOrder() == null && orders.size() == 1) {
            settings.setDateOrder(orders.get(0));
        }
        return settings;
    }

    /** The rows of some networks. The empty name stands for the rows that cannot be read. */
    private record Part(Table whole, int networkColumn, Predicate<String> networks) implements Table {
        @Override
        public InputFile file() {
            return whole.file();
        }

        @Override
        public List<String> columns() {
            return whole.columns();
        }

        @Override
        public Map<String, String> decisions() {
            return whole.decisions();
        }

        @Override
        public List<String> remarks() {
            return whole.remarks();
        }

        @Override
        public Roles roles() {
            return whole.roles();
        }

        @Override
        public void read(Rows rows) throws IOException {
            whole.read(new Rows() {
                @Override
                public boolean row(List<String> cells, long line) throws IOException {
                    return !networks.test(cells.get(networkColumn)) || rows.row(cells, line);
                }

                @Override
                public void unreadable(long line, String reason, String detail) throws IOException {
                    if (networks.test("")) {
                        rows.unreadable(line, reason, detail);
                    }
                }
            });
        }
    }
}
