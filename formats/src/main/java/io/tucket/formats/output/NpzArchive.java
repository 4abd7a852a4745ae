package io.tucket.formats.output;

import io.tucket.avro.NumberArray;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes named arrays into a NumPy archive. */
final class NpzArchive {
    private final ZipOutputStream zip;

    NpzArchive(OutputStream out) {
        zip = new ZipOutputStream(out);
    }

    /** Starts an array, and returns the stream that takes its values. */
    OutputStream start(String name, String type, List<Integer> shape) throws IOException {
        zip.putNextEntry(new ZipEntry(name + ".npy"));
        zip.write(NpzWriter.header(type, shape));
        return zip;
    }

    void vector(String name, @Nullable List<? extends Number> values) throws IOException {
        if (values != null) {
            doubles(name, List.of(values.size()), values);
        }
    }

    void integers(String name, @Nullable List<? extends Number> values) throws IOException {
        if (values != null) {
            longs(
                    name,
                    List.of(values.size()),
                    values.stream().mapToLong(Number::longValue).toArray());
        }
    }

    void numbers(String name, @Nullable NumberArray array) throws IOException {
        if (array != null) {
            doubles(name, array.getShape(), Numbers.doubles(array));
        }
    }

    void doubles(String name, List<Integer> shape, List<? extends Number> values) throws IOException {
        doubles(name, shape, values.stream().mapToDouble(Number::doubleValue).toArray());
    }

    private void doubles(String name, List<Integer> shape, double[] values) throws IOException {
        start(name, "<f8", shape).write(Numbers.bytes(Numbers.toBytes(values)));
    }

    void longs(String name, List<Integer> shape, long[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(values);
        start(name, "<i8", shape).write(bytes.array());
    }

    void flags(String name, List<Integer> shape, List<?> values) throws IOException {
        start(name, "|b1", shape)
                .write(booleans(values.stream()
                        .mapToDouble(value -> value.equals(true) ? 1 : 0)
                        .toArray()));
    }

    void columns(List<RecordColumns.Column> columns) throws IOException {
        for (RecordColumns.Column column : columns) {
            column(column.name(), List.of(column.values().size()), column);
        }
    }

    /** Writes columns of one row as arrays of no dimension. */
    void singleValues(String prefix, List<RecordColumns.Column> columns) throws IOException {
        for (RecordColumns.Column column : columns) {
            column(prefix + column.name(), List.of(), column);
        }
    }

    /** An absent value becomes -1, NaN or the empty text. */
    private void column(String name, List<Integer> shape, RecordColumns.Column column) throws IOException {
        List<Object> values = column.values();
        switch (column.type()) {
            case INT, LONG ->
                longs(
                        name,
                        shape,
                        values.stream()
                                .mapToLong(value -> value instanceof Number number ? number.longValue() : -1)
                                .toArray());
            case FLOAT, DOUBLE ->
                doubles(
                        name,
                        shape,
                        values.stream()
                                .mapToDouble(
                                        value -> value instanceof Number number ? number.doubleValue() : Double.NaN)
                                .toArray());
            case BOOLEAN -> flags(name, shape, values);
            default -> texts(name, shape, values.stream().map(Object::toString).toList());
        }
    }

    void texts(String name, List<String> texts) throws IOException {
        texts(name, List.of(texts.size()), texts);
    }

    void texts(String name, List<Integer> shape, List<String> texts) throws IOException {
        texts(name, shape, texts.stream().mapToInt(String::length).max().orElse(0), texts.iterator());
    }

    /** @param longest at least the length of each text */
    void texts(String name, List<Integer> shape, int longest, Iterator<String> texts) throws IOException {
        int width = Math.max(1, longest);
        OutputStream out = start(name, "<U" + width, shape);
        while (texts.hasNext()) {
            ByteBuffer bytes = ByteBuffer.allocate(width * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            texts.next().codePoints().forEach(bytes::putInt);
            out.write(bytes.array());
        }
    }

    /** The values of NumPy's type {@code |b1}, which are true where a number is not zero. */
    static byte[] booleans(double[] numbers) {
        byte[] bytes = new byte[numbers.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (numbers[i] == 0 ? 0 : 1);
        }
        return bytes;
    }

    /** Completes the archive, and leaves its stream open. */
    void finish() throws IOException {
        zip.finish();
        zip.flush();
    }
}
