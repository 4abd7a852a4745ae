package io.tucket.gpu;

import io.tucket.core.internal.backend.DeviceException;
import java.util.ArrayList;
import java.util.List;

/** Device memory, cut from a few blocks that are kept between stitches, since cuMemAlloc stalls the device. */
final class DevicePool {
    private static final long FIRST_BLOCK_BYTES = 4L << 20;

    private final Card card;
    private final long limit;
    private final List<Block> blocks = new ArrayList<>();
    private long held;
    private int current;
    private long used;

    private record Block(Address start, long bytes) {}

    DevicePool(Card card, long limit) {
        this.card = card;
        this.limit = limit;
    }

    Address take(long bytes) {
        long size = Address.aligned(Math.max(bytes, 1));
        while (current < blocks.size() && blocks.get(current).bytes() - used < size) {
            current++;
            used = 0;
        }
        if (current == blocks.size()) {
            grow(size);
        }
        used += size;
        return blocks.get(current).start().plus(used - size);
    }

    private void grow(long size) {
        if (held + size > limit) {
            throw new DeviceException("the stitch needs more than its thread's " + limit
                    + " bytes of device memory; on a cluster, raise tucket.gpu.memory");
        }
        long bytes = Math.min(limit - held, Math.max(size, Math.max(held, FIRST_BLOCK_BYTES)));
        blocks.add(new Block(Address.allocate(card, bytes), bytes));
        held += bytes;
    }

    /** Makes all memory available again. */
    void reset() {
        current = 0;
        used = 0;
    }

    void free() {
        blocks.forEach(block -> block.start().free());
        blocks.clear();
        held = 0;
        reset();
    }
}
