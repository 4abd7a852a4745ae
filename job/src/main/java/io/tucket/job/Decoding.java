package io.tucket.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Origin;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.DeadLetters;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Limits;
import io.tucket.protocol.codec.AvroBytes;
import io.tucket.protocol.codec.Envelopes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decodes a source's record so that no record can stop the job. */
public final class Decoding {
    private static final Logger LOG = LoggerFactory.getLogger(Decoding.class);

    /** A service that decoding needs has failed. The record is not at fault, so the job restarts and reads it again. */
    public static final class Outage extends UncheckedIOException {
        private static final long serialVersionUID = 1;

        public Outage(String message) {
            super(message, new IOException(message));
        }
    }

    private Decoding() {}

    /**
     * The record, or its dead letter. It may keep the bytes, so they must not change.
     *
     * @param keepOriginal false where a later dead letter can encode the record again to the same bytes
     * @throws Outage if the decoder does, and nothing else
     */
    public static Inbound of(
            byte @Nullable [] bytes,
            @Nullable Origin origin,
            boolean keepOriginal,
            Function<byte[], SpecificRecordBase> decoder) {
        if (bytes == null) {
            return refused(DeadLetterReason.UNREADABLE, "the record has no value", origin, null);
        }
        if (bytes.length > Limits.MAX_RECORD_BYTES) {
            return tooLarge(origin, bytes);
        }
        try {
            // One byte over a dead letter's limit lets it say that the original was cut.
            int most = DeadLetters.MAX_ORIGINAL_BYTES + 1;
            byte[] original = !keepOriginal ? null : bytes.length > most ? Arrays.copyOf(bytes, most) : bytes;
            return Inbound.of(decoder.apply(bytes), origin, original);
        } catch (BadInput e) {
            return refused(DeadLetterReason.UNREADABLE, e.getMessage(), origin, bytes);
        } catch (Outage e) {
            throw e;
        } catch (OutOfMemoryError e) {
            return refused(DeadLetterReason.TOO_LARGE, "decoding the record ran out of memory", origin, bytes);
        } catch (Throwable e) {
            LOG.warn("The record from {} cannot be decoded", origin, e);
            return refused(DeadLetterReason.UNREADABLE, "decoding the record failed: " + e, origin, bytes);
        }
    }

    /** The record in an envelope that a user's code has built. One that Avro cannot write becomes a dead letter. */
    static Inbound ofEnvelope(SpecificRecordBase envelope) {
        byte[] bytes;
        try {
            bytes = AvroBytes.encode(envelope);
        } catch (RuntimeException e) {
            return refused(
                    DeadLetterReason.UNREADABLE,
                    "the record does not fit its schema: " + e.getMessage(),
                    null,
                    envelope.toString().getBytes(UTF_8));
        }
        return bytes.length > Limits.MAX_RECORD_BYTES ? tooLarge(null, bytes) : Inbound.of(Envelopes.content(envelope));
    }

    private static Inbound tooLarge(@Nullable Origin origin, byte[] bytes) {
        return refused(
                DeadLetterReason.TOO_LARGE,
                "a record may take " + Limits.MAX_RECORD_BYTES + " bytes at most",
                origin,
                bytes);
    }

    private static Inbound refused(
            DeadLetterReason reason, String message, @Nullable Origin origin, byte @Nullable [] bytes) {
        return Inbound.of(DeadLetters.of(reason, message, null, origin, bytes));
    }
}
