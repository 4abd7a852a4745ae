package io.tucket.engine.store;

/** State cannot be read or written. Unlike a bad record, this must fail the job. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StoreException(String message) {
        super(message);
    }

    public StoreException(String message, Exception cause) {
        super(message, cause);
    }
}
