package io.tucket.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.formats.json.Json;
import io.tucket.formats.json.JsonMessages;
import io.tucket.job.JobOptions;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.codec.AvroBytes;
import io.tucket.protocol.codec.Envelopes;
import io.tucket.protocol.codec.ExtraFields;
import io.tucket.protocol.codec.Projection;
import io.tucket.protocol.codec.ReleasedSchemas;
import io.tucket.protocol.codec.StoredRecords;
import io.tucket.protocol.codec.UntrustedAvro;
import io.tucket.protocol.codec.WireSchemas;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Converts records to and from Kafka values and headers. An input is written in the oldest format that can hold it, and
 * an output's value is always readable by release 1. Decoding throws {@link BadInput} for a bad record.
 */
public final class WireFormat implements Serializable {
    private static final long serialVersionUID = 2;
    private static final int FRAME_BYTES = 1 + Integer.BYTES;
    private static final List<Schema> DATA_ENVELOPES = envelopes("DataMessage");
    private static final List<Schema> CONTROL_ENVELOPES = envelopes("ControlMessage");

    private final JobOptions.Format format;
    private final @Nullable SchemaRegistry registry;
    private final @Nullable Subjects subjects;

    private WireFormat(JobOptions.Format format, @Nullable SchemaRegistry registry) {
        this.format = format;
        this.registry = registry;
        subjects = registry == null ? null : new Subjects(registry);
    }

    public static WireFormat of(ReadableConfig options) {
        JobOptions.Format format = options.get(JobOptions.FORMAT);
        return new WireFormat(
                format,
                format == JobOptions.Format.CONFLUENT
                        ? new SchemaRegistry(new RegistryHttp(
                                JobOptions.required(options, JobOptions.REGISTRY),
                                options.get(JobOptions.REGISTRY_AUTH),
                                options.get(JobOptions.REGISTRY_RETRY_TIME)))
                        : null);
    }

    /** The envelope's schema in each format, starting with format 1. */
    private static List<Schema> envelopes(String name) {
        return IntStream.rangeClosed(1, StoredRecords.FORMAT)
                .mapToObj(number -> ReleasedSchemas.of(number, name).orElseThrow())
                .toList();
    }

    private boolean isJson() {
        return format == JobOptions.Format.JSON;
    }

    private Projection.Encoding encoding() {
        return isJson() ? Projection.Encoding.JSON : Projection.Encoding.AVRO;
    }

    SpecificRecordBase data(byte[] value, Headers headers) {
        int named = namedFormat(headers);
        SpecificRecordBase content = isJson() ? JsonMessages.data(value) : message(value, named, DATA_ENVELOPES);
        if (content instanceof Query) {
            throw new BadInput("a query belongs on the query topic");
        }
        return content;
    }

    SpecificRecordBase control(byte[] value, Headers headers) {
        int named = namedFormat(headers);
        SpecificRecordBase content = isJson() ? JsonMessages.control(value) : message(value, named, CONTROL_ENVELOPES);
        if (!(content instanceof Answer) && !Envelopes.isControl(content)) {
            throw new BadInput("data belongs on the data topic");
        }
        return content;
    }

    private static int namedFormat(Headers headers) {
        Header header = headers.lastHeader(WireRecord.FORMAT_HEADER);
        if (header == null) {
            return 1;
        }
        String text = header.value() == null ? "" : new String(header.value(), UTF_8);
        for (int known = 1; known <= StoredRecords.FORMAT; known++) {
            if (text.equals(Integer.toString(known))) {
                return known;
            }
        }
        throw new BadInput("the header %s names the unknown format %s; this job reads 1 to %d, as text"
                .formatted(WireRecord.FORMAT_HEADER, Text.quote(text), StoredRecords.FORMAT));
    }

    private SpecificRecordBase message(byte[] value, int named, List<Schema> envelopes) {
        ByteBuffer rest = ByteBuffer.wrap(value);
        if (registry != null) {
            return content(rest, UntrustedAvro.branch(rest, framedSchema(registry, rest)));
        }
        try {
            return content(rest, envelopes.get(named - 1));
        } catch (BadInput e) {
            for (int other = 1; other <= envelopes.size(); other++) {
                SpecificRecordBase content = other == named ? null : contentOrNull(value, envelopes.get(other - 1));
                // A producer of release 1 that is built with newer classes writes their new fields, and names no
                // format.
                if (content != null
                        && named == 1
                        && WireSchemas.oldestWhole(content, encoding()).format() == 1) {
                    return content;
                }
                if (content != null) {
                    throw new BadInput(
                            "%s in format %d; it would be one with the header %s set to %d"
                                    .formatted(e.getMessage(), named, WireRecord.FORMAT_HEADER, other),
                            e);
                }
            }
            throw e;
        }
    }

    private static @Nullable SpecificRecordBase contentOrNull(byte[] value, Schema written) {
        try {
            return content(ByteBuffer.wrap(value), written);
        } catch (BadInput e) {
            return null;
        }
    }

    private static SpecificRecordBase content(ByteBuffer bytes, Schema written) {
        return Envelopes.content(UntrustedAvro.decode(bytes, written, Envelopes.empty(written)));
    }

    /** Reads an answer or a dead letter. */
    public <T extends SpecificRecordBase> T output(byte[] value, Headers headers, T empty) {
        ByteBuffer rest = ByteBuffer.wrap(value);
        T record = isJson()
                ? Json.read(value, empty)
                : UntrustedAvro.decode(
                        rest,
                        registry == null
                                ? WireSchemas.first(empty.getSchema().getName())
                                : framedSchema(registry, rest),
                        empty);
        Header extra = headers.lastHeader(WireRecord.EXTRA_HEADER);
        return extra == null || extra.value() == null ? record : ExtraFields.merge(extra.value(), record);
    }

    private static Schema framedSchema(SchemaRegistry registry, ByteBuffer bytes) {
        if (bytes.remaining() < FRAME_BYTES || bytes.get() != 0) {
            throw new BadInput("the record lacks Confluent's frame: a zero byte and a schema id");
        }
        return registry.schema(bytes.getInt());
    }

    /** Encodes data or a query, which the caller has wrapped in its envelope. */
    public WireRecord encodeInput(String topic, String key, SpecificRecordBase envelope) {
        WireSchemas.InFormat oldest = WireSchemas.oldestWhole(envelope, encoding());
        IndexedRecord wrapped = oldest.record();
        IndexedRecord bare = (IndexedRecord) wrapped.get(0);
        if (subjects == null) {
            return WireRecord.input(key, isJson() ? Json.bytes(bare) : AvroBytes.encode(wrapped), oldest.format());
        }
        Subjects.Choice choice =
                subjects.input(topic, oldest.format(), wrapped.getSchema(), bare.getSchema(), envelope.getSchema());
        return WireRecord.input(
                key, framed(choice.id(), List.of(wrapped, bare, envelope).get(choice.position())), 1);
    }

    /** Encodes an answer or a dead letter. */
    WireRecord encodeOutput(String topic, String key, SpecificRecordBase record) {
        Schema schema = record.getSchema();
        Subjects.Choice choice =
                subjects == null ? null : subjects.output(topic, schema, WireSchemas.first(schema.getName()));
        if (choice != null && choice.position() == 0) {
            return WireRecord.output(key, framed(choice.id(), record), new byte[0]);
        }
        Projection.Split split = WireSchemas.output(record, encoding());
        byte[] value = choice != null
                ? framed(choice.id(), split.value())
                : isJson() ? Json.bytes(split.value()) : AvroBytes.encode(split.value());
        return WireRecord.output(key, value, ExtraFields.encode(split));
    }

    private static byte[] framed(int id, IndexedRecord record) {
        byte[] plain = AvroBytes.encode(record);
        return ByteBuffer.allocate(FRAME_BYTES + plain.length)
                .put((byte) 0)
                .putInt(id)
                .put(plain)
                .array();
    }

    /**
     * How large the Avro encoding of an answer's part may be, given the room for a record's value. JSON leaves less
     * room, because it holds the part in Base64 and escapes the id.
     */
    int partBytes(int valueBytes) {
        return isJson() ? valueBytes / 3 * 2 : valueBytes - FRAME_BYTES;
    }

    /** How many bytes of a slice's values fit in a record. In JSON, a float of 4 bytes takes up to 16 characters. */
    public int sliceBytes(int maxBytes) {
        return Math.max(maxBytes / 2, maxBytes - 8_192) / (isJson() ? 16 : 4) * Float.BYTES;
    }
}
