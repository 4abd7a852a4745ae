package io.tucket.formats.sort;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Each network's rows in time order. Any number of threads may read them. */
public final class SortedRows {
    final Path file;
    private final RowFiles files;
    private final Map<String, Extent> extents = new LinkedHashMap<>();
    private final Set<String> replacing;
    private final Set<String> adding;
    private final Set<String> withdrawing;
    private long bytes;
    private long repeats;

    private static final class Extent {
        final long offset;
        long rows;

        Extent(long offset) {
            this.offset = offset;
        }
    }

    SortedRows(Path file, RowFiles files, Set<String> replacing, Set<String> adding, Set<String> withdrawing) {
        this.replacing = replacing;
        this.adding = adding;
        this.withdrawing = withdrawing;
        this.file = file;
        this.files = files;
    }

    void count(Row row, int rowBytes) {
        extents.computeIfAbsent(row.series().network(), _network -> new Extent(bytes)).rows++;
        bytes += rowBytes;
    }

    void countRepeat() {
        repeats++;
    }

    /** Whether some of the network's rows take the place of what is there. */
    public boolean replaces(String network) {
        return replacing.contains(network);
    }

    /** Whether some of the network's rows replace, and some do not. */
    public boolean replacesAmongOthers(String network) {
        return replaces(network) && adding.contains(network);
    }

    /** Whether the order of the network's records matters, so that its repeats were not dropped. */
    public boolean keepsRepeats(String network) {
        return replaces(network) || withdrawing.contains(network);
    }

    public long repeats() {
        return repeats;
    }

    public SortedMap<String, List<Series>> seriesByNetwork() {
        return files.series.values.stream()
                .collect(Collectors.groupingBy(Series::network, TreeMap::new, Collectors.toList()));
    }

    public void forEach(String network, Consumer<Row> rows) throws IOException {
        Extent extent = extents.getOrDefault(network, new Extent(0));
        try (RowFiles.Cursor cursor = files.new Cursor(file, extent.offset, extent.rows)) {
            for (Row row = cursor.next(); row != null; row = cursor.next()) {
                rows.accept(row);
            }
        }
    }
}
