package io.tucket.engine.query;

import io.tucket.core.internal.api.TreeLayout;

/**
 * What a query is estimated to take, before any node is read. The estimate of the heap errs on the high side.
 *
 * @param bytes the peak heap, including the copies that are made to send the answer
 * @param nanos the time on one core
 */
public record QueryCost(double bytes, double nanos) {
    static final QueryCost NOTHING = new QueryCost(0, 0);

    /** An answer is encoded, copied into Flink's buffers, decoded, and encoded again for its sink. */
    private static final int ANSWER_COPIES = 6;

    private static final int NANOS_PER_ANSWER_BYTE = 10;

    QueryCost plus(QueryCost other) {
        return new QueryCost(bytes + other.bytes, nanos + other.nanos);
    }

    static QueryCost ofTimeline(SliceRange range) {
        return new QueryCost(0, 20.0 * range.length());
    }

    static QueryCost ofSending(double answerBytes) {
        return new QueryCost(ANSWER_COPIES * answerBytes, NANOS_PER_ANSWER_BYTE * answerBytes);
    }

    /** The cost of reading so many masks, and of counting their cells. */
    static QueryCost ofMasks(long masks, TreeLayout layout) {
        return new QueryCost(0, masks * (3_000 + layout.cells() / 2.0));
    }
}
