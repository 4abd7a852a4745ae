package io.tucket.formats.input;

import io.tucket.protocol.BadInput;
import java.util.function.LongSupplier;

/** Counts what one input grows to, with all that is nested in it, so that a small file cannot fill the disk. */
public final class ExpansionLimit {
    private final long freeBytes;
    private final int ratio;
    private final LongSupplier size;
    private long total;

    /** @param size the input's bytes; of a pipe, those that have come so far */
    ExpansionLimit(long freeBytes, int ratio, LongSupplier size) {
        this.freeBytes = freeBytes;
        this.ratio = ratio;
        this.size = size;
    }

    /** Counts more bytes, and returns whether all are within the limit. */
    boolean admits(long bytes) {
        total = bytes < 0 || total + bytes < 0 ? Long.MAX_VALUE : total + bytes;
        return total <= freeBytes || total <= ratio * size.getAsLong();
    }

    /**
     * Counts more bytes.
     *
     * @throws BadInput with the advice, if they are too many
     */
    public void add(long bytes, InputFile file, String advice) {
        if (!admits(bytes)) {
            throw file.refusal("it unpacks to over %d MB and over %d times its size, as a bomb does; if it is data, %s"
                    .formatted(freeBytes >> 20, ratio, advice));
        }
    }
}
