package io.tucket.protocol.codec;

import io.tucket.avro.DataMessage;
import io.tucket.avro.Reading;
import io.tucket.protocol.Limits;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Reads the usual reading in one pass. A feed is nearly all readings, and Avro's general reader takes longer over one
 * than the rest of the job does. Anything unusual or wrong is left to that reader, which names the cause.
 */
final class AvroReadings {
    private static final int MOST_LAYOUT_BYTES = 4_096;

    /** Format 1 has these many fields, and format 2 also has {@code replace}. */
    private static final int FIRST_FIELDS = 4;

    /** The latest reading's schema and layout. Threads may overwrite each other's, which only costs time. */
    private static @Nullable Schema lastReading;

    private static @Nullable ValuesLayout lastLayout;

    private final byte[] bytes;
    private final int end;
    private int at;
    private boolean unusual;

    private AvroReadings(ByteBuffer buffer) {
        bytes = buffer.array();
        at = buffer.arrayOffset() + buffer.position();
        end = at + buffer.remaining();
    }

    /** Fills a reading or its envelope, and moves past it. If it returns false, neither argument has changed. */
    static boolean read(ByteBuffer buffer, Schema written, SpecificRecordBase empty) {
        boolean enveloped = empty instanceof DataMessage;
        if (!buffer.hasArray() || !(enveloped || empty instanceof Reading)) {
            return false;
        }
        AvroReadings in = new AvroReadings(buffer);
        Schema schema = enveloped ? in.branch(written) : written;
        if (schema == null || !isKnownReading(schema)) {
            return false;
        }
        String network = in.text();
        long time = in.varint();
        List<String> labels = in.labels();
        Map<String, Double> values = in.values();
        boolean replace = schema.getFields().size() > FIRST_FIELDS && in.has(1) && in.bytes[in.at++] == 1;
        if (in.unusual) {
            return false;
        }
        Reading reading = empty instanceof Reading bare ? bare : new Reading();
        reading.setNetwork(network);
        reading.setTime(time);
        reading.setLabels(labels);
        reading.setValues(values);
        reading.setReplace(replace);
        if (enveloped) {
            empty.put(0, reading);
        }
        buffer.position(in.at - buffer.arrayOffset());
        return true;
    }

    private @Nullable Schema branch(Schema envelope) {
        if (envelope.getType() != Schema.Type.RECORD
                || envelope.getFields().size() != 1
                || !is(envelope.getFields().get(0), "record", Schema.Type.UNION)) {
            return null;
        }
        List<Schema> branches = envelope.getFields().get(0).schema().getTypes();
        long index = varint();
        return index >= 0 && index < branches.size() ? branches.get((int) index) : null;
    }

    @SuppressWarnings("ReferenceEquality") // Comparing the contents would take longer than checking them.
    private static boolean isKnownReading(Schema schema) {
        if (schema == lastReading) {
            return true;
        }
        if (!isReading(schema)) {
            return false;
        }
        lastReading = schema;
        return true;
    }

    private static boolean isReading(Schema schema) {
        if (schema.getType() != Schema.Type.RECORD || !schema.getFullName().equals("io.tucket.avro.Reading")) {
            return false;
        }
        List<Schema.Field> fields = schema.getFields();
        return (fields.size() == FIRST_FIELDS
                        || (fields.size() == FIRST_FIELDS + 1 && is(fields.get(4), "replace", Schema.Type.BOOLEAN)))
                && is(fields.get(0), "network", Schema.Type.STRING)
                && is(fields.get(1), "time", Schema.Type.LONG)
                && is(fields.get(2), "labels", Schema.Type.ARRAY)
                && fields.get(2).schema().getElementType().getType() == Schema.Type.STRING
                && is(fields.get(3), "values", Schema.Type.MAP)
                && fields.get(3).schema().getValueType().getType() == Schema.Type.DOUBLE;
    }

    private static boolean is(Schema.Field field, String name, Schema.Type type) {
        return field.schema().getType() == type && field.name().equals(name);
    }

    private List<String> labels() {
        List<String> labels = new ArrayList<>(2);
        for (int left = count(); left > 0 && !unusual; left--) {
            labels.add(text());
        }
        skipEndAfter(labels.size());
        return labels;
    }

    private Map<String, Double> values() {
        ValuesLayout layout = lastLayout;
        FeatureValues known = layout == null || unusual ? null : layout.read(bytes, at, end);
        if (layout == null || known == null) {
            return valuesInNewLayout();
        }
        at += layout.bytes().length;
        return known;
    }

    private FeatureValues valuesInNewLayout() {
        int first = at;
        int count = count();
        FeatureValues values = new FeatureValues();
        int[] starts = new int[Math.min(count, MOST_LAYOUT_BYTES / Double.BYTES)];
        for (int place = 0; place < count && !unusual; place++) {
            String feature = text();
            if (has(Double.BYTES)) {
                values.append(feature, ValuesLayout.number(bytes, at));
                if (place < starts.length) {
                    starts[place] = at - first;
                }
                at += Double.BYTES;
            }
        }
        skipEndAfter(count);
        unusual |= values.hasRepeats();
        if (!unusual && at - first <= MOST_LAYOUT_BYTES) {
            lastLayout = new ValuesLayout(
                    Arrays.copyOfRange(bytes, first, at), values.features().toArray(String[]::new), starts);
        }
        return values;
    }

    /** The items in a list or map. It must be one block that does not state its size, which is how Avro writes it. */
    private int count() {
        long count = varint();
        unusual |= count > Limits.MAX_CELLS / 2;
        return has(count) ? (int) count : 0;
    }

    private void skipEndAfter(int items) {
        if (items > 0 && varint() != 0) {
            unusual = true;
        }
    }

    private String text() {
        long length = varint();
        if (!has(length)) {
            return "";
        }
        String text = RecentTexts.of(bytes, at, (int) length);
        at += (int) length;
        return text;
    }

    private long varint() {
        long zigzag = 0;
        for (int shift = 0; shift < Long.SIZE && has(1); shift += 7) {
            byte next = bytes[at++];
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
        unusual = true;
        return 0;
    }

    private boolean has(long count) {
        unusual |= count < 0 || count > end - at;
        return !unusual;
    }
}
