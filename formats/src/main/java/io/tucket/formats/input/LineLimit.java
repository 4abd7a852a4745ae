package io.tucket.formats.input;

import io.tucket.protocol.Limits;

/** Refuses an endless line before any reader buffers it. A JSON array is read by tokens, so it may have one. */
final class LineLimit {
    private final InputFile file;
    private long length;

    LineLimit(InputFile file) {
        this.file = file;
    }

    void check(byte[] next, int offset, int count) {
        int end = offset + Math.max(0, count);
        int start = end;
        while (start > offset && next[start - 1] != '\n' && next[start - 1] != '\r') {
            start--;
        }
        length = (start > offset ? 0 : length) + end - start;
        if (length > Limits.MAX_RECORD_BYTES && file.kind() != InputFile.Kind.PACKED) {
            throw file.refusal("a line is longer than " + (Limits.MAX_RECORD_BYTES >> 20) + " MB");
        }
    }
}
