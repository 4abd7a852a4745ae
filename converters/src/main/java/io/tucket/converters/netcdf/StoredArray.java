package io.tucket.converters.netcdf;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.object.datatype.OrderedDataType;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import io.tucket.protocol.Text;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A variable's elements, which can be read in any order without being in the heap. Chunks are unpacked once, into a
 * scratch file.
 */
final class StoredArray {
    static final String ADVICE = "write it with no compression";
    static final long ABSENT = -1;

    private static final int WINDOW_BITS = 30;

    private final int[] shape;
    private final int width;
    private final List<ByteBuffer> windows = new ArrayList<>();
    private int[] chunkShape;
    /** For each chunk, the number of its first element in the windows. */
    private long[] chunkStarts = {0};

    StoredArray(InputFile file, Variable variable, Unpacking unpacking) throws IOException {
        Dataset dataset = variable.dataset();
        shape = dataset.getDimensions();
        chunkShape = shape;
        width = variable.type().getSize();
        if (dataset.isEmpty()) {
            chunkStarts[0] = ABSENT;
        } else if (dataset instanceof ChunkedDataset chunked) {
            unpack(file, variable, chunked, unpacking);
        } else if (dataset instanceof ContiguousDataset contiguous) {
            map(file.content(), contiguous.getDataAddress(), bytes(shape));
        } else {
            windows.add(((DatasetBase) dataset).getDataBuffer().slice());
        }
        ByteOrder order =
                variable.type() instanceof OrderedDataType ordered ? ordered.getByteOrder() : ByteOrder.LITTLE_ENDIAN;
        windows.forEach(window -> window.order(order));
    }

    private long bytes(int[] sizes) {
        return width * count(sizes);
    }

    /** The product, which stops growing far above every limit. */
    static long count(int[] sizes) {
        return (long) Math.min(1e17, Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b));
    }

    private void unpack(InputFile file, Variable variable, ChunkedDataset dataset, Unpacking unpacking)
            throws IOException {
        chunkShape = dataset.getChunkDimensions();
        long chunkBytes = bytes(chunkShape);
        int[] grid = new int[shape.length];
        Arrays.setAll(grid, axis -> (int) ((shape[axis] + (long) chunkShape[axis] - 1) / chunkShape[axis]));
        unpacking.rowLimit().add((long) Math.min(1e18, (double) chunkBytes * (double) count(grid)), file, ADVICE);
        long most = Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 6);
        if (chunkBytes > most) {
            throw file.refusal(
                    "a chunk of the variable %s takes %d MB, which is too much for the heap; write it with smaller chunks, or give Java more, as with TUCKET_JAVA_OPTS=-Xmx8g"
                            .formatted(Text.quote(variable.name()), chunkBytes >> 20));
        }
        requireKnownFilters(file, variable);
        chunkStarts = new long[Math.toIntExact(count(grid))];
        Path path = unpacking.newFile();
        long written = 0;
        try (OutputStream out = new BufferedOutputStream(unpacking.write(path, _bytes -> {}), 1 << 16)) {
            int[] index = new int[grid.length];
            for (int chunk = 0; chunk < chunkStarts.length; chunk++, advance(index, grid)) {
                int[] offset = new int[grid.length];
                Arrays.setAll(offset, axis -> index[axis] * chunkShape[axis]);
                byte[] bytes = chunk(dataset, offset);
                if (bytes.length != 0 && bytes.length != chunkBytes) {
                    throw new IOException("a chunk does not unpack to its declared size");
                }
                chunkStarts[chunk] = bytes.length == 0 ? ABSENT : written / width;
                out.write(bytes);
                written += bytes.length;
            }
        }
        map(path, 0, written);
    }

    private static void requireKnownFilters(InputFile file, Variable variable) {
        try {
            variable.dataset().getFilters();
        } catch (HdfFilterException e) {
            throw file.refusal(
                    "the variable %s is packed with a filter that Tucket lacks (%s); write it with zlib, or with no compression"
                            .formatted(
                                    Text.quote(variable.name()),
                                    String.valueOf(e.getMessage()).replaceFirst(".*?: ", "")));
        }
    }

    /** A chunk that was never written is empty. The library tells that only by its message. */
    private static byte[] chunk(ChunkedDataset dataset, int[] offset) {
        try {
            return dataset.getDecompressedChunk(offset);
        } catch (HdfException e) {
            if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
                return new byte[0];
            }
            throw e;
        }
    }

    private void map(Path path, long start, long length) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            if (start < 0 || length > channel.size() - start) {
                throw new IOException("a variable claims more bytes than the file has");
            }
            for (long at = 0; at < length; at += 1L << WINDOW_BITS) {
                windows.add(channel.map(
                        FileChannel.MapMode.READ_ONLY, start + at, Math.min(length - at, 1L << WINDOW_BITS)));
            }
        }
    }

    /** Moves an index on in row-major order, and returns false once it has come round. */
    static boolean advance(int[] index, int[] sizes) {
        for (int axis = index.length - 1; axis >= 0; axis--) {
            if (++index[axis] < sizes[axis]) {
                return true;
            }
            index[axis] = 0;
        }
        return false;
    }

    /** The element's number, or {@link #ABSENT}. Along an unlimited dimension, a variable may be shorter than others. */
    long find(int[] index) {
        int chunk = 0;
        long inChunk = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            if (index[axis] >= shape[axis]) {
                return ABSENT;
            }
            int size = chunkShape[axis];
            chunk = chunk * ((shape[axis] - 1) / size + 1) + index[axis] / size;
            inChunk = inChunk * size + index[axis] % size;
        }
        return chunkStarts[chunk] == ABSENT ? ABSENT : chunkStarts[chunk] + inChunk;
    }

    /** The element's bits, extended with its sign. */
    long bits(long element) {
        ByteBuffer window = windows.get((int) ((element * width) >>> WINDOW_BITS));
        int at = (int) ((element * width) & ((1L << WINDOW_BITS) - 1));
        return switch (width) {
            case 1 -> window.get(at);
            case 2 -> window.getShort(at);
            case 4 -> window.getInt(at);
            default -> window.getLong(at);
        };
    }
}
