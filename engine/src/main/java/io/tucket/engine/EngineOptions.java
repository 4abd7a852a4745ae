package io.tucket.engine;

import io.tucket.core.internal.api.BackendOptions;
import java.io.Serializable;
import java.time.Duration;

/**
 * The settings of one subtask's engine. Times are in milliseconds.
 *
 * @param defaultWait how long a query with no wait of its own waits for data
 * @param clockAhead how far a record's time may be ahead of the time at which it was sent
 * @param holdTime how long data waits for its network's definition
 * @param holdBytes the most data that may wait for definitions
 * @param openBytes the most heap for one network's open steps
 * @param cacheBytes the heap for cached nodes; loaded networks may take twice as much
 * @param queriesPerNetwork the most waiting and standing queries on one network
 * @param queries the most waiting and standing queries in the subtask
 * @param queryThreads how many queries are computed at once
 * @param queryWork the longest that a query may be estimated to take
 * @param heapBytes the heap that the subtask may plan with; 0 stands for an equal share of the JVM's
 * @param replayUntil records sent before this time are being read again, because the restored state has no offsets; 0
 *     if there is no such replay
 * @param dataComesFirst whether queries are asked only once all data is in
 */
public record EngineOptions(
        long defaultWait,
        long clockAhead,
        long holdTime,
        long holdBytes,
        long openBytes,
        long cacheBytes,
        int queriesPerNetwork,
        int queries,
        int queryThreads,
        long queryWork,
        long heapBytes,
        long replayUntil,
        boolean dataComesFirst)
        implements Serializable {
    private static final int MOST_QUERY_THREADS = 8;

    /**
     * Settings for files, which are complete and in order. No query waits or is refused for taking too long, and no
     * record's time is checked against the clock.
     */
    public static EngineOptions offline() {
        return offline(2, false);
    }

    public static EngineOptions offline(int queryThreads, boolean dataComesFirst) {
        return new EngineOptions(
                0,
                Long.MAX_VALUE,
                Duration.ofDays(365).toMillis(),
                0,
                1L << 30,
                64L << 20,
                256,
                10_000,
                queryThreads,
                Long.MAX_VALUE,
                0,
                0,
                dataComesFirst);
    }

    /** The slots share the cores. The limit keeps each thread's share of the heap and of a GPU's memory useful. */
    public static int queryThreadsOfSlot(int slots) {
        return Math.max(2, Math.min(MOST_QUERY_THREADS, Runtime.getRuntime().availableProcessors() / slots));
    }

    /** The task thread and the query threads divide the subtask's GPU memory. */
    public BackendOptions backendOfEachThread(BackendOptions subtask) {
        return new BackendOptions(
                subtask.name(),
                subtask.gpuThreshold(),
                Math.max(0, subtask.gpuIndex()),
                subtask.gpuMemory() / (1 + queryThreads),
                subtask.assigned());
    }
}
