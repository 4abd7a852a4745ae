package io.tucket.protocol.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decodes short texts that come again and again, such as the labels in readings. A text that was seen lately is not
 * made and hashed anew. Threads share the table without a lock, which is safe because its entries never change.
 */
public final class RecentTexts {
    private static final int LONGEST_BYTES = 64;
    private static final int SLOT_BITS = 13;
    private static final long MIX = 0x9E3779B97F4A7C15L;
    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** The first and the last eight bytes say all about a text of up to so many. */
    private static final int SHORT_BYTES = 2 * Long.BYTES;

    private record Entry(long head, long tail, int length, byte[] utf8, String text) {
        boolean is(long otherHead, long otherTail, byte[] other, int from, int count) {
            return head == otherHead
                    && tail == otherTail
                    && length == count
                    && (count <= SHORT_BYTES || Arrays.equals(utf8, 0, count, other, from, from + count));
        }
    }

    private static final @Nullable Entry[] ENTRIES = new Entry[1 << SLOT_BITS];

    private RecentTexts() {}

    public static String of(byte[] utf8, int from, int length) {
        if (length > LONGEST_BYTES) {
            return new String(utf8, from, length, UTF_8);
        }
        long head = length < Long.BYTES ? fewBytes(utf8, from, length) : (long) EIGHT_BYTES.get(utf8, from);
        long tail = length < Long.BYTES ? 0 : (long) EIGHT_BYTES.get(utf8, from + length - Long.BYTES);
        long hash = head * MIX + length;
        for (int at = from + Long.BYTES; at < from + length - Long.BYTES; at += Long.BYTES) {
            hash = (Long.rotateLeft(hash, Integer.SIZE) + (long) EIGHT_BYTES.get(utf8, at)) * MIX;
        }
        hash = (hash + tail) * MIX;
        // A text has two places, so that two frequent ones with the same hash do not keep replacing each other.
        int slot = (int) (((hash ^ hash >>> Integer.SIZE) * MIX) >>> (Long.SIZE - SLOT_BITS)) & -2;
        Entry newer = ENTRIES[slot];
        if (newer != null && newer.is(head, tail, utf8, from, length)) {
            return newer.text();
        }
        Entry older = ENTRIES[slot + 1];
        if (older != null && older.is(head, tail, utf8, from, length)) {
            return older.text();
        }
        String text = new String(utf8, from, length, UTF_8);
        ENTRIES[slot + 1] = newer;
        ENTRIES[slot] = new Entry(head, tail, length, Arrays.copyOfRange(utf8, from, from + length), text);
        return text;
    }

    private static long fewBytes(byte[] utf8, int from, int length) {
        long bytes = 0;
        for (int at = from; at < from + length; at++) {
            bytes = bytes << Byte.SIZE | Byte.toUnsignedLong(utf8[at]);
        }
        return bytes;
    }
}
