package io.tucket.gpu;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The constants and the hot nodes that stay on the card between stitches. They fill one block from its start. Once that is
 * full, it is emptied between two stitches, and what is still in use comes back.
 */
final class KeptMatrices {
    private final Card card;
    private final long capacity;
    private final Transfers transfers;
    private final Map<Object, Address> constants = new HashMap<>();

    /** A node is known by its array. A revised node has new arrays, so no entry goes stale. */
    private final Map<float[], Address> nodes = new WeakHashMap<>();

    /** An append reads most nodes only once, so a node is kept from its second use on. */
    private final Set<float[]> usedOnce = Collections.newSetFromMap(new WeakHashMap<>());

    private @Nullable Address block;
    private long used;
    private boolean full;

    KeptMatrices(Card card, long capacity, Transfers transfers) {
        this.card = card;
        this.capacity = capacity;
        this.transfers = transfers;
    }

    /** Where the node's numbers are; null if they are not kept. */
    @Nullable
    Address node(float[] values, int length) {
        return usedOnce.add(values) ? null : nodes.computeIfAbsent(values, _values -> keep(values, length));
    }

    @Nullable
    Address constant(Object key, float[] values, int length) {
        return constants.computeIfAbsent(key, _key -> keep(values, length));
    }

    private @Nullable Address keep(float[] values, int length) {
        long bytes = Address.aligned((long) length * Float.BYTES);
        if (used + bytes > capacity) {
            // A matrix that would fill much of the block alone is no reason to empty it.
            full |= 4 * bytes <= capacity;
            return null;
        }
        if (block == null) {
            block = Address.allocate(card, capacity);
        }
        Address address = block.plus(used);
        used += bytes;
        transfers.write(values, length, address);
        return address;
    }

    /** Call it only between stitches. */
    void clearIfFull() {
        if (full) {
            clear();
        }
    }

    void clear() {
        constants.clear();
        nodes.clear();
        used = 0;
        full = false;
    }

    void free() {
        if (block != null) {
            block.free();
        }
    }
}
