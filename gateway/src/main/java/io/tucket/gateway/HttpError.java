package io.tucket.gateway;

import io.tucket.avro.Status;

/** A request that is refused, with its status code. */
final class HttpError extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int code;

    HttpError(int code, String message) {
        super(message);
        this.code = code;
    }

    Status status() {
        return code == 429 || code == 503 ? Status.BUSY : code >= 500 ? Status.FAILED : Status.INVALID;
    }
}
