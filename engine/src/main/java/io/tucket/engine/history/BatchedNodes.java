package io.tucket.engine.history;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.NodeQueue;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.engine.isolation.HeapBudget;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Decides whether a network's wide slices may wait for a GPU's batch, and counts their nodes once they are built. */
final class BatchedNodes {
    /**
     * The networks whose slices no longer wait in this JVM. A slice that has waited cannot be refused any more, so a fault
     * in its nodes fails the checkpoint. After the restart, the same fault only makes the slice a dead letter.
     */
    private static final Set<String> FAULTED = ConcurrentHashMap.newKeySet();

    private final NetworkHeader header;
    private final NodeQueue queue;

    BatchedNodes(NetworkHeader header, Backend backend, NodeStore stored, HeapBudget heap) {
        this.header = header;
        queue = backend.queue(stored, () -> FAULTED.contains(name()) ? 0 : heap.network() - header.spec.workingBytes());
    }

    private String name() {
        return header.spec.definition().getNetwork();
    }

    NodeQueue queue() {
        return queue;
    }

    void finish() {
        try {
            header.span = header.span.plusBytes(queue.finish());
        } catch (Throwable fault) {
            FAULTED.add(name());
            throw fault;
        }
    }
}
