package io.tucket.formats.table;

import io.tucket.formats.input.ReaderThreads;
import io.tucket.formats.sort.RadixSort;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Samples all the rows of some times, so that the sample shows which rows share a time. It takes the times with the
 * smallest hashes, so the order of the rows does not change the sample.
 */
final class WholeTimes {
    private static final int MAX_ROWS = 20_000;
    private static final int LEAST_TIMES = 3;

    /** The sample has at most this many rows, unless it would then have too few times. */
    private final int most;
    /** Few times with very many rows end the sampling at this size. */
    private final int limit;

    private Sample.Row[] rows = new Sample.Row[0];
    private long[] hashes = new long[0];
    private int held;
    private long ceiling = Long.MAX_VALUE;

    private WholeTimes(int columns) {
        most = Math.min(MAX_ROWS, Sample.MAX_CELLS / columns);
        limit = 10 * most;
    }

    static Sample sample(Tables tables, List<Integer> time, NoDataMarks marks) throws IOException {
        WholeTimes sampler = new WholeTimes(tables.columns.size());
        ReaderThreads.run(tables.threads, workers -> {
            for (Table table : tables.all) {
                ColumnPlaces places = tables.places(table);
                boolean isKept = tables.keeps(table);
                tables.read(table, block -> {
                    workers.add(
                            () -> hashes(block, places, time), hashes -> sampler.add(hashes, places, block, isKept));
                    return true;
                });
            }
        });
        sampler.trim();
        // Copies lie side by side in the heap, where the passes over each column find them far sooner.
        Sample.Row[] copies = new Sample.Row[sampler.held];
        for (int at = 0; at < copies.length; at++) {
            copies[at] = sampler.rows[at].copy();
        }
        return new Sample(copies, marks);
    }

    /** For each row, a hash of the list of its time's cells. */
    private static long[] hashes(CellBlock block, ColumnPlaces places, List<Integer> time) {
        int[] own = places.of(time);
        int[] constants = new int[own.length];
        for (int at = 0; at < own.length; at++) {
            constants[at] = places.constant(time.get(at)).hashCode();
        }
        long[] hashes = new long[block.rows()];
        for (int row = 0; row < hashes.length; row++) {
            hashes[row] = hash(block, row, own, constants);
        }
        return hashes;
    }

    private static long hash(CellBlock block, int row, int[] places, int[] constants) {
        int hash = 1;
        for (int at = 0; at < places.length; at++) {
            hash = 31 * hash + (places[at] == ColumnPlaces.ABSENT ? constants[at] : block.hash(row, places[at]));
        }
        return hash * 0x9E3779B97F4A7C15L;
    }

    private void add(long[] ofRows, ColumnPlaces places, CellBlock block, boolean isKept) {
        for (int row = 0; row < ofRows.length; row++) {
            if (ofRows[row] < ceiling && held < limit) {
                add(ofRows[row], Sample.Row.of(places, block, row, isKept));
            }
        }
    }

    private void add(long hash, Sample.Row row) {
        if (held == rows.length) {
            rows = Arrays.copyOf(rows, Math.min(limit, Math.max(1_024, 2 * held)));
            hashes = Arrays.copyOf(hashes, rows.length);
        }
        rows[held] = row;
        hashes[held++] = hash;
        if (held == rows.length && held >= 2 * most) {
            trim();
        }
    }

    /** Sorts the rows by hash, and drops the times that are too many. */
    private void trim() {
        int[] order = RadixSort.order(hashes, held);
        Sample.Row[] keptRows = new Sample.Row[rows.length];
        long[] keptHashes = new long[rows.length];
        int start = 0;
        for (int at = 0, times = 0; at < held; at++) {
            keptRows[at] = rows[order[at]];
            keptHashes[at] = hashes[order[at]];
            if (at == 0 || keptHashes[at] != keptHashes[at - 1]) {
                start = at;
                times++;
            }
            if (at >= most && times > LEAST_TIMES) {
                ceiling = keptHashes[at];
                held = start;
            }
        }
        rows = keptRows;
        hashes = keptHashes;
    }
}
