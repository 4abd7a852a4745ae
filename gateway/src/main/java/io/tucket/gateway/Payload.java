package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tucket.formats.json.Json;
import io.tucket.protocol.codec.JsonRecordWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Bytes for one client. They are written in chunks, because each chunk that the client takes shows that it is still
 * reading.
 *
 * @param reserved the bytes that are counted for these chunks on the client's account
 */
record Payload(List<ByteBuffer> chunks, long reserved) {
    private static final int CHUNK_BYTES = 64 * 1024;
    private static final int FIRST_CHUNK_BYTES = 2 * CHUNK_BYTES;

    /** Wraps bytes without counting them against the budget, so they must be few or shared by all clients. */
    static Payload of(byte[] bytes) {
        List<ByteBuffer> chunks = new ArrayList<>();
        for (int from = 0; from == 0 || from < bytes.length; from += CHUNK_BYTES) {
            chunks.add(ByteBuffer.wrap(bytes, from, Math.min(CHUNK_BYTES, bytes.length - from)));
        }
        return new Payload(chunks, 0);
    }

    /**
     * Encodes a value as JSON between two texts. Memory is reserved as it is needed.
     *
     * @throws HttpError if the memory runs out
     */
    static Payload json(String before, Object value, String after, MemoryBudget.Account account) {
        return written(account, out -> {
            out.write(before.getBytes(UTF_8));
            try (JsonGenerator json = Json.FACTORY.createGenerator(out)) {
                new JsonRecordWriter(json).value(value);
            }
            out.write(after.getBytes(UTF_8));
        });
    }

    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /**
     * Takes what the content writes. Memory is reserved as it is needed.
     *
     * @throws HttpError if the memory runs out
     */
    static Payload written(MemoryBudget.Account account, Content content) {
        ChunkStream out = new ChunkStream(account);
        boolean complete = false;
        try {
            content.writeTo(out);
            out.chunks.add(out.current.flip());
            complete = true;
            return new Payload(out.chunks, out.reserved);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            account.release(complete ? 0 : out.reserved);
        }
    }

    /**
     * Makes the parts of a response one after another, and counts each before it makes the next.
     *
     * @throws HttpError if the memory runs out
     */
    static Payload ofParts(int count, IntFunction<ByteBuffer> parts, MemoryBudget.Account account) {
        List<ByteBuffer> chunks = new ArrayList<>();
        long reserved = 0;
        try {
            for (int at = 0; at < count; at++) {
                ByteBuffer part = parts.apply(at);
                account.reserve(part.capacity());
                reserved += part.capacity();
                // The socket's buffer takes a response's start whether or not the client reads, so that is one write.
                for (int most = at == 0 ? FIRST_CHUNK_BYTES : CHUNK_BYTES; part.hasRemaining(); most = CHUNK_BYTES) {
                    int length = Math.min(most, part.remaining());
                    chunks.add(part.slice(part.position(), length));
                    part.position(part.position() + length);
                }
            }
        } catch (RuntimeException | Error e) {
            account.release(reserved);
            throw e;
        }
        return new Payload(chunks, reserved);
    }

    long length() {
        return chunks.stream().mapToLong(ByteBuffer::remaining).sum();
    }

    private static final class ChunkStream extends OutputStream {
        private final MemoryBudget.Account account;
        private final List<ByteBuffer> chunks = new ArrayList<>();
        private ByteBuffer current = ByteBuffer.allocate(0);
        private long reserved;

        ChunkStream(MemoryBudget.Account account) {
            this.account = account;
        }

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int from, int length) {
            for (int done = 0; done < length; ) {
                if (!current.hasRemaining()) {
                    grow(length - done);
                }
                int count = Math.min(length - done, current.remaining());
                current.put(bytes, from + done, count);
                done += count;
            }
        }

        /** The first chunk starts small and grows, so that a small response takes little memory and one write. */
        private void grow(int wanted) {
            int kept = current.capacity() < CHUNK_BYTES ? current.capacity() : 0;
            int size = Math.min(CHUNK_BYTES, 2 * (current.capacity() + wanted));
            account.reserve(size - kept);
            reserved += size - kept;
            ByteBuffer full = current.flip();
            current = ByteBuffer.allocate(size);
            if (full.capacity() < CHUNK_BYTES) {
                current.put(full);
            } else {
                chunks.add(full);
            }
        }
    }
}
