package io.tucket.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.protocol.codec.Envelopes;
import io.tucket.protocol.codec.UntrustedAvro;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ObjLongConsumer;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * Reads an Avro container of Tucket's data records. Avro's own reader takes an empty or cut-off block for the end of the
 * file, and allocates whatever size a block claims.
 */
public final class AvroFile {
    private static final int MAX_BLOCK_BYTES = 256 << 20;

    /** Just above what deflate can reach. */
    private static final int MAX_GROWTH = 1_100;

    private final InputFile file;
    private final InputStream in;
    private final Decoder decoder;
    private final long size;

    private AvroFile(InputFile file, InputStream in) throws IOException {
        this.file = file;
        this.in = in;
        decoder = DecoderFactory.get().directBinaryDecoder(in, null);
        size = Files.size(file.content());
    }

    /** Gives each reading, slice, flush, withdrawal or definition with its number, from 1. */
    public static void read(InputFile file, ObjLongConsumer<SpecificRecordBase> records) throws IOException {
        read(file, MAX_BLOCK_BYTES, records);
    }

    static void read(InputFile file, int maxBlockBytes, ObjLongConsumer<SpecificRecordBase> records)
            throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file.content()))) {
            new AvroFile(file, in).readBlocks(maxBlockBytes, records);
        }
    }

    private void readBlocks(int maxBlockBytes, ObjLongConsumer<SpecificRecordBase> records) throws IOException {
        Map<String, String> header = guarded(this::header);
        byte[] sync = guarded(() -> bytes(DataFileConstants.SYNC_SIZE));
        Schema schema = guarded(() -> new Schema.Parser()
                .setValidate(false)
                .setValidateDefaults(false)
                .parse(header.getOrDefault(DataFileConstants.SCHEMA, "")));
        String codecName = header.getOrDefault(DataFileConstants.CODEC, DataFileConstants.NULL_CODEC);
        AvroCodec codec = AvroCodec.named(codecName)
                .orElseThrow(() -> file.refusal("this Avro file has the unknown codec " + Text.quote(codecName)
                        + "; write it with null, deflate, bzip2, snappy, xz or zstandard"));
        long allowance = Math.max(maxBlockBytes, MAX_GROWTH * size);
        long number = 0;
        while (hasMore()) {
            long count = guarded(decoder::readLong);
            byte[] packed = guarded(() -> packedBlock(sync));
            if (count == 0 && packed.length == 0) {
                continue;
            }
            int limit = (int) Math.min(maxBlockBytes, allowance);
            ByteBuffer block = ByteBuffer.wrap(guarded(() -> codec.unpack(packed, limit))
                    .orElseThrow(() -> file.refusal(
                            "this Avro file unpacks to over %d MB in one block, or to over %d times its size; if it is data, write it with the codec null"
                                    .formatted(maxBlockBytes >> 20, MAX_GROWTH))));
            allowance -= block.remaining();
            if (count < 0 || count > block.remaining()) {
                throw damaged("a block of " + block.remaining() + " bytes claims " + count + " records");
            }
            for (long i = 0; i < count; i++) {
                records.accept(
                        guarded(() -> Envelopes.content(UntrustedAvro.next(block, schema, Envelopes.empty(schema)))),
                        ++number);
            }
            if (block.hasRemaining()) {
                throw damaged("a block holds more than the " + count + " records that it claims");
            }
        }
    }

    private Map<String, String> header() throws IOException {
        bytes(DataFileConstants.MAGIC.length);
        Map<String, String> header = new HashMap<>();
        for (long count = decoder.readMapStart(); count != 0; count = decoder.mapNext()) {
            for (long i = 0; i < count; i++) {
                header.put(new String(bytes(decoder.readLong()), UTF_8), new String(bytes(decoder.readLong()), UTF_8));
            }
        }
        return header;
    }

    private byte[] packedBlock(byte[] sync) throws IOException {
        byte[] packed = bytes(decoder.readLong());
        if (!Arrays.equals(bytes(sync.length), sync)) {
            throw new IOException("a block does not end with the file's sync marker");
        }
        return packed;
    }

    private byte[] bytes(long count) throws IOException {
        if (count > size) {
            throw new EOFException();
        }
        byte[] bytes = in.readNBytes(Math.toIntExact(count));
        if (bytes.length < count) {
            throw new EOFException();
        }
        return bytes;
    }

    private boolean hasMore() throws IOException {
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    private <T> T guarded(Callable<T> read) {
        try {
            return read.call();
        } catch (EOFException e) {
            throw file.refusal("this Avro file is truncated");
        } catch (Exception e) {
            throw damaged(String.valueOf(e.getMessage()));
        }
    }

    private BadInput damaged(String cause) {
        return file.refusal("this Avro file is damaged, or not one of Tucket's: " + cause);
    }
}
