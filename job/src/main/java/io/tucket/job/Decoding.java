package io.tucket.job;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Origin;
import io.tucket.wire.DeadLetters;
import io.tucket.wire.Inbound;
import io.tucket.wire.Limits;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Decodes a source's record so that no record can stop the job. */
public final class Decoding {
    private Decoding() {}

    /**
     * The record, or its dead letter.
     *
     * @param keepOriginal false where a later dead letter can encode the record again to the same bytes
     */
    public static Inbound of(
            byte @Nullable [] bytes,
            Origin origin,
            boolean keepOriginal,
            Function<byte[], SpecificRecordBase> decoder) {
        if (bytes == null) {
            return refused(DeadLetterReason.UNREADABLE, "the record has no value", origin, null);
        }
        if (bytes.length > Limits.MAX_RECORD_BYTES) {
            return refused(
                    DeadLetterReason.TOO_LARGE,
                    "a record may take " + Limits.MAX_RECORD_BYTES + " bytes at most",
                    origin,
                    bytes);
        }
        try {
            // One byte over a dead letter's limit lets it say that the original was cut.
            byte[] original = keepOriginal
                    ? Arrays.copyOf(bytes, Math.min(bytes.length, DeadLetters.MAX_ORIGINAL_BYTES + 1))
                    : null;
            return Inbound.of(decoder.apply(bytes), origin, original);
        } catch (IllegalArgumentException e) {
            return refused(DeadLetterReason.UNREADABLE, String.valueOf(e.getMessage()), origin, bytes);
        }
    }

    private static Inbound refused(DeadLetterReason reason, String message, Origin origin, byte @Nullable [] bytes) {
        return Inbound.of(DeadLetters.of(reason, message, null, origin, bytes));
    }
}
