package io.tucket.gateway;

import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import io.tucket.avro.Status;
import io.tucket.formats.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One request and its response. */
final class Exchange {
    static final int MAX_BODY_BYTES = 256 * 1024;

    private final HttpExchange raw;

    Exchange(HttpExchange raw) {
        this.raw = raw;
        setHeader("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'");
        setHeader("X-Content-Type-Options", "nosniff");
        setHeader("Cache-Control", "no-store");
    }

    String path() {
        return requireNonNullElse(raw.getRequestURI().getPath(), "");
    }

    @Nullable
    String header(String name) {
        return raw.getRequestHeaders().getFirst(name);
    }

    void setHeader(String name, String value) {
        raw.getResponseHeaders().set(name, value);
    }

    private boolean isHead() {
        return raw.getRequestMethod().equals("HEAD");
    }

    void requireMethod(String method) {
        if (!method.equals(isHead() ? "GET" : raw.getRequestMethod())) {
            setHeader("Allow", method);
            throw new HttpError(405, "this path takes " + method);
        }
    }

    byte[] body() throws IOException {
        byte[] body = raw.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        if (body.length > MAX_BODY_BYTES) {
            // A client that is still writing would miss the response.
            raw.getRequestBody().readNBytes(64 * MAX_BODY_BYTES);
            throw new HttpError(413, "a query may take " + MAX_BODY_BYTES + " bytes at most");
        }
        return body;
    }

    void json(int code, Object value) throws IOException {
        send(code, "application/json", Json.bytes(value));
    }

    void fail(HttpError error) throws IOException {
        if (raw.getResponseCode() < 0) {
            if (error.status() == Status.BUSY) {
                setHeader("Retry-After", "1");
            }
            json(
                    error.code,
                    new TreeMap<>(Map.of("status", error.status(), "message", String.valueOf(error.getMessage()))));
        }
    }

    void send(int code, String type, byte[] body) throws IOException {
        setHeader("Content-Type", type);
        raw.sendResponseHeaders(code, isHead() ? -1 : body.length);
        if (!isHead()) {
            raw.getResponseBody().write(body);
        }
    }

    OutputStream events() throws IOException {
        setHeader("Content-Type", "text/event-stream");
        raw.sendResponseHeaders(200, 0);
        return raw.getResponseBody();
    }
}
