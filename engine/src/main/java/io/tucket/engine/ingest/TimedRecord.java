package io.tucket.engine.ingest;

import static java.util.Objects.requireNonNull;

import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.store.Entries;
import io.tucket.protocol.Axes;
import io.tucket.protocol.Inbound;
import java.util.ArrayList;
import java.util.List;

/** A reading or a whole slice that has a time, and that fits its network's definition. */
sealed interface TimedRecord {
    /** Stands in for the station of a record that covers the whole network, such as a slice. */
    int WHOLE = -1;

    /** About the heap that a record takes beside its values. */
    int RECORD_BYTES = 512;

    /** One reading, or the parts of one slice. */
    List<? extends Inbound.Data> records();

    /**
     * The first of its records. Taking a reading from a list would cast it to an interface. Threads that cast one class to
     * different interfaces slow each other down (JDK-8180450).
     */
    Inbound.Data first();

    /** Its row of the first mode, or {@link #WHOLE}. */
    int station();

    long time();

    long step();

    long heapBytes();

    boolean replaces();

    /**
     * A reading whose labels have been looked up.
     *
     * @param cells the cell of each value, in the order of the reading's map
     */
    record OfReading(Inbound.OfReading reading, int[] cells, int station, long step) implements TimedRecord {
        private static final int VALUE_BYTES = 128;

        @Override
        public List<Inbound.OfReading> records() {
            return List.of(reading);
        }

        @Override
        public Inbound.OfReading first() {
            return reading;
        }

        @Override
        public long time() {
            return reading.content().getTime();
        }

        @Override
        public long heapBytes() {
            return overhead(reading) + (long) VALUE_BYTES * cells.length;
        }

        @Override
        public boolean replaces() {
            return reading.content().getReplace();
        }
    }

    record OfSlice(List<Inbound.OfSlice> records, long time, long step) implements TimedRecord {
        @Override
        public Inbound.OfSlice first() {
            return records.get(0);
        }

        @Override
        public int station() {
            return WHOLE;
        }

        @Override
        public boolean replaces() {
            return records.get(0).content().getReplace();
        }

        @Override
        public long heapBytes() {
            return records.stream()
                    .mapToLong(
                            part -> overhead(part) + part.content().getValues().remaining())
                    .sum();
        }
    }

    private static long overhead(Inbound record) {
        byte[] original = record.original();
        return RECORD_BYTES + (original == null ? 0L : original.length);
    }

    default Entries.RecordAhead toEntry() {
        return new Entries.RecordAhead(records(), station(), time(), step());
    }

    /** The readings of a late run, or else its one slice. */
    static List<TimedRecord> of(Entries.LateRun run, long step, NetworkSpec spec) {
        List<Inbound> records = run.decoded();
        if (records.get(0) instanceof Inbound.OfSlice first) {
            List<Inbound.OfSlice> parts =
                    records.stream().map(Inbound.OfSlice.class::cast).toList();
            return List.of(new OfSlice(parts, requireNonNull(first.content().getTime()), step));
        }
        List<TimedRecord> readings = new ArrayList<>(records.size());
        for (Inbound record : records) {
            Inbound.OfReading reading = (Inbound.OfReading) record;
            int[] cells = spec.axes().cellsOf(reading.content());
            readings.add(new OfReading(reading, cells, RecordChecks.stationOf(spec, reading.content(), cells), step));
        }
        return readings;
    }

    /** Cell numbers are not stored, so a reading's are looked up again. */
    static TimedRecord of(Entries.RecordAhead entry, Axes axes) {
        if (entry.records().get(0) instanceof Inbound.OfReading reading) {
            return new OfReading(reading, axes.cellsOf(reading.content()), entry.station(), entry.step());
        }
        return new OfSlice(
                entry.records().stream().map(Inbound.OfSlice.class::cast).toList(), entry.time(), entry.step());
    }
}
