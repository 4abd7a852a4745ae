package io.tucket.engine.store;

import io.tucket.protocol.Numbers;
import io.tucket.protocol.codec.RecentTexts;
import io.tucket.protocol.codec.StoredRecords;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Reads what an {@link EntryWriter} wrote, and refuses a newer format or a length that the bytes cannot hold. */
final class EntryReader {
    private final ByteBuffer buffer;
    private final int format;

    EntryReader(byte[] bytes) {
        buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        format = Byte.toUnsignedInt(buffer.get());
        StoredLayout.checkFormat(format);
    }

    /** The format that the value was written in. */
    int format() {
        return format;
    }

    boolean flag() {
        return buffer.get() != 0;
    }

    boolean hasMore() {
        return buffer.hasRemaining();
    }

    int int8() {
        return buffer.get();
    }

    int int32() {
        return buffer.getInt();
    }

    long int64() {
        return buffer.getLong();
    }

    double float64() {
        return buffer.getDouble();
    }

    byte[] bytes() {
        byte[] values = new byte[length(1)];
        buffer.get(values);
        return values;
    }

    short[] shorts() {
        ShortBuffer view = array(Short.BYTES).asShortBuffer();
        short[] values = new short[view.remaining()];
        view.get(values);
        return values;
    }

    int[] ints() {
        IntBuffer view = array(Integer.BYTES).asIntBuffer();
        int[] values = new int[view.remaining()];
        view.get(values);
        return values;
    }

    long[] longs() {
        LongBuffer view = array(Long.BYTES).asLongBuffer();
        long[] values = new long[view.remaining()];
        view.get(values);
        return values;
    }

    float[] floats() {
        return Numbers.floats(array(Float.BYTES));
    }

    double[] doubles() {
        DoubleBuffer view = array(Double.BYTES).asDoubleBuffer();
        double[] values = new double[view.remaining()];
        view.get(values);
        return values;
    }

    String text() {
        int length = length(1);
        return RecentTexts.of(buffer.array(), skip(length), length);
    }

    List<String> texts() {
        String[] values = new String[length(Integer.BYTES) / Integer.BYTES];
        for (int at = 0; at < values.length; at++) {
            values[at] = text();
        }
        return Arrays.asList(values);
    }

    <T extends SpecificRecordBase> T record(Class<T> type) {
        return StoredRecords.decode(bytes(), type);
    }

    <T> List<T> list(Supplier<T> each) {
        List<T> items = new ArrayList<>();
        for (int left = int32(); left > 0; left--) {
            items.add(each.get());
        }
        return items;
    }

    <T> @Nullable T optional(Supplier<T> present) {
        return flag() ? present.get() : null;
    }

    private ByteBuffer array(int width) {
        int length = length(width);
        return buffer.slice(skip(length), length).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Reads an array's count, and returns the bytes that its items take. */
    private int length(int width) {
        long bytes = (long) int32() * width;
        if (bytes < 0 || bytes > buffer.remaining()) {
            throw new StoreException(
                    "a stored value is damaged: it claims " + bytes + " bytes of " + buffer.remaining());
        }
        return (int) bytes;
    }

    /** Moves past so many bytes, and returns where they start. */
    private int skip(int bytes) {
        int start = buffer.position();
        buffer.position(start + bytes);
        return start;
    }
}
