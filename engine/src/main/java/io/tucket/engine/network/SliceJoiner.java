package io.tucket.engine.network;

import io.tucket.avro.DeadLetterReason;
import io.tucket.avro.Slice;
import io.tucket.engine.store.EntryReader;
import io.tucket.engine.store.EntryWriter;
import io.tucket.wire.Inbound;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The parts of slices that have not all arrived. */
final class SliceJoiner {
    private static final int MOST_UNFINISHED = 8;
    private static final int MOST_PARTS = 4_096;

    private final List<NavigableMap<Integer, Inbound>> unfinished = new ArrayList<>();
    private long heapBytes;

    /** Whether this very part is here already. */
    boolean has(Slice part) {
        return unfinished.stream().anyMatch(parts -> {
            Inbound known = parts.get(part.getPart());
            return known != null && known.content().equals(part);
        });
    }

    /**
     * The parts of a whole slice, in order, if this one completes it; else none.
     *
     * @param abandon hears each part of a slice that can no longer be completed
     */
    List<Inbound> add(Inbound inbound, long wholeBytes, Consumer<Inbound> abandon) {
        Slice part = slice(inbound);
        if (part.getPart() < 0 || part.getPart() >= part.getParts() || part.getParts() > MOST_PARTS) {
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE,
                    "there is no part %d of %d; a slice may have %d parts at most"
                            .formatted(part.getPart(), part.getParts(), MOST_PARTS));
        }
        NavigableMap<Integer, Inbound> parts = partsFor(part, abandon);
        if (bytes(parts.values()) + part.getValues().remaining() > wholeBytes) {
            unfinished.removeIf(Map::isEmpty);
            throw new Refusal(
                    DeadLetterReason.WRONG_SHAPE, "the parts hold more than the slice's " + wholeBytes + " bytes");
        }
        parts.put(part.getPart(), inbound);
        heapBytes += part.getValues().remaining();
        if (parts.size() < part.getParts()) {
            return List.of();
        }
        remove(parts);
        return List.copyOf(parts.values());
    }

    private NavigableMap<Integer, Inbound> partsFor(Slice part, Consumer<Inbound> abandon) {
        for (NavigableMap<Integer, Inbound> parts : unfinished) {
            Slice other = slice(parts.firstEntry().getValue());
            if (Objects.equals(other.getTime(), part.getTime())) {
                if (other.getParts() == part.getParts() && !parts.containsKey(part.getPart())) {
                    return parts;
                }
                remove(parts).forEach(abandon);
                break;
            }
        }
        if (unfinished.size() == MOST_UNFINISHED) {
            remove(unfinished.get(0)).forEach(abandon);
        }
        NavigableMap<Integer, Inbound> parts = new TreeMap<>();
        unfinished.add(parts);
        return parts;
    }

    void abandonAll(Consumer<Inbound> abandon) {
        while (!unfinished.isEmpty()) {
            remove(unfinished.get(0)).forEach(abandon);
        }
    }

    private Collection<Inbound> remove(NavigableMap<Integer, Inbound> parts) {
        unfinished.remove(parts);
        heapBytes -= bytes(parts.values());
        return parts.values();
    }

    static ByteBuffer join(List<Inbound> parts) {
        if (parts.size() == 1) {
            return slice(parts.get(0)).getValues();
        }
        ByteBuffer whole = ByteBuffer.allocate((int) bytes(parts));
        parts.forEach(part -> whole.put(slice(part).getValues().duplicate()));
        return whole.flip();
    }

    private static long bytes(Collection<Inbound> parts) {
        return parts.stream()
                .mapToLong(part -> slice(part).getValues().remaining())
                .sum();
    }

    private static Slice slice(Inbound inbound) {
        return (Slice) inbound.content();
    }

    long heapBytes() {
        return heapBytes;
    }

    byte[] toBytes() {
        EntryWriter out = new EntryWriter(heapBytes);
        out.int32(unfinished.size());
        for (NavigableMap<Integer, Inbound> parts : unfinished) {
            out.int32(parts.size());
            parts.values().forEach(out::inbound);
        }
        return out.toBytes();
    }

    static SliceJoiner read(byte @Nullable [] bytes) {
        SliceJoiner joiner = new SliceJoiner();
        if (bytes != null) {
            EntryReader in = new EntryReader(bytes);
            for (int slices = in.int32(); slices > 0; slices--) {
                NavigableMap<Integer, Inbound> parts = new TreeMap<>();
                for (int left = in.int32(); left > 0; left--) {
                    Inbound part = in.inbound();
                    parts.put(slice(part).getPart(), part);
                }
                joiner.unfinished.add(parts);
                joiner.heapBytes += bytes(parts.values());
            }
        }
        return joiner;
    }
}
