package io.tucket.converters.netcdf;

import io.jhdf.Utils;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * Finds attributes in HDF5's fractal heap, where they are if there are over eight. The library's reader of it fails on a
 * heap with unused blocks, which one text of over 1 KB can cause.
 */
final class AttributeHeap {
    private static final int SIGNATURE_AND_VERSION = 5;

    private final HdfBackingStorage storage;
    private final int addressBytes;
    private final int blocksPerRow;
    private final long firstBlockSize;
    private final long largestDirectBlock;
    private final int offsetBytes;
    private final long root;
    private final boolean isOneBlock;

    AttributeHeap(HdfBackingStorage storage, long address) {
        this.storage = storage;
        addressBytes = storage.getSizeOfOffsets();
        int lengthBytes = storage.getSizeOfLengths();
        // The settings and counters before the table's description are of use only to a writer.
        int skipped = SIGNATURE_AND_VERSION + 9 + 10 * lengthBytes + 2 * addressBytes;
        ByteBuffer table = storage.readBufferFromAddress(address + skipped, 8 + 2 * lengthBytes + addressBytes);
        blocksPerRow = Utils.readBytesAsUnsignedInt(table, 2);
        firstBlockSize = Utils.readBytesAsUnsignedLong(table, lengthBytes);
        largestDirectBlock = Utils.readBytesAsUnsignedLong(table, lengthBytes);
        offsetBytes = (Utils.readBytesAsUnsignedInt(table, 2) + 7) / Byte.SIZE;
        int unusedStartingRows = Short.BYTES;
        table.position(table.position() + unusedStartingRows);
        root = Utils.readBytesAsUnsignedLong(table, addressBytes);
        isOneBlock = table.getShort() == 0;
    }

    /** It is empty for an attribute of over 4 KB, which is stored apart. */
    Optional<ByteBuffer> find(ByteBuffer id) {
        id.order(ByteOrder.LITTLE_ENDIAN);
        if (id.get() != 0) {
            return Optional.empty();
        }
        long offset = Utils.readBytesAsUnsignedLong(id, offsetBytes);
        int length = Short.toUnsignedInt(id.getShort());
        return Optional.of(storage.readBufferFromAddress(isOneBlock ? root + offset : address(root, offset), length));
    }

    /** The first two rows of a table have blocks of the same size, and each later row doubles it. */
    private long address(long table, long offset) {
        long rest = offset;
        long size = firstBlockSize;
        long row = 0;
        for (; rest / size >= blocksPerRow; row++) {
            rest -= size * blocksPerRow;
            size = row == 0 ? size : Math.multiplyExact(size, 2);
        }
        long entry =
                table + SIGNATURE_AND_VERSION + offsetBytes + addressBytes * (1 + row * blocksPerRow + rest / size);
        long block = Utils.readBytesAsUnsignedLong(storage.readBufferFromAddress(entry, addressBytes), addressBytes);
        return size <= largestDirectBlock ? block + rest % size : address(block, rest % size);
    }
}
