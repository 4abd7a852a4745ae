package io.tucket.protocol.codec;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Origin;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Withdrawal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Records in Avro's single-object encoding. It carries the fingerprint of the writer's schema, by which a later release
 * finds that schema among its copies of the released ones.
 */
public final class StoredRecords {
    /** The number of the stored format. It must be raised with any change to a stored record or entry. */
    public static final int FORMAT = 2;

    /** A record's position in this list is stored with it, so new kinds must go at the end. */
    private static final List<SpecificRecordBase> KINDS = List.of(
            new Reading(),
            new Slice(),
            new Flush(),
            new Definition(),
            new Query(),
            new Origin(),
            new Answer(),
            new DeadLetter(),
            new Withdrawal());

    private static final List<Codec> CODECS = KINDS.stream().map(Codec::of).toList();

    private record Codec(
            BinaryMessageEncoder<SpecificRecordBase> encoder, BinaryMessageDecoder<SpecificRecordBase> decoder) {
        static Codec of(SpecificRecordBase sample) {
            Schema schema = sample.getSchema();
            return new Codec(
                    new BinaryMessageEncoder<>(sample.getSpecificData(), schema),
                    new BinaryMessageDecoder<>(
                            sample.getSpecificData(), schema, fingerprint -> released(schema.getName(), fingerprint)));
        }
    }

    private StoredRecords() {}

    public static byte[] encode(SpecificRecordBase record) {
        int kind = 0;
        while (KINDS.get(kind).getClass() != record.getClass()) {
            kind++;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
        bytes.write(kind);
        try {
            CODECS.get(kind).encoder().encode(record, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static <T extends SpecificRecordBase> T decode(byte[] bytes, Class<T> type) {
        try {
            return type.cast(
                    CODECS.get(bytes[0]).decoder().decode(new ByteArrayInputStream(bytes, 1, bytes.length - 1)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable Schema released(String name, long fingerprint) {
        return IntStream.rangeClosed(1, FORMAT)
                .mapToObj(format -> ReleasedSchemas.of(format, name))
                .flatMap(Optional::stream)
                .filter(schema -> SchemaNormalization.parsingFingerprint64(schema) == fingerprint)
                .findFirst()
                .orElse(null);
    }
}
