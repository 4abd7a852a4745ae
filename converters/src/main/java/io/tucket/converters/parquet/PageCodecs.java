package io.tucket.converters.parquet;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/** Unpacks a page, and never to more than its declared size. */
final class PageCodecs {
    private static final int FRAME_BYTES = 8;

    private PageCodecs() {}

    static byte[] unpack(CompressionCodec codec, byte[] packed, int size) throws IOException {
        if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
            return size == 0 ? new byte[0] : packed;
        }
        byte[] page = new byte[size];
        long length =
                switch (codec) {
                    case SNAPPY ->
                        Snappy.uncompressedLength(packed) == size
                                ? Snappy.uncompress(packed, 0, packed.length, page, 0)
                                : -1;
                    case ZSTD -> Zstd.decompressByteArray(page, 0, size, packed, 0, packed.length);
                    case GZIP -> read(new GZIPInputStream(new ByteArrayInputStream(packed), 1 << 13), page);
                    case BROTLI -> read(new BrotliInputStream(new ByteArrayInputStream(packed)), page);
                    case LZ4_RAW -> lz4(packed, 0, packed.length, page, 0);
                    case LZ4 -> framedLz4(packed, page);
                    default -> throw new IllegalArgumentException(codec.name());
                };
        if (length != size) {
            throw new IOException("a page does not unpack to its declared size");
        }
        return page;
    }

    private static int read(InputStream unpacked, byte[] page) throws IOException {
        try (InputStream in = unpacked) {
            int length = in.readNBytes(page, 0, page.length);
            return in.read() < 0 ? length : -1;
        }
    }

    private static int lz4(byte[] packed, int from, int length, byte[] page, int at) {
        return LZ4Factory.safeInstance().safeDecompressor().decompress(packed, from, length, page, at);
    }

    /** Spark puts the sizes before each block, and older versions of Arrow wrote a bare block under the same name. */
    private static int framedLz4(byte[] packed, byte[] page) {
        try {
            ByteBuffer in = ByteBuffer.wrap(packed);
            int filled = 0;
            while (in.remaining() > FRAME_BYTES) {
                int end = filled + in.getInt();
                while (filled < end && in.remaining() > Integer.BYTES) {
                    int length = in.getInt();
                    filled += lz4(packed, in.position(), length, page, filled);
                    in.position(in.position() + length);
                }
            }
            return filled == page.length ? filled : lz4(packed, 0, packed.length, page, 0);
        } catch (LZ4Exception | IllegalArgumentException | IndexOutOfBoundsException notFramed) {
            return lz4(packed, 0, packed.length, page, 0);
        }
    }
}
