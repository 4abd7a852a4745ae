package io.tucket.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.protocol.codec.StoredRecords;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Writes the fields of a stored value, as {@link StoredLayout} describes them. */
final class EntryWriter {
    private ByteBuffer buffer;

    EntryWriter(long expectedBytes) {
        buffer = ByteBuffer.allocate(Math.toIntExact(expectedBytes + 64)).order(ByteOrder.LITTLE_ENDIAN);
        buffer.put((byte) StoredRecords.FORMAT);
    }

    void flag(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
    }

    void int8(int value) {
        room(1).put((byte) value);
    }

    void int32(int value) {
        room(Integer.BYTES).putInt(value);
    }

    void int64(long value) {
        room(Long.BYTES).putLong(value);
    }

    void float64(double value) {
        room(Double.BYTES).putDouble(value);
    }

    void bytes(byte[] values) {
        int32(values.length);
        room(values.length).put(values);
    }

    void shorts(short[] values) {
        array(values.length, Short.BYTES).asShortBuffer().put(values);
    }

    void ints(int[] values) {
        array(values.length, Integer.BYTES).asIntBuffer().put(values);
    }

    void longs(long[] values) {
        array(values.length, Long.BYTES).asLongBuffer().put(values);
    }

    void floats(float[] values) {
        array(values.length, Float.BYTES).asFloatBuffer().put(values);
    }

    void doubles(double[] values) {
        array(values.length, Double.BYTES).asDoubleBuffer().put(values);
    }

    void text(String value) {
        bytes(value.getBytes(UTF_8));
    }

    /** Writes what {@link #list} would, with no call through a function for each item. */
    void texts(List<String> values) {
        int32(values.size());
        for (String value : values) {
            text(value);
        }
    }

    /** Writes the count, and then each item. */
    <T> void list(Collection<T> items, Consumer<T> each) {
        int32(items.size());
        items.forEach(each);
    }

    /** Writes whether there is a value, and then the value. */
    <T> void optional(@Nullable T value, Consumer<T> present) {
        flag(value != null);
        if (value != null) {
            present.accept(value);
        }
    }

    void record(SpecificRecordBase value) {
        bytes(StoredRecords.encode(value));
    }

    /** Takes back all that was written after the first so many bytes. */
    void keep(int bytes) {
        buffer.position(bytes);
    }

    int size() {
        return buffer.position();
    }

    int capacity() {
        return buffer.capacity();
    }

    byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    private ByteBuffer array(int length, int width) {
        int32(length);
        ByteBuffer view = room(length * width).slice().order(ByteOrder.LITTLE_ENDIAN);
        buffer.position(buffer.position() + length * width);
        return view;
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            int capacity = Math.max(buffer.position() + bytes + 64, 2 * buffer.capacity());
            buffer =
                    ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(buffer.flip());
        }
        return buffer;
    }
}
