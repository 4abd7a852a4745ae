package io.tucket.state;

import io.tucket.avro.Answer;
import io.tucket.avro.ControlMessage;
import io.tucket.avro.DataMessage;
import io.tucket.avro.DeadLetter;
import io.tucket.core.internal.api.Node;
import io.tucket.engine.query.Reply;
import io.tucket.engine.store.Parcel;
import io.tucket.engine.store.StoreException;
import io.tucket.engine.store.StoredLayout;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.codec.Envelopes;
import io.tucket.protocol.codec.StoredRecords;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;

/** One of the types that Flink moves or stores for Tucket, with its versioned encoding. */
public final class Codec<T> extends TypeInformation<T> {
    private static final long serialVersionUID = 1;

    public static final Codec<Node> NODE = new Codec<>("node", Node.class, StoredLayout::encode, StoredLayout::node);
    public static final Codec<Reply> REPLY = new Codec<>("reply", Reply.class, Reply::toBytes, Reply::read);
    public static final Codec<Inbound> INBOUND =
            new Codec<>("inbound", Inbound.class, StoredLayout::encodeInFlight, StoredLayout::inFlight);
    public static final Codec<Parcel> PARCEL = new Codec<>("parcel", Parcel.class, Parcel::bytes, Parcel::read);
    public static final Codec<Answer> ANSWER = ofRecord("answer", Answer.class);
    public static final Codec<DeadLetter> DEAD_LETTER = ofRecord("dead-letter", DeadLetter.class);

    /** Users name these two for their own streams, and may keep them in their own state. */
    public static final Codec<DataMessage> DATA_MESSAGE =
            ofEnvelope("data-message", DataMessage.class, DataMessage::new);

    public static final Codec<ControlMessage> CONTROL_MESSAGE =
            ofEnvelope("control-message", ControlMessage.class, ControlMessage::new);

    private final String name;
    private final Class<T> type;
    private final transient Function<T, byte[]> encoder;
    private final transient Function<byte[], T> decoder;

    private Codec(String name, Class<T> type, Function<T, byte[]> encoder, Function<byte[], T> decoder) {
        this.name = name;
        this.type = type;
        this.encoder = encoder;
        this.decoder = decoder;
    }

    private static <R extends SpecificRecordBase> Codec<R> ofRecord(String name, Class<R> type) {
        return new Codec<>(name, type, StoredRecords::encode, bytes -> StoredRecords.decode(bytes, type));
    }

    private static <E extends SpecificRecordBase> Codec<E> ofEnvelope(
            String name, Class<E> type, Function<Object, E> wrap) {
        return new Codec<>(
                name,
                type,
                envelope -> StoredRecords.encode(Envelopes.content(envelope)),
                bytes -> wrap.apply(StoredRecords.decode(bytes, SpecificRecordBase.class)));
    }

    static Codec<?> named(String name) {
        return Stream.<Codec<?>>of(NODE, REPLY, INBOUND, PARCEL, ANSWER, DEAD_LETTER, DATA_MESSAGE, CONTROL_MESSAGE)
                .filter(codec -> codec.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new StoreException("the state holds a type that this release lacks: " + name));
    }

    byte[] encode(T value) {
        return encoder.apply(value);
    }

    T decode(byte[] bytes) {
        return decoder.apply(bytes);
    }

    private Object readResolve() {
        return named(name);
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return new CodecSerializer<>(this);
    }

    @Override
    public Class<T> getTypeClass() {
        return type;
    }

    @Override
    public boolean isBasicType() {
        return false;
    }

    @Override
    public boolean isTupleType() {
        return false;
    }

    @Override
    public boolean isKeyType() {
        return false;
    }

    @Override
    public int getArity() {
        return 1;
    }

    @Override
    public int getTotalFields() {
        return 1;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof Codec<?>;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Codec<?> codec && codec.name.equals(name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
