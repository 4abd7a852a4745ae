package io.tucket.engine.query;

import static java.util.Objects.requireNonNull;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.api.NodeStore;
import io.tucket.engine.history.SliceLog;
import io.tucket.engine.store.NetworkStore;
import io.tucket.engine.store.StoredLayout.Keys;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads stored values for one query that is computed on a query thread. Only the task thread may touch state, so the
 * reads are done there, in turns of bounded size. Values that the plan names are kept until the query ends. Others,
 * such as the slices that scores need, are read ahead and dropped again. The read-ahead follows the keys that the query has said to
 * expect, and otherwise takes runs of consecutive keys.
 */
final class QueryReads implements NodeStore {
    private static final long TURN_BYTES = 2 << 20;
    private static final int TURN_VALUES = 512;
    private static final int RUN_GROWTH = 8;

    /** The values of one of the two maps in the store. */
    private final class Values<V> {
        private final LongFunction<@Nullable V> read;
        private final ToLongFunction<V> bytes;
        private final Deque<Long> unread;
        private final Map<Long, Optional<V>> planned = new HashMap<>();
        private final Map<Integer, Map<Long, Optional<V>>> runsByKind = new HashMap<>();
        private final Map<Long, Optional<V>> ahead = new HashMap<>();
        private Deque<Long> expected = new ArrayDeque<>();

        Values(LongFunction<@Nullable V> read, ToLongFunction<V> bytes, List<Long> keys) {
            this.read = read;
            this.bytes = bytes;
            unread = new ArrayDeque<>(keys);
            readTurn(unread, planned);
        }

        private void readTurn(Deque<Long> keys, Map<Long, Optional<V>> into) {
            long total = 0;
            for (int count = 0; count < TURN_VALUES && total < TURN_BYTES && !keys.isEmpty(); count++) {
                long key = keys.remove();
                V value = read.apply(key);
                into.put(key, Optional.ofNullable(value));
                total += value == null ? 0 : bytes.applyAsLong(value);
            }
        }

        void readPlanned() {
            while (!unread.isEmpty()) {
                taskThread.execute(() -> readTurn(unread, planned));
            }
        }

        void expect(LongStream keys) {
            expected = keys.boxed()
                    .filter(key -> !planned.containsKey(key))
                    .distinct()
                    .collect(Collectors.toCollection(ArrayDeque::new));
        }

        /** Drops the expected keys before this one, if it is among the next few. Returns whether it is. */
        private boolean skipTo(long key) {
            if (expected.isEmpty() || expected.stream().limit(TURN_VALUES).noneMatch(next -> next == key)) {
                return false;
            }
            while (expected.element() != key) {
                expected.remove();
            }
            return true;
        }

        /**
         * Returns a key's value. {@code left} limits the read-ahead: the query can need so many keys from this one on.
         */
        @Nullable
        V get(long key, long left) {
            Optional<V> known = planned.getOrDefault(key, ahead.get(key));
            if (known == null && skipTo(key)) {
                ahead.clear();
                taskThread.execute(() -> readTurn(expected, ahead));
                known = ahead.get(key);
            }
            if (known != null) {
                return known.orElse(null);
            }
            Map<Long, Optional<V>> run = runsByKind.computeIfAbsent(Keys.kind(key), _kind -> new HashMap<>());
            if (!run.containsKey(key)) {
                long length = Math.min(Math.min(left, TURN_VALUES), 1 + (long) RUN_GROWTH * run.size());
                Deque<Long> keys = new ArrayDeque<>();
                LongStream.range(key, key + Math.max(1, length)).forEach(keys::add);
                run.clear();
                taskThread.execute(() -> readTurn(keys, run));
            }
            return requireNonNull(run.get(key)).orElse(null);
        }
    }

    private final Executor taskThread;
    private final Values<Node> nodes;
    private final Values<byte[]> entries;
    private final long end;

    /** Takes the first turn at once, so that a small query needs no other. It reads no slice from {@code end} on. */
    QueryReads(
            NodeStore nodeStore,
            NetworkStore store,
            Executor taskThread,
            List<Long> nodeKeys,
            List<Long> entryKeys,
            long end) {
        this.taskThread = taskThread;
        this.end = end;
        nodes = new Values<>(key -> nodeStore.get(Keys.address(key)), Node::bytes, nodeKeys);
        entries = new Values<>(store::entry, entry -> entry.length, entryKeys);
    }

    void finishFirstReads() {
        nodes.readPlanned();
        entries.readPlanned();
    }

    @Override
    public @Nullable Node get(NodeAddress address) {
        return nodes.get(Keys.node(address), ((end - 1) >> address.level()) + 1 - address.index());
    }

    @Override
    public void expect(List<NodeAddress> addresses) {
        nodes.expect(addresses.stream().mapToLong(Keys::node));
    }

    byte @Nullable [] entry(long key) {
        return entries.get(key, lastKeyLike(key) + 1 - key);
    }

    private long lastKeyLike(long key) {
        return LongStream.of(
                        Keys.mask(end - 1),
                        Keys.events(end - 1),
                        Keys.readings(end - 1),
                        Keys.page((end - 1) / SliceLog.PAGE_SLICES))
                .filter(last -> Keys.kind(last) == Keys.kind(key))
                .findAny()
                .orElse(key);
    }

    @Override
    public void put(NodeAddress address, Node node) {
        throw new UnsupportedOperationException("a query only reads");
    }

    @Override
    public void remove(NodeAddress address) {
        throw new UnsupportedOperationException("a query only reads");
    }
}
