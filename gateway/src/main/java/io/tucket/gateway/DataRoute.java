package io.tucket.gateway;

import static java.util.Objects.requireNonNullElse;

import io.tucket.formats.json.Json;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.client.Notice;
import io.tucket.protocol.client.Uploads.Upload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes uploads onto the disk, and has them loaded in the order in which they became complete. */
final class DataRoute {
    static final int MAX_UPLOADS = 16;

    private static final Logger LOG = LoggerFactory.getLogger(DataRoute.class);

    private final Intake.Writing writing;
    private final Executor loader;
    private final Semaphore free = new Semaphore(MAX_UPLOADS);

    DataRoute(Intake.Writing writing, Executor loader) {
        this.writing = writing;
        this.loader = loader;
    }

    void receive(Exchange exchange) {
        String type = requireNonNullElse(exchange.header("Content-Type"), "").toLowerCase(Locale.ROOT);
        if (type.startsWith("multipart/")) {
            throw new HttpError(415, "send the file itself as the body, as curl --data-binary @FILE does, not a form");
        }
        requireFits(exchange.declaredLength());
        Map<String, String> parameters = exchange.parameters();
        String name = requireNonNullElse(parameters.remove("name"), "upload");
        Upload upload = prepare(parameters);
        SpooledFile file = spool(name);
        // The request's end removes the file, unless the loader has taken it by then.
        AtomicBoolean claimed = new AtomicBoolean();
        exchange.whenEnded(() -> {
            if (!claimed.getAndSet(true)) {
                remove(file);
            }
        });
        exchange.streamBody(
                bytes -> append(file, bytes),
                () -> loader.execute(() -> exchange.attempt(() -> {
                    if (!claimed.getAndSet(true)) {
                        respond(exchange, load(upload, file));
                    }
                })));
    }

    private Upload prepare(Map<String, String> parameters) {
        try {
            return writing.uploads().prepare(parameters);
        } catch (BadInput e) {
            throw new HttpError(400, e.getMessage());
        }
    }

    private SpooledFile spool(String name) {
        if (!free.tryAcquire()) {
            throw new HttpError(429, MAX_UPLOADS + " uploads are in flight; try again shortly");
        }
        boolean opened = false;
        try {
            SpooledFile file = new SpooledFile(writing.spool(), name);
            opened = true;
            return file;
        } catch (IOException e) {
            throw failed("the server could not store the upload", e);
        } finally {
            free.release(opened ? 0 : 1);
        }
    }

    private void remove(SpooledFile file) {
        file.close();
        free.release();
    }

    private void append(SpooledFile file, ByteBuffer bytes) {
        try {
            requireFits(file.size() + bytes.remaining());
            file.append(bytes);
        } catch (IOException e) {
            throw failed("the server could not store the upload", e);
        }
    }

    private void requireFits(long bytes) {
        if (bytes > writing.maxBytes()) {
            throw new HttpError(
                    413, "an upload may take " + writing.maxBytes() + " bytes at most; gzip the file, or split it");
        }
    }

    private Notice load(Upload upload, SpooledFile file) {
        try {
            return upload.load(file.path());
        } catch (IOException | RuntimeException e) {
            throw failed("the upload was not loaded, or only in part", e);
        } finally {
            remove(file);
        }
    }

    private static void respond(Exchange exchange, Notice notice) {
        int code = notice.result() == Notice.Result.NOT_READ ? 400 : 200;
        // The rows are in, so the response must not be refused for lack of memory.
        exchange.send(code, Exchange.JSON, Payload.of(Json.bytes(NoticeJson.of(notice))));
    }

    /** The cause stays in the log, because it may name the server's paths. */
    private static HttpError failed(String what, Exception cause) {
        LOG.warn("An upload failed", cause);
        return new HttpError(500, what + "; the server's log has the cause");
    }
}
