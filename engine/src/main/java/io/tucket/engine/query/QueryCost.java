package io.tucket.engine.query;

import io.tucket.avro.Query;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.engine.history.NetworkSpec;
import java.util.Arrays;
import java.util.List;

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
    private static final int TIME_LABEL_BYTES = 32;
    private static final int BOXED_BYTES = 12;
    private static final int CLUSTER_POINT_BYTES = 256;
    /** Clustering makes ten starts of at most a hundred iterations each. */
    private static final int CLUSTER_ITERATIONS = 1_000;

    /** Scoring the sensors takes their residuals and counts, and a sorted copy of each for the medians. */
    private static final int SENSOR_BYTES = 32;

    private static final int SENSOR_NANOS = 200;

    /** A search for ranks stitches once for each candidate. */
    private static final int TOLERANCE_STITCHES = 16;

    QueryCost plus(QueryCost other) {
        return new QueryCost(bytes + other.bytes, nanos + other.nanos);
    }

    static QueryCost ofTimeline(SliceRange range) {
        return new QueryCost(0, 20.0 * range.length());
    }

    /** The cost of decomposing and clustering one range. A comparison pays it for both ranges. */
    static QueryCost ofDecomposition(Query query, TreeLayout layout, int[] ranks, TreeLayout.FitCost stitch) {
        QueryCost cost =
                new QueryCost(stitch.bytes(), stitch.nanos() * (query.getTolerance() == null ? 1 : TOLERANCE_STITCHES));
        if (query.getClusters() == null) {
            return cost;
        }
        double rows = layout.shape()[0];
        // A row with no data makes the clustering stitch the range again, at the stored ranks.
        cost = cost.plus(new QueryCost(3.0 * Double.BYTES * rows * layout.storedRanks()[1], stitch.nanos()));
        return cost.plus(new QueryCost(
                rows * (CLUSTER_POINT_BYTES + 48.0 * ranks[1]),
                CLUSTER_ITERATIONS * rows * (Math.min(rows, query.getClusters()) * ranks[1] + 20)));
    }

    /** The cost of the scores, the comparison and the reconstruction, and of sending the answer. */
    static QueryCost ofAnswer(Query query, NetworkSpec spec, int[] ranks, long length) {
        TreeLayout layout = spec.layout();
        double timeRows = query.getTimeFactor() ? (double) length : 0;
        double rows = 0;
        double factorValues = 0;
        double core = ranks[0];
        for (int mode = 1; mode < ranks.length; mode++) {
            rows += layout.shape()[mode - 1];
            factorValues += (double) layout.shape()[mode - 1] * ranks[mode];
            core *= ranks[mode];
        }
        double answer = Float.BYTES * (factorValues + timeRows * ranks[0])
                + Double.BYTES * core
                + timeRows * TIME_LABEL_BYTES
                + spec.axes().labelBytes()
                + 2.0 * BOXED_BYTES * spec.axes().features();
        QueryCost findings = NOTHING;
        if (query.getScores()) {
            double cells = layout.cells();
            double rebuilding = layout.compressed() ? layout.storedRanks()[layout.lead()] / 4.0 : 0;
            findings = new QueryCost(
                    cells * (2.0 * Double.BYTES * ranks[0] + 48), cells * length * (ranks[0] + 8 + rebuilding));
            findings = findings.plus(new QueryCost(SENSOR_BYTES * cells, SENSOR_NANOS * cells));
            answer += 3 * BOXED_BYTES * (rows + timeRows);
            answer += cells <= SensorScoring.MAX_LISTED_CELLS ? 2 * Float.BYTES * cells : 0;
        }
        if (query.getCompareTo() != null) {
            double widest = Arrays.stream(ranks).max().orElseThrow();
            findings = findings.plus(
                    new QueryCost(6 * Double.BYTES * factorValues, 8 * widest * factorValues + 500 * rows));
            answer += BOXED_BYTES * rows;
        }
        if (query.getReconstruct() != null) {
            double cells = (double) length;
            for (int mode = 1; mode < ranks.length; mode++) {
                List<String> chosen = query.getReconstruct()
                        .get(spec.definition().getModes().get(mode - 1).getName());
                double size = chosen == null ? layout.shape()[mode - 1] : chosen.size();
                cells *= size;
                answer += size * TIME_LABEL_BYTES;
                findings = findings.plus(new QueryCost(Double.BYTES * size * ranks[mode], 0));
            }
            // Findings refuses a larger reconstruction with a message of its own, so the estimate stops there.
            cells = Math.min(cells, (double) Findings.MAX_RECONSTRUCTED_CELLS);
            findings = findings.plus(
                    new QueryCost(0, 2 * cells * Arrays.stream(ranks).sum()));
            answer += Double.BYTES * cells;
        }
        return findings.plus(ofSending(answer));
    }

    static QueryCost ofSending(double answerBytes) {
        return new QueryCost(ANSWER_COPIES * answerBytes, NANOS_PER_ANSWER_BYTE * answerBytes);
    }

    /** The cost of reading so many masks, and of counting their cells. */
    static QueryCost ofMasks(long masks, TreeLayout layout) {
        return new QueryCost(0, masks * (3_000 + layout.cells() / 2.0));
    }
}
