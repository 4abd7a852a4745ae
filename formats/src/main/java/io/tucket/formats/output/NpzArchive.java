package io.tucket.formats.output;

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
            doubles(
                    name,
                    List.of(values.size()),
                    values.stream().mapToDouble(Number::doubleValue).toArray());
        }
    }

    void doubles(String name, List<Integer> shape, double[] values) throws IOException {
        start(name, "<f8", shape).write(Numbers.bytes(Numbers.toBytes(values)));
    }

    void longs(String name, long[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(values);
        start(name, "<i8", List.of(values.length)).write(bytes.array());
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
