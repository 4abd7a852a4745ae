package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Status;
import io.tucket.protocol.Text;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request and its response. No method blocks, and each step that runs later goes through {@link #attempt}. */
final class Exchange {
    static final String JSON = "application/json";

    private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);
    /** A client that has sent or read nothing for this long gives up its memory when another needs it. */
    private static final Duration STALLED = Duration.ofSeconds(2);

    /** An upload gets the client's time-out anew for each such part of it. */
    private static final long UPLOAD_PART_BYTES = 1 << 20;

    final MemoryBudget.Account memory;

    private final Request request;
    private final Response response;
    private final Callback completion;
    private final Connections.Client client;
    private final Executor threads;
    private final RequestBody body;
    private final AtomicBoolean responding = new AtomicBoolean();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    Exchange(Request request, Response response, Callback completion, Connections.Client client, MemoryBudget budget) {
        this.request = request;
        this.response = response;
        this.completion = completion;
        this.client = client;
        threads = request.getComponents().getExecutor();
        memory = budget.open(() -> client.hasWaited(STALLED), () -> threads.execute(this::abort));
        body = new RequestBody(request, this);
        client.stopWaiting();
        addUsualHeaders(response.getHeaders());
    }

    static void addUsualHeaders(HttpFields.Mutable headers) {
        headers.put("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'");
        headers.put("X-Content-Type-Options", "nosniff");
        headers.put("Cache-Control", "no-store");
    }

    /**
     * Decodes the raw path. Jetty's decoded path drops dot segments and parameters, so many paths would match one
     * route.
     */
    String path() {
        try {
            return URLDecoder.decode(requireNonNullElse(request.getHttpURI().getPath(), ""), UTF_8);
        } catch (IllegalArgumentException e) {
            throw new HttpError(400, "the path has a malformed escape");
        }
    }

    /** The parameters in the URL. One with no value has the empty text. Only {@code where} may be repeated. */
    Map<String, String> parameters() {
        Fields fields = new Fields(true);
        try {
            UrlEncoded.decodeUtf8To(requireNonNullElse(request.getHttpURI().getQuery(), ""), fields);
        } catch (IllegalArgumentException e) {
            throw new HttpError(400, "the parameters have a malformed escape");
        }
        Map<String, String> parameters = new LinkedHashMap<>();
        for (Fields.Field field : fields) {
            if (field.getValues().size() > 1 && !field.getName().equals("where")) {
                throw new HttpError(400, "the parameter " + Text.quote(field.getName()) + " is given twice");
            }
            parameters.put(field.getName(), String.join(",", field.getValues()));
        }
        return parameters;
    }

    /** The body's length as the head gives it, or -1. */
    long declaredLength() {
        return request.getLength();
    }

    @Nullable
    String header(String name) {
        return request.getHeaders().get(name);
    }

    /** The media types that the client accepts, with its favourite first. */
    List<String> acceptedTypes() {
        return request.getHeaders().getQualityCSV(HttpHeader.ACCEPT);
    }

    void setHeader(String name, String value) {
        response.getHeaders().put(name, value);
    }

    void requireMethod(String method) {
        if (!method.equals(request.getMethod().equals("HEAD") ? "GET" : request.getMethod())) {
            setHeader("Allow", method);
            throw new HttpError(405, "this path takes " + method);
        }
    }

    /** Runs a step, and turns whatever it throws into the response. */
    void attempt(Runnable step) {
        try {
            if (!ended.isDone()) {
                step.run();
            }
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    /** Responds with the error, or breaks off a response that has begun. */
    void fail(Throwable cause) {
        if (ended.isDone()) {
            return;
        }
        try {
            HttpError error = cause instanceof HttpError known ? known : unexpected(cause);
            if (responding.get()) {
                abort();
                return;
            }
            if (error.status() == Status.BUSY) {
                setHeader("Retry-After", "1");
            }
            send(error.code, JSON, error.body());
        } catch (RuntimeException | Error e) {
            abort();
        }
    }

    private static HttpError unexpected(Throwable cause) {
        LOG.warn("A request failed", cause);
        return new HttpError(500, "the request failed: " + cause.getMessage());
    }

    void readBody(Consumer<byte[]> then) {
        client.startWaiting();
        body.read(bytes -> {
            client.stopWaiting();
            then.accept(bytes);
        });
    }

    /** Passes on a body that may be too large for the heap. */
    void streamBody(Consumer<ByteBuffer> each, Runnable then) {
        AtomicLong inPart = new AtomicLong();
        client.startWaiting();
        body.stream(
                bytes -> {
                    if (inPart.addAndGet(bytes.remaining()) >= UPLOAD_PART_BYTES) {
                        inPart.set(0);
                        client.startWaiting();
                    }
                    each.accept(bytes);
                },
                () -> {
                    client.stopWaiting();
                    then.run();
                });
    }

    void send(int code, String type, Payload payload) {
        begin(code, type);
        response.getHeaders().put(HttpHeader.CONTENT_LENGTH, payload.length());
        writeLast(payload);
    }

    /** The head goes out with the first write. */
    void begin(int code, String type) {
        responding.set(true);
        response.setStatus(code);
        setHeader("Content-Type", type);
    }

    /** Writes more of the response. {@code then} runs once the socket has taken all of it. */
    void write(Payload payload, Runnable then) {
        write(payload.chunks().iterator(), false, releasing(payload.reserved(), then));
    }

    void writeLast(Payload payload) {
        write(payload.chunks().iterator(), true, releasing(payload.reserved(), () -> {
            // The client's time-out runs from here until the head of its next request has arrived.
            client.startWaiting();
            body.skipRest(() -> {
                if (end()) {
                    completion.succeeded();
                }
            });
        }));
    }

    private Runnable releasing(long bytes, Runnable then) {
        return () -> {
            memory.release(bytes);
            then.run();
        };
    }

    private void write(Iterator<ByteBuffer> chunks, boolean last, Runnable then) {
        ByteBuffer chunk = chunks.next();
        Runnable written = () -> {
            client.stopWaiting();
            if (chunks.hasNext()) {
                // This does not recurse, because Jetty runs a response's callbacks one after another.
                write(chunks, last, then);
            } else {
                then.run();
            }
        };
        client.startWaiting();
        response.write(last && !chunks.hasNext(), chunk, Callback.from(() -> attempt(written), _cause -> abort()));
    }

    /** Runs the action once, when the response is complete or the client is gone. */
    void whenEnded(Runnable action) {
        CompletableFuture<Void> unused = ended.thenRun(action);
    }

    /** Closes the connection without writing anything more. */
    void abort() {
        if (end()) {
            client.disconnect();
            completion.failed(new EofException("the client is gone"));
        }
    }

    private boolean end() {
        memory.close();
        return ended.complete(true);
    }
}
