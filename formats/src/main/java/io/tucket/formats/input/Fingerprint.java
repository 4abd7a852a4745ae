package io.tucket.formats.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Identifies the start of an input's content. An .npy goes by its slices, since its header changes as it grows.
 * A converted file goes by its rows as text, for the same reason.
 *
 * @param length the slices of an .npy, else the unpacked bytes
 * @param digest their SHA-256
 */
public record Fingerprint(long length, String digest) {
    public static Fingerprint of(InputFile file) throws IOException {
        return of(file, Long.MAX_VALUE);
    }

    /** Of at most so many slices or bytes. */
    public static Fingerprint of(InputFile file, long most) throws IOException {
        MessageDigest digest = sha256();
        long length = file.kind() == InputFile.Kind.NPY
                ? addSlices(NpyFile.open(file), most, digest)
                : addBytes(file, most, digest);
        return new Fingerprint(length, HexFormat.of().formatHex(digest.digest()));
    }

    public boolean isStartOf(InputFile file) throws IOException {
        return equals(of(file, length));
    }

    private static long addSlices(NpyFile array, long most, MessageDigest digest) {
        digest.update(Arrays.toString(array.shape()).getBytes(StandardCharsets.US_ASCII));
        long length = Math.min(most, array.length());
        for (long index = 0; index < length; index++) {
            float[] slice = array.slice(index);
            ByteBuffer bytes = ByteBuffer.allocate(slice.length * Float.BYTES);
            bytes.asFloatBuffer().put(slice);
            digest.update(bytes);
        }
        return length;
    }

    private static long addBytes(InputFile file, long most, MessageDigest digest) throws IOException {
        try (InputStream in = Files.newInputStream(file.content())) {
            long length = 0;
            while (true) {
                byte[] bytes = in.readNBytes((int) Math.min(1 << 16, most - length));
                if (bytes.length == 0) {
                    return length;
                }
                digest.update(bytes);
                length += bytes.length;
            }
        }
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
