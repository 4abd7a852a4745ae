package io.tucket.engine;

import static java.util.Objects.requireNonNull;

import io.tucket.engine.isolation.Faults;
import io.tucket.engine.store.NetworkStore;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The networks that are loaded on the heap. When room is needed, the least recently used are saved and evicted. */
final class NetworkCache {
    private final Function<String, NetworkStore> stores;
    private final EngineContext context;
    private final Map<String, NetworkState> loaded = new LinkedHashMap<>(64, 0.75f, true);
    /** Idle deadlines are not stored, so those of evicted networks are kept here. */
    private final Map<String, Long> evictedIdleDeadlines = new HashMap<>();

    private final long limit;
    private long heapBytes;
    /** The largest network does not count against the limit, or every record for another network would evict it. */
    private @Nullable NetworkState largest;

    NetworkCache(Function<String, NetworkStore> stores, EngineContext context) {
        this.stores = stores;
        this.context = context;
        limit = 2 * context.heap().cache(context.options().cacheBytes());
    }

    /**
     * Loads a network's state if needed, runs an action on it, and updates its entry in {@link NetworkSummaries}.
     *
     * @param appends whether the action may append, for which the other networks may have to make room
     */
    void with(String name, boolean appends, Consumer<NetworkState> action) {
        NetworkState state = loaded.get(name);
        if (state == null) {
            state = new NetworkState(name, stores.apply(name), context);
            Optional.ofNullable(evictedIdleDeadlines.remove(name)).ifPresent(state::restoreIdleDeadline);
            loaded.put(name, state);
        } else {
            heapBytes -= state.heapBytes();
        }
        try {
            if (appends) {
                shrinkTo(limit + context.heap().network() - state.peakBytes());
            }
            action.accept(state);
        } finally {
            heapBytes += state.heapBytes();
            largest = largest == null || state.heapBytes() > largest.heapBytes() ? state : largest;
            context.summaries().put(name, state.summary(false));
            context.summaries().schedule(name, state.deadline());
        }
    }

    /** Evicts networks until the rest fit the limit. */
    void trim() {
        shrinkTo(limit == 0 || largest == null ? limit : limit + largest.heapBytes());
    }

    /** Evicts the least recently used networks, but never the one that was used last. */
    private void shrinkTo(long bytes) {
        while (heapBytes > bytes && loaded.size() > 1) {
            String name = loaded.keySet().iterator().next();
            NetworkState state = requireNonNull(loaded.get(name));
            try {
                save(state);
            } catch (Throwable fault) {
                // The network stays loaded with all its changes, and the next checkpoint saves it.
                Faults.contain(name, fault);
                return;
            }
            loaded.remove(name);
            heapBytes -= state.heapBytes();
            largest = state.equals(largest) ? null : largest;
            if (state.idleDeadline() != NetworkSummaries.NEVER) {
                evictedIdleDeadlines.put(name, state.idleDeadline());
            }
        }
    }

    void save() {
        loaded.values().forEach(this::save);
    }

    /** A save frees the slices that waited for a GPU's batch. */
    private void save(NetworkState state) {
        heapBytes -= state.heapBytes();
        try {
            state.save();
        } finally {
            heapBytes += state.heapBytes();
        }
    }

    long heapBytes() {
        return heapBytes;
    }
}
