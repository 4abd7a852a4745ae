package io.tucket.gateway;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;

/** Reads a request's body as it arrives, with no thread waiting for it. */
final class RequestBody {
    static final int MAX_BYTES = 256 * 1024;

    private static final long MAX_SKIPPED_BYTES = 64L * MAX_BYTES;

    private final Request request;
    private final Exchange exchange;
    private byte[] bytes = new byte[0];
    private int length;
    private long skipped;
    private boolean clientIsSending;

    RequestBody(Request request, Exchange exchange) {
        this.request = request;
        this.exchange = exchange;
        clientIsSending = !request.getHeaders().contains(HttpHeader.EXPECT);
    }

    void read(Consumer<byte[]> then) {
        clientIsSending = true;
        consume(this::keep, () -> {
            byte[] whole = Arrays.copyOf(bytes, length);
            bytes = new byte[0];
            then.accept(whole);
        });
    }

    /** Passes the body on in pieces, and keeps none of it. */
    void stream(Consumer<ByteBuffer> each, Runnable then) {
        clientIsSending = true;
        consume(each, then);
    }

    /**
     * Discards the rest of the body after the response. A client that is still writing would miss the response if the
     * connection were closed.
     */
    void skipRest(Runnable then) {
        if (clientIsSending) {
            consume(this::skip, then);
        } else {
            then.run();
        }
    }

    private void keep(ByteBuffer more) {
        int count = more.remaining();
        if (length + count > MAX_BYTES) {
            throw new HttpError(413, "a query may take " + MAX_BYTES + " bytes at most");
        }
        if (length + count > bytes.length) {
            int size = Math.min(MAX_BYTES, Math.max(length + count, 2 * length));
            exchange.memory.reserve(size - bytes.length);
            bytes = Arrays.copyOf(bytes, size);
        }
        more.get(bytes, length, count);
        length += count;
    }

    private void skip(ByteBuffer more) {
        skipped += more.remaining();
        if (skipped > MAX_SKIPPED_BYTES) {
            throw new HttpError(413, "the body does not end");
        }
    }

    private void consume(Consumer<ByteBuffer> each, Runnable then) {
        for (boolean last = false; !last; ) {
            Content.Chunk chunk = request.read();
            if (chunk == null) {
                request.demand(() -> exchange.attempt(() -> consume(each, then)));
                return;
            }
            if (Content.Chunk.isFailure(chunk)) {
                throw new HttpError(400, "the request's body is cut short or malformed");
            }
            try {
                each.accept(chunk.getByteBuffer());
                last = chunk.isLast();
            } finally {
                chunk.release();
            }
        }
        then.run();
    }
}
