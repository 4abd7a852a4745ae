package io.tucket.formats.sort;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes rows to scratch files and reads them back. Series and file names are written as numbers. */
final class RowFiles {
    private static final int HEAD_BYTES = 3 * Integer.BYTES + 2 * Long.BYTES + 1;
    private static final int LINE_BITS = 40;
    private static final int BUFFER_BYTES = 1 << 16;

    final Numbered<Series> series = new Numbered<>();
    private final Numbered<String> files = new Numbered<>();

    /** Gives each distinct value a number. */
    static final class Numbered<T> {
        final List<T> values = new ArrayList<>();
        private final Map<T, Integer> numbers = new HashMap<>();

        int numberOf(T value) {
            return numbers.computeIfAbsent(value, added -> {
                values.add(added);
                return values.size() - 1;
            });
        }
    }

    /** @param names the input's files in their order; one that is named twice counts at its last place */
    RowFiles(List<String> names) {
        Map<String, Integer> last = new HashMap<>();
        IntStream.range(0, names.size()).forEach(at -> last.put(names.get(at), at));
        names.stream()
                .sorted(Comparator.comparing(name -> last.getOrDefault(name, 0)))
                .forEach(files::numberOf);
    }

    long position(String file, long line) {
        return position(files.numberOf(file), line);
    }

    private static long position(int file, long line) {
        return ((long) file << LINE_BITS) + line;
    }

    static OutputStream create(Path file) throws IOException {
        return new BufferedOutputStream(Files.newOutputStream(file), BUFFER_BYTES);
    }

    /** Returns the number of bytes written. */
    int write(Row row, OutputStream out) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(HEAD_BYTES + row.values().length * Double.BYTES);
        bytes.putInt(series.numberOf(row.series()))
                .putLong(row.time())
                .put((byte) (row.replace() ? 1 : 0))
                .putInt(files.numberOf(row.file()))
                .putLong(row.line())
                .putInt(row.values().length);
        bytes.asDoubleBuffer().put(row.values());
        out.write(bytes.array());
        return bytes.capacity();
    }

    /** Reads {@code count} rows from an offset. */
    final class Cursor implements Closeable {
        private final InputStream in;
        private long left;

        Cursor(Path file, long offset, long count) throws IOException {
            in = new BufferedInputStream(
                    Channels.newInputStream(FileChannel.open(file).position(offset)), BUFFER_BYTES);
            left = count;
        }

        @Nullable
        Row next() throws IOException {
            if (left-- <= 0) {
                return null;
            }
            ByteBuffer head = read(HEAD_BYTES);
            double[] values = new double[head.getInt(HEAD_BYTES - Integer.BYTES)];
            read(values.length * Double.BYTES).asDoubleBuffer().get(values);
            Series ofRow = series.values.get(head.getInt());
            long time = head.getLong();
            boolean replace = head.get() != 0;
            int file = head.getInt();
            long line = head.getLong();
            return new Row(ofRow, time, values, replace, files.values.get(file), line, position(file, line));
        }

        private ByteBuffer read(int count) throws IOException {
            byte[] bytes = new byte[count];
            if (in.readNBytes(bytes, 0, count) < count) {
                throw new EOFException("a scratch file is truncated");
            }
            return ByteBuffer.wrap(bytes);
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
