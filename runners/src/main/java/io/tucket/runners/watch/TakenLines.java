package io.tucket.runners.watch;

import io.tucket.protocol.BadInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.BitSet;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** The lines, records or slices of a file that the job has, as a set of their numbers. */
final class TakenLines {
    private TakenLines() {}

    static BitSet upTo(long line) {
        BitSet lines = new BitSet();
        lines.set(1, Math.toIntExact(line + 1));
        return lines;
    }

    static long last(BitSet lines) {
        return Math.max(0, lines.length() - 1);
    }

    static String encode(BitSet lines) throws IOException {
        try (InputStream packed = new DeflaterInputStream(new ByteArrayInputStream(lines.toByteArray()))) {
            return Base64.getEncoder().encodeToString(packed.readAllBytes());
        }
    }

    static BitSet decode(String text) throws IOException {
        try (InputStream unpacked = new InflaterInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(text)))) {
            return BitSet.valueOf(unpacked.readAllBytes());
        } catch (IllegalArgumentException | ZipException e) {
            throw new BadInput("the ledger in the state folder is damaged: " + e.getMessage(), e);
        }
    }
}
