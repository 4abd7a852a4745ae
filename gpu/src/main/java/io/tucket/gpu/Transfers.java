package io.tucket.gpu;

import io.tucket.core.internal.backend.MatrixView;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/**
 * Copies between the heap and the card, through one pinned buffer. The driver would wait for the stream if it were given
 * other memory, and JCuda would stop the garbage collector if it were given an array.
 *
 * <p>The card reads and writes the buffer at some later time. So the buffer is filled from its start, and no part is
 * used again before the next wait.
 */
final class Transfers {
    private static final int FIRST_BYTES = 1 << 20;
    private static final int MOST_BYTES = 16 << 20;
    private static final int MOST_FLOATS = MOST_BYTES / Float.BYTES;

    /** The bus carries so many bytes in less than the time of a call, so a copy may include such a gap. */
    private static final int LARGEST_GAP = 32 << 10;

    private final Card card;
    private final CUstream stream;
    private final List<Arrival> arrivals = new ArrayList<>();

    private Pointer pinned = new Pointer();
    private ByteBuffer buffer = ByteBuffer.allocate(0);
    private int used;

    /** Where the buffer's bytes from {@link #stagedFrom} on have to go; null if all have been sent. */
    private @Nullable Address stagedFor;

    private int stagedFrom;
    private boolean busy;

    /** The numbers at an address, and the part of an array that they belong in. */
    private record Part(Address start, float[] array, int from, int count) {
        long end() {
            return start.value() + (long) count * Float.BYTES;
        }
    }

    /** A part that is at this place in the buffer after the next wait. */
    private record Arrival(Part part, int place) {}

    Transfers(Card card, CUstream stream) {
        this.card = card;
        this.stream = stream;
    }

    void write(float[] values, int length, Address to) {
        for (int done = 0; done < length; done += MOST_FLOATS) {
            int count = Math.min(length - done, MOST_FLOATS);
            stage(to.plus((long) done * Float.BYTES), count * Float.BYTES)
                    .asFloatBuffer()
                    .put(values, done, count);
        }
    }

    void write(long[] values, Address to) {
        stage(to, values.length * Long.BYTES).asLongBuffer().put(values);
    }

    /** Returns room for bytes that go to this address. They join the staged ones if they follow those on the card. */
    private ByteBuffer stage(Address to, int bytes) {
        long end = stagedFor == null || stagedFor.block() != to.block() ? 0 : stagedFor.value() + used - stagedFrom;
        boolean follows = end != 0 && (to.value() == end || to.value() == Address.aligned(end));
        if (follows && used + to.value() - end + bytes <= buffer.capacity()) {
            used += (int) (to.value() - end);
        } else {
            send();
            makeRoom(bytes);
            stagedFor = to;
            stagedFrom = used;
        }
        used += bytes;
        return slice(used - bytes, bytes);
    }

    /** Sends what is staged. Call it before any other work goes to the stream. */
    void send() {
        busy = true;
        Address to = stagedFor;
        stagedFor = null;
        if (to != null) {
            card.driver(
                    "cuMemcpyHtoDAsync",
                    JCudaDriver.cuMemcpyHtoDAsync(
                            to.pointer(), pinned.withByteOffset(stagedFrom), used - stagedFrom, stream));
        }
    }

    /** Waits once, unless the buffer is too small for all of the matrices. */
    List<float[]> read(List<MatrixView> matrices) {
        List<float[]> arrays = new ArrayList<>();
        List<Part> parts = new ArrayList<>();
        for (MatrixView matrix : matrices) {
            float[] array = new float[matrix.length()];
            arrays.add(array);
            for (int from = 0; from < array.length; from += MOST_FLOATS) {
                Address start = Address.of(matrix).plus((long) from * Float.BYTES);
                parts.add(new Part(start, array, from, Math.min(array.length - from, MOST_FLOATS)));
            }
        }
        parts.sort(Comparator.comparingLong(part -> part.start().value()));
        send();
        for (int from = 0; from < parts.size(); ) {
            from = fetchNeighbours(parts, from);
        }
        await();
        return arrays;
    }

    /** Asks for a part and those near it in one copy, and returns the first that is left. */
    private int fetchNeighbours(List<Part> parts, int from) {
        Address start = parts.get(from).start();
        long end = parts.get(from).end();
        int to = from + 1;
        for (; to < parts.size(); to++) {
            Part next = parts.get(to);
            if (next.start().block() != start.block()
                    || next.start().value() - end > LARGEST_GAP
                    || next.end() - start.value() > MOST_BYTES) {
                break;
            }
            end = Math.max(end, next.end());
        }
        int bytes = (int) (end - start.value());
        makeRoom(bytes);
        card.driver(
                "cuMemcpyDtoHAsync",
                JCudaDriver.cuMemcpyDtoHAsync(pinned.withByteOffset(used), start.pointer(), bytes, stream));
        for (Part part : parts.subList(from, to)) {
            arrivals.add(new Arrival(part, used + (int) (part.start().value() - start.value())));
        }
        used += bytes;
        return to;
    }

    /** Nothing may be staged. A buffer that was too small grows, so that later stitches need not wait for room. */
    private void makeRoom(int bytes) {
        used = (int) Math.min(Address.aligned(used), buffer.capacity());
        if (bytes <= buffer.capacity() - used) {
            return;
        }
        if (used > 0) {
            await();
            busy = true;
        }
        if (buffer.capacity() < MOST_BYTES) {
            int capacity = Math.min(MOST_BYTES, Math.max(Math.max(FIRST_BYTES, bytes), 4 * buffer.capacity()));
            free();
            card.driver("cuMemHostAlloc", JCudaDriver.cuMemHostAlloc(pinned, capacity, 0));
            buffer = pinned.getByteBuffer();
        }
    }

    private void await() {
        card.driver("cuStreamSynchronize", JCudaDriver.cuStreamSynchronize(stream));
        for (Arrival arrival : arrivals) {
            Part part = arrival.part();
            slice(arrival.place(), part.count() * Float.BYTES)
                    .asFloatBuffer()
                    .get(part.array(), part.from(), part.count());
        }
        reset();
    }

    private ByteBuffer slice(int place, int bytes) {
        return buffer.slice(place, bytes).order(ByteOrder.nativeOrder());
    }

    /** Whether anything has been staged or sent since the last wait. */
    boolean isBusy() {
        return busy;
    }

    /** Forgets all copies. The stream must be idle. */
    void reset() {
        arrivals.clear();
        stagedFor = null;
        used = 0;
        busy = false;
    }

    /** The stream must be idle. */
    void free() {
        if (buffer.capacity() > 0) {
            buffer = ByteBuffer.allocate(0);
            JCudaDriver.cuMemFreeHost(pinned);
            pinned = new Pointer();
        }
    }
}
