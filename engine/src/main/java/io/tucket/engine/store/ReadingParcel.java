package io.tucket.engine.store;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Origin;
import io.tucket.avro.Reading;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.codec.FeatureValues;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the readings of a {@link Parcel}. Features and a source are written only where they change. */
public final class ReadingParcel {
    /** A subtask takes a parcel without a break, so it must not hold up queries and checkpoints for long. */
    public static final int MOST_READINGS = 64;

    private static final int MOST_BYTES = 1 << 15;
    private static final int FIRST_BYTES = 256;
    private static final int OBJECT_BYTES = 256;
    private static final byte[] NO_ORIGINAL = {};

    private final String network;
    private final EntryWriter out;
    private final int headerBytes;
    private @Nullable FeatureValues lastValues;
    private @Nullable Source lastSource;
    private int readings;

    /** A file, or else a topic and a partition. */
    private record Source(boolean isFile, String name, int partition) {
        static Source of(Origin origin) {
            return origin.getFile() != null
                    ? new Source(true, origin.getFile(), 0)
                    : new Source(false, origin.getTopic(), origin.getPartition());
        }

        Origin at(long position) {
            return isFile
                    ? new Origin(null, null, null, name, position)
                    : new Origin(name, partition, position, null, null);
        }
    }

    public ReadingParcel(String network) {
        this.network = network;
        out = Parcel.start(Parcel.READINGS, network, FIRST_BYTES);
        headerBytes = out.size();
    }

    /**
     * Encodes a reading of this network at once, so that its sender may use its objects again. If that throws, the
     * parcel keeps its other readings.
     */
    public void add(Inbound.OfReading inbound) {
        int before = out.size();
        try {
            write(inbound);
        } catch (Throwable fault) {
            keepBytes(before);
            throw fault;
        }
        readings++;
    }

    private void keepBytes(int bytes) {
        out.keep(bytes);
        lastValues = null;
        lastSource = null;
    }

    private void write(Inbound.OfReading inbound) {
        Reading reading = inbound.content();
        FeatureValues values = FeatureValues.of(reading.getValues());
        boolean newFeatures = lastValues == null || !values.hasFeaturesOf(lastValues);
        out.optional(newFeatures ? values.features() : null, out::texts);
        lastValues = values;
        for (int at = 0; at < values.size(); at++) {
            out.float64(values.number(at));
        }
        out.int64(reading.getTime());
        out.texts(reading.getLabels());
        out.flag(reading.getReplace());
        addOrigin(inbound.origin());
        out.bytes(requireNonNullElse(inbound.original(), NO_ORIGINAL));
        out.int64(inbound.sent());
    }

    private void addOrigin(@Nullable Origin origin) {
        out.flag(origin != null);
        if (origin == null) {
            return;
        }
        Source source = Source.of(origin);
        out.optional(source.equals(lastSource) ? null : source, changed -> {
            out.flag(changed.isFile());
            out.text(changed.name());
            out.int32(changed.partition());
        });
        lastSource = source;
        out.int64(source.isFile() ? origin.getLine() : origin.getOffset());
    }

    public boolean isFull() {
        return readings >= MOST_READINGS || out.size() >= MOST_BYTES;
    }

    public boolean isEmpty() {
        return readings == 0;
    }

    public int readings() {
        return readings;
    }

    /** The size of the readings so far. */
    public int bytes() {
        return out.size() - headerBytes;
    }

    /** About the heap that this takes, which a finished parcel does not give back. */
    public int heapBytes() {
        return OBJECT_BYTES + out.capacity();
    }

    /** Returns the parcel, and starts the next one in the same buffer. */
    public Parcel finish() {
        Parcel parcel = new Parcel(network, out.toBytes());
        keepBytes(headerBytes);
        readings = 0;
        return parcel;
    }

    static List<Inbound.OfReading> read(String network, EntryReader in) {
        List<Inbound.OfReading> readings = new ArrayList<>();
        String[] features = {};
        Source source = new Source(false, "", 0);
        while (in.hasMore()) {
            features = in.flag() ? in.texts().toArray(String[]::new) : features;
            double[] numbers = new double[features.length];
            for (int at = 0; at < numbers.length; at++) {
                numbers[at] = in.float64();
            }
            Reading reading =
                    new Reading(network, in.int64(), in.texts(), FeatureValues.of(features, numbers), in.flag());
            Origin origin = null;
            if (in.flag()) {
                source = in.flag() ? new Source(in.flag(), in.text(), in.int32()) : source;
                origin = source.at(in.int64());
            }
            byte[] original = in.bytes();
            readings.add(new Inbound.OfReading(
                    reading, new Inbound.Receipt(origin, original.length == 0 ? null : original, in.int64())));
        }
        return readings;
    }
}
