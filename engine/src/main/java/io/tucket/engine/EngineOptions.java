package io.tucket.engine;

import java.io.Serializable;
import java.time.Duration;

/**
 * The settings of one subtask's engine. Times are in milliseconds.
 *
 * @param defaultWait how long a query with no wait of its own waits for data
 * @param clockAhead how far ahead of the wall clock a record's time may be
 * @param holdTime how long data waits for its network's definition
 * @param holdBytes the most data that waits so
 * @param openBytes the most heap for one network's open steps
 * @param cacheBytes the heap for nodes, and twice as much for the networks' working state
 * @param queriesPerNetwork the most waiting and standing queries on one network
 * @param queries the most in all
 */
public record EngineOptions(
        long defaultWait,
        long clockAhead,
        long holdTime,
        long holdBytes,
        long openBytes,
        long cacheBytes,
        int queriesPerNetwork,
        int queries)
        implements Serializable {
    /** For work on files, which are in order and complete: no query waits, and any time is believed. */
    public static EngineOptions offline() {
        return new EngineOptions(
                0, Long.MAX_VALUE, Duration.ofDays(365).toMillis(), 0, 1L << 30, 64L << 20, 256, 10_000);
    }
}
