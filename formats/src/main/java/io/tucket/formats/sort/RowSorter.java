package io.tucket.formats.sort;

import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/** An external merge sort that also drops exact repeats. Its heap does not grow with the rows. */
public final class RowSorter {
    public static final long DEFAULT_BUFFER_BYTES = 48L << 20;
    private static final int ROW_BYTES = 72;
    private static final int MAX_SERIES = 1_000_000;

    private final Path scratch;
    private final long bufferBytes;
    private final RowFiles files;
    private final Set<String> replacing = new HashSet<>();
    private final Set<String> adding = new HashSet<>();
    private final List<Row> buffer = new ArrayList<>();
    private final Map<Path, Integer> runs = new LinkedHashMap<>();
    private long buffered;

    private record Next(Row row, RowFiles.Cursor cursor) {}

    /** @param fileNames the input's files, in their order */
    public RowSorter(Path scratch, long bufferBytes, List<String> fileNames) {
        files = new RowFiles(fileNames);
        this.scratch = scratch;
        this.bufferBytes = bufferBytes;
    }

    /** The place in the input that a {@link Row} from this line has. */
    public long position(String file, long line) {
        return files.position(file, line);
    }

    public void add(Series series, long time, double[] values, boolean replace, String file, long line) {
        int number = files.series.numberOf(series);
        if (number >= MAX_SERIES) {
            throw new BadInput(file + ": over a million different labels by line " + line
                    + "; is a time or a row number among --by?");
        }
        buffer.add(new Row(files.series.values.get(number), time, values, replace, file, line, position(file, line)));
        (replace ? replacing : adding).add(series.network());
        buffered += ROW_BYTES + (long) values.length * Double.BYTES;
        if (buffered > bufferBytes) {
            spill();
        }
    }

    private void spill() {
        buffer.sort(Row::compare);
        try {
            Path run = Files.createTempFile(scratch, "run", null);
            try (OutputStream out = RowFiles.create(run)) {
                for (Row row : buffer) {
                    files.write(row, out);
                }
            }
            runs.put(run, buffer.size());
        } catch (IOException e) {
            throw new UncheckedIOException("the rows cannot be sorted in " + scratch, e);
        }
        buffer.clear();
        buffered = 0;
    }

    /**
     * A repeat may restore what a record between the two has changed. So networks with rows that replace keep theirs.
     *
     * @param withdrawing the networks with withdrawals among their rows, which also keep their repeats
     */
    public SortedRows finish(Set<String> withdrawing) throws IOException {
        spill();
        List<RowFiles.Cursor> cursors = new ArrayList<>();
        SortedRows sorted =
                new SortedRows(Files.createTempFile(scratch, "sorted", null), files, replacing, adding, withdrawing);
        try (OutputStream out = RowFiles.create(sorted.file)) {
            Queue<Next> heads = new PriorityQueue<>((a, b) -> Row.compare(a.row(), b.row()));
            for (Map.Entry<Path, Integer> run : runs.entrySet()) {
                cursors.add(files.new Cursor(run.getKey(), 0, run.getValue()));
                advance(cursors.get(cursors.size() - 1), heads);
            }
            Row previous = null;
            for (Next next = heads.poll(); next != null; next = heads.poll()) {
                if (previous != null
                        && previous.hasContentOf(next.row())
                        && !sorted.keepsRepeats(previous.series().network())) {
                    sorted.countRepeat();
                } else {
                    sorted.count(next.row(), files.write(next.row(), out));
                }
                previous = next.row();
                advance(next.cursor(), heads);
            }
        } finally {
            for (RowFiles.Cursor cursor : cursors) {
                cursor.close();
            }
        }
        for (Path run : runs.keySet()) {
            Files.delete(run);
        }
        return sorted;
    }

    private static void advance(RowFiles.Cursor cursor, Queue<Next> heads) throws IOException {
        Row row = cursor.next();
        if (row != null) {
            heads.add(new Next(row, cursor));
        }
    }
}
