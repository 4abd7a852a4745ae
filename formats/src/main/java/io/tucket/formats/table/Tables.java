package io.tucket.formats.table;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.input.ReadBudget;
import io.tucket.formats.input.ReaderThreads;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** Reads several tables as one. Columns are matched by name, and an added last column names each row's file. */
final class Tables {
    static final String FILE_COLUMN = "file";
    /** About how much heap the cells take for each byte of their file. */
    private static final int HEAP_PER_BYTE = 2;

    final List<Table> all;
    final List<String> columns = new ArrayList<>();
    /** For each column that has got a number since its name was taken, that name. */
    final Map<String, String> renamed = new LinkedHashMap<>();

    final int threads;
    private final long cellBytes;
    private final IdentityHashMap<Table, ColumnPlaces> places = new IdentityHashMap<>();
    private final IdentityHashMap<Table, List<CellBlock>> kept = new IdentityHashMap<>();

    Tables(List<Table> all, ReadBudget budget) {
        this.all = all;
        threads = budget.threads();
        cellBytes = budget.cellBytes();
        List<int[]> joined = new ArrayList<>();
        for (Table table : all) {
            List<String> earlier = List.copyOf(columns);
            int[] place = new int[table.columns().size()];
            BitSet taken = new BitSet();
            List<String> names = distinctNames(table);
            for (int column = 0; column < place.length; column++) {
                String name = names.get(column);
                String own = table.columns().get(column);
                if (!own.isEmpty() && !own.equals(name)) {
                    renamed.put(name, own);
                }
                place[column] = Names.find(earlier, name);
                if (place[column] < 0 || taken.get(place[column])) {
                    place[column] = columns.size();
                    columns.add(name);
                }
                taken.set(place[column]);
            }
            joined.add(place);
        }
        columns.add(Names.find(columns, FILE_COLUMN) < 0 ? FILE_COLUMN : "(file)");
        for (int at = 0; at < all.size(); at++) {
            Table table = all.get(at);
            places.put(
                    table,
                    new ColumnPlaces(
                            joined.get(at), columns.size(), table.file().stem()));
        }
    }

    /** A column with no name is called by its place, and a name that comes again gets a number, as in pandas. */
    static List<String> distinctNames(Table table) {
        List<String> names = new ArrayList<>();
        Set<String> used = new HashSet<>();
        for (String name : table.columns()) {
            names.add(StackedTable.unused(name.isEmpty() ? "column" + (names.size() + 1) : name, used));
        }
        return names;
    }

    /** Reads the tables that fit the budget into the heap, so that the passes over them need not split them again. */
    void keepInHeap() throws IOException {
        AtomicLong room = new AtomicLong(cellBytes);
        ReaderThreads.run(threads, workers -> {
            long planned = 0;
            for (Table table : all) {
                long bytes = HEAP_PER_BYTE * Files.size(table.file().content());
                if (planned + bytes <= cellBytes) {
                    planned += bytes;
                    workers.add(() -> load(table, room), found -> found.ifPresent(blocks -> kept.put(table, blocks)));
                }
            }
        });
    }

    private static Optional<List<CellBlock>> load(Table table, AtomicLong room) throws IOException {
        List<CellBlock> blocks = new ArrayList<>();
        try {
            table.readBlocks(block -> blocks.add(block) && room.addAndGet(-block.heapBytes()) >= 0);
        } catch (BadInput e) {
            // The pass that comes to this fault reports it, after all that goes before it.
            return Optional.empty();
        }
        return room.get() >= 0 ? Optional.of(blocks) : Optional.empty();
    }

    boolean keeps(Table table) {
        return kept.containsKey(table);
    }

    /** Frees the heap of a table that has been read for the last time. */
    void release(Table table) {
        kept.remove(table);
    }

    ColumnPlaces places(Table table) {
        return requireNonNull(places.get(table));
    }

    int fileColumn() {
        return columns.size() - 1;
    }

    boolean has(Table table, int column) {
        return column == fileColumn() || places(table).of(column) != ColumnPlaces.ABSENT;
    }

    boolean hasAll(List<String> names) {
        return ColumnRanges.expand(names, columns).stream().allMatch(name -> Names.find(columns, name) >= 0);
    }

    /** Finds the columns with these names. A flag splits a name that holds a comma, so its parts are joined again. */
    List<Integer> find(List<String> given, String flag) {
        List<String> names = ColumnRanges.expand(given, columns);
        List<Integer> found = new ArrayList<>();
        for (int first = 0; first < names.size(); ) {
            int end = Names.endOfName(columns, names, first);
            if (end < 0) {
                throw all.get(0)
                        .file()
                        .refusal("no column is named %s, as %s asks; the columns are %s"
                                .formatted(Text.quote(names.get(first)), flag, listing()));
            }
            found.add(Names.find(columns, String.join(",", names.subList(first, end))));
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

    void read(Table table, Table.Blocks blocks) throws IOException {
        List<CellBlock> inHeap = kept.get(table);
        if (inHeap == null) {
            table.readBlocks(blocks);
            return;
        }
        for (CellBlock block : inHeap) {
            if (!blocks.block(block)) {
                return;
            }
        }
    }

    static List<String> pick(List<String> row, List<Integer> columns) {
        String[] picked = new String[columns.size()];
        for (int at = 0; at < picked.length; at++) {
            picked[at] = row.get(columns.get(at));
        }
        return Arrays.asList(picked);
    }
}
