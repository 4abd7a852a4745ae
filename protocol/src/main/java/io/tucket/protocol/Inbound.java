package io.tucket.protocol;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.DeadLetter;
import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Origin;
import io.tucket.avro.Query;
import io.tucket.avro.Reading;
import io.tucket.avro.Slice;
import io.tucket.avro.Withdrawal;
import io.tucket.protocol.codec.AvroBytes;
import io.tucket.protocol.codec.Envelopes;
import io.tucket.protocol.codec.Projection;
import io.tucket.protocol.codec.WireSchemas;
import java.util.Arrays;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** A record on its way into the job. It is one of eight kinds, and a {@link Handler} must deal with each. */
public sealed interface Inbound {
    /**
     * Where a record came from.
     *
     * @param original the bytes that arrived, or null if they were the content's plain Avro encoding
     * @param sent its Kafka timestamp or its file's time, in milliseconds since 1970; 0 if that is unknown
     */
    record Receipt(@Nullable Origin origin, byte @Nullable [] original, long sent) {
        public static final Receipt NONE = new Receipt(null, null, 0);

        /** The year 2000. An earlier time comes from a clock that was never set. */
        private static final long EARLIEST_SENT = 946_684_800_000L;

        // NullAway does not see the array's @Nullable on a compact constructor.
        public Receipt(@Nullable Origin origin, byte @Nullable [] original, long sent) {
            this.origin = origin;
            this.original = original;
            this.sent = sent < EARLIEST_SENT ? 0 : sent;
        }
    }

    /** Has one method for each kind of record. The four kinds of data share one. */
    interface Handler {
        void data(Data data);

        void definition(OfDefinition definition);

        void query(OfQuery query);

        void refusedQuery(RefusedQuery refused);

        void refusedRecord(RefusedRecord refused);
    }

    /** Has one method for each kind of data. */
    interface DataHandler {
        void reading(OfReading reading);

        void slice(OfSlice slice);

        void flush(OfFlush flush);

        void withdrawal(OfWithdrawal withdrawal);
    }

    /** A record that fills, empties or closes the steps of its network. */
    sealed interface Data extends Inbound {
        void passDataTo(DataHandler handler);

        @Override
        default void passTo(Handler handler) {
            handler.data(this);
        }
    }

    record OfReading(Reading content, Receipt receipt) implements Data {
        @Override
        public String network() {
            return content.getNetwork();
        }

        @Override
        public void passDataTo(DataHandler handler) {
            handler.reading(this);
        }
    }

    /** A whole slice, or one part of it. */
    record OfSlice(Slice content, Receipt receipt) implements Data {
        @Override
        public String network() {
            return content.getNetwork();
        }

        @Override
        public void passDataTo(DataHandler handler) {
            handler.slice(this);
        }
    }

    record OfFlush(Flush content, Receipt receipt) implements Data {
        @Override
        public String network() {
            return content.getNetwork();
        }

        @Override
        public void passDataTo(DataHandler handler) {
            handler.flush(this);
        }
    }

    record OfWithdrawal(Withdrawal content, Receipt receipt) implements Data {
        @Override
        public String network() {
            return content.getNetwork();
        }

        @Override
        public void passDataTo(DataHandler handler) {
            handler.withdrawal(this);
        }
    }

    /** A definition or a delete. */
    record OfDefinition(Definition content, Receipt receipt) implements Inbound {
        @Override
        public String network() {
            return content.getNetwork();
        }

        @Override
        public void passTo(Handler handler) {
            handler.definition(this);
        }
    }

    /** A query that could not be read. Its INVALID answer takes its place. */
    record RefusedQuery(Answer content, Receipt receipt) implements Inbound {
        @Override
        public String network() {
            return content.getNetwork();
        }

        @Override
        public void passTo(Handler handler) {
            handler.refusedQuery(this);
        }
    }

    /** Any other record that could not be read. Its dead letter takes its place. */
    record RefusedRecord(DeadLetter content, Receipt receipt) implements Inbound {
        @Override
        public String network() {
            return requireNonNullElse(content.getNetwork(), "");
        }

        @Override
        public void passTo(Handler handler) {
            handler.refusedRecord(this);
        }
    }

    /**
     * A query.
     *
     * @param token a random text by which the replies to this query are kept apart from those to others with the same
     *     id; empty if the query is not gathered
     */
    record OfQuery(Query content, Receipt receipt, String token) implements Inbound {
        private static final String ONLY_NETWORK = "only/";

        public static OfQuery of(Query query) {
            return new OfQuery(query, Receipt.NONE, newToken(query));
        }

        private static String newToken(Query query) {
            return NetworkNames.isGathered(query)
                    ? (NetworkNames.asksOnlyNetwork(query) ? ONLY_NETWORK : "") + UUID.randomUUID()
                    : "";
        }

        /** Whether a token is that of a query which names no network, and is answered only if there is just one. */
        public static boolean asksOnlyNetwork(String token) {
            return token.startsWith(ONLY_NETWORK);
        }

        /** Whether every subtask must report on it, as on a pattern or a cancel. */
        public boolean isGathered() {
            return !token.isEmpty();
        }

        @Override
        public String network() {
            return NetworkNames.askedBy(content);
        }

        @Override
        public void passTo(Handler handler) {
            handler.query(this);
        }
    }

    SpecificRecordBase content();

    Receipt receipt();

    /** The name of its network. For a query it may be a pattern. */
    String network();

    /** Calls the handler's method for this kind. */
    void passTo(Handler handler);

    static Inbound of(SpecificRecordBase content) {
        return of(content, null, null);
    }

    static Inbound of(SpecificRecordBase content, @Nullable Origin origin, byte @Nullable [] original) {
        return withReceipt(content, new Receipt(origin, original, 0), null);
    }

    /**
     * Wraps an Avro record in the type for its kind.
     *
     * @param token the token that a query already has, or null for a record that has just arrived
     */
    static Inbound withReceipt(SpecificRecordBase content, Receipt receipt, @Nullable String token) {
        if (content instanceof Reading reading) {
            return new OfReading(reading, receipt);
        } else if (content instanceof Slice slice) {
            return new OfSlice(slice, receipt);
        } else if (content instanceof Flush flush) {
            return new OfFlush(flush, receipt);
        } else if (content instanceof Withdrawal withdrawal) {
            return new OfWithdrawal(withdrawal, receipt);
        } else if (content instanceof Definition definition) {
            return new OfDefinition(definition, receipt);
        } else if (content instanceof Query query) {
            return new OfQuery(query, receipt, token != null ? token : OfQuery.newToken(query));
        } else if (content instanceof Answer answer) {
            return new RefusedQuery(answer, receipt);
        } else if (content instanceof DeadLetter letter) {
            return new RefusedRecord(letter, receipt);
        }
        throw new IllegalArgumentException(
                "no job takes a " + content.getSchema().getName());
    }

    default @Nullable Origin origin() {
        return receipt().origin();
    }

    default byte @Nullable [] original() {
        return receipt().original();
    }

    default long sent() {
        return receipt().sent();
    }

    /** The token of a gathered query; empty for any other record. */
    default String token() {
        return "";
    }

    default Inbound sentAt(long millis) {
        Receipt receipt = receipt();
        return withReceipt(content(), new Receipt(receipt.origin(), receipt.original(), millis), token());
    }

    default boolean wasSentBefore(long millis) {
        long sent = sent();
        return sent != 0 && sent < millis;
    }

    /** This record's dead letter. */
    default DeadLetter refuse(DeadLetterReason reason, String message) {
        byte[] original = original();
        return DeadLetters.of(reason, message, network(), origin(), original != null ? original : plainEncoding());
    }

    /** Drops a slice's original bytes if a dead letter can make them again. Keeping them would double its size. */
    default Inbound withoutPlainOriginal() {
        byte[] original = this instanceof OfSlice ? original() : null;
        boolean plain = original != null
                && original.length <= DeadLetters.MAX_ORIGINAL_BYTES
                && Arrays.equals(original, plainEncoding());
        return plain ? withReceipt(content(), new Receipt(origin(), null, sent()), token()) : this;
    }

    /** The bytes that a producer would send for it. */
    private byte[] plainEncoding() {
        return AvroBytes.encode(WireSchemas.oldestWhole(Envelopes.around(content()), Projection.Encoding.AVRO)
                .record());
    }
}
