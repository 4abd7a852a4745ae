package io.tucket.converters.netcdf;

import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.Filter;
import io.jhdf.filter.FilterManager;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Checks and removes the checksum at a chunk's end. The library's own filter does neither. */
final class Fletcher32 implements Filter {
    private static final int MODULUS = 0xFFFF;

    private static boolean isInstalled;

    /** The library's table of filters is global, and may not change while a file is read. */
    static synchronized void install() {
        if (!isInstalled) {
            FilterManager.addFilter(new Fletcher32());
            isInstalled = true;
        }
    }

    @Override
    public int getId() {
        return 3;
    }

    @Override
    public String getName() {
        return "fletcher32";
    }

    @Override
    public byte[] decode(byte[] chunk, int[] parameters) {
        int length = chunk.length - Integer.BYTES;
        int low = 0;
        int high = 0;
        for (int at = 0; at < length; at += 2) {
            low = (low + ((chunk[at] & 0xFF) << 8) + (at + 1 < length ? chunk[at + 1] & 0xFF : 0)) % MODULUS;
            high = (high + low) % MODULUS;
        }
        int stored = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        if ((stored & 0xFFFF) % MODULUS != low || (stored >>> 16) % MODULUS != high) {
            throw new HdfException("a chunk's checksum is wrong");
        }
        return Arrays.copyOf(chunk, length);
    }
}
