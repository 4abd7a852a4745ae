package io.tucket.engine.isolation;

/**
 * How a subtask divides its heap. The rest is left for Flink and for records in transit.
 *
 * @param fromOption whether tucket.heap-size names the size, so that a larger JVM alone would change nothing
 * @param dataComesFirst whether no record is taken or in transit while queries are computed, which leaves them more
 */
public record HeapBudget(long bytes, boolean fromOption, boolean dataComesFirst) {
    private static final double NETWORK_SHARE = 0.4;
    private static final double QUERY_SHARE = 0.25;
    private static final double QUERY_SHARE_AFTER_DATA = 0.5;
    private static final int MEGABYTE = 1 << 20;

    public HeapBudget(long bytes, boolean fromOption) {
        this(bytes, fromOption, false);
    }

    /** The heap for the network that is taking a record: its open steps, its working state and an append. */
    public long network() {
        return (long) (bytes * NETWORK_SHARE);
    }

    /** The heap for the queries that are being computed. */
    public long queries() {
        return (long) (bytes * queryShare());
    }

    private double queryShare() {
        return dataComesFirst ? QUERY_SHARE_AFTER_DATA : QUERY_SHARE;
    }

    /** The heap for cached nodes. Loaded networks may take twice as much. */
    public long cache(long wanted) {
        return Math.min(wanted, bytes / 16);
    }

    /** The heap for a network's unfinished slices. Its records that wait to be seconded may take as much again. */
    public long waiting() {
        return bytes / 32;
    }

    public String networkNeeds(double needed) {
        return needs(needed / NETWORK_SHARE);
    }

    public String queryNeeds(double needed) {
        return needs(needed / queryShare());
    }

    /** Advises a heap size. It adds a tenth, since the JVM keeps part of -Xmx for its garbage collector. */
    private String needs(double slotBytes) {
        long needed = megabytes(1.1 * slotBytes);
        String advice = fromOption
                ? "raise tucket.heap-size, and see that the JVM has as much for each slot"
                : "give the TaskManager more heap or fewer slots, or run the tucket command with TUCKET_JAVA_OPTS=-Xmx%dm, times any --parallelism"
                        .formatted(needed);
        return "a slot with %d MB of heap, and this one has %d MB; %s".formatted(needed, bytes / MEGABYTE, advice);
    }

    public static long megabytes(double bytes) {
        return (long) Math.ceil(bytes / MEGABYTE);
    }
}
