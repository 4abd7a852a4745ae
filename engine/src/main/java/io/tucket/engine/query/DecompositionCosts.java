package io.tucket.engine.query;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Query;
import io.tucket.core.internal.api.AnalysisCosts;
import io.tucket.core.internal.api.ChosenRows;
import io.tucket.core.internal.api.TreeLayout;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.protocol.time.CalendarFilter;
import io.tucket.protocol.time.Step;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Estimates the parts of a decompose query.
 *
 * @param ranks the highest that the answer can have
 * @param clusterMode the position of the factor whose rows are clustered
 */
record DecompositionCosts(Query query, NetworkSpec spec, ChosenRows rows, int[] ranks, int clusterMode) {
    private static final int TIME_LABEL_BYTES = 32;
    private static final int BOXED_BYTES = 12;
    private static final int CLUSTER_POINT_BYTES = 256;
    private static final int RUN_BYTES = 32;

    /** Scoring the sensors takes their residuals and counts, and a sorted copy of each for the medians. */
    private static final int SENSOR_BYTES = 32;

    private static final int SENSOR_NANOS = 200;

    /** A search for ranks fits once for each candidate. */
    private static final int TOLERANCE_FITS = 16;

    /** A calendar filter visits each window a few times, and a window is at least an hour or a step. */
    private static final int WINDOW_NANOS = 600;

    private static final double HOUR_MILLIS = 3_600_000;

    int fits() {
        return query.getTolerance() == null ? 1 : TOLERANCE_FITS;
    }

    int[] fullerRanks() {
        return spec.layout().fullerRanks(ranks);
    }

    static QueryCost ofFilter(long steps, Step step) {
        return new QueryCost(0, (double) steps * (50 + WINDOW_NANOS * Math.min(1, step.meanMillis() / HOUR_MILLIS)));
    }

    /** The cost of decomposing and clustering so many slices. A comparison pays it for both ranges. */
    QueryCost ofFit(TreeLayout.FitCost fit, long length) {
        QueryCost cost = new QueryCost(fit.bytes(), fit.nanos() * fits());
        if (query.getClusters() == null && !query.getAutoClusters()) {
            return cost;
        }
        long points = clusterMode == 0 ? length : rows.shape()[clusterMode - 1];
        int rank = ranks[clusterMode];
        int count = (int) Math.min(points, requireNonNullElse(query.getClusters(), 0));
        return cost.plus(new QueryCost(
                points * (CLUSTER_POINT_BYTES + 48.0 * rank),
                clusterMode == 0
                        ? AnalysisCosts.timeClusterNanos(points, rank, count)
                        : AnalysisCosts.clusterNanos(points, rank, count)));
    }

    /** A second fit shares what the first has read. */
    QueryCost ofFullerFit(TreeLayout.FitCost first, TreeLayout.FitCost fuller, long length) {
        return new QueryCost(
                Math.max(0, fuller.bytes() - first.bytes())
                        + 3.0 * Double.BYTES * factorValues(fullerRanks(), (double) length),
                fuller.nanos());
    }

    private double factorValues(int[] at, double timeRows) {
        int[] shape = rows.shape();
        return timeRows * at[0]
                + IntStream.range(0, shape.length)
                        .mapToDouble(mode -> (double) shape[mode] * at[mode + 1])
                        .sum();
    }

    /** The cost of the other findings, and of sending the answer. */
    QueryCost ofAnswer(long length) {
        double timeRows = query.getTimeFactor() ? (double) length : 0;
        double otherRows = Arrays.stream(rows.shape()).sum();
        double core = coreCells(ranks);
        double answer = Float.BYTES * factorValues(ranks, timeRows)
                + Double.BYTES * core
                + timeRows * TIME_LABEL_BYTES
                + spec.axes().labelBytes()
                + 2.0 * BOXED_BYTES * Math.min(rows.count(), spec.scaling().scale().length)
                + (query.getCenter() ? (double) Double.BYTES * rows.count() : 0)
                + (new CalendarFilter(query).isAbsent() ? 0 : (double) RUN_BYTES * length);
        QueryCost cost = QueryCost.ofSending(answer);
        if (query.getScores()) {
            cost = cost.plus(ofScores(length, otherRows + timeRows));
        }
        if (query.getCompareTo() != null) {
            double values = factorValues(ranks, 0);
            double widest = Arrays.stream(ranks).max().orElseThrow();
            cost = cost.plus(new QueryCost(6 * Double.BYTES * values, 8 * widest * values + 500 * otherRows))
                    .plus(QueryCost.ofSending(BOXED_BYTES * otherRows));
        }
        if (query.getCp() != null) {
            cost = cost.plus(ofCp(query.getCp(), length, otherRows + timeRows));
        }
        return query.getReconstruct() == null ? cost : cost.plus(ofReconstruction(length));
    }

    private static double coreCells(int[] at) {
        return Arrays.stream(at).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    private QueryCost ofCp(int components, long length, double sentRows) {
        int[] fuller = fullerRanks();
        double bytes = 4.0 * Double.BYTES * coreCells(fuller) + (double) Float.BYTES * components * length;
        double nanos = AnalysisCosts.cpNanos(fuller, components) + components * factorValues(fuller, (double) length);
        return new QueryCost(bytes, nanos).plus(QueryCost.ofSending(Float.BYTES * components * sentRows));
    }

    private QueryCost ofScores(long length, double scoredRows) {
        TreeLayout layout = spec.layout();
        double cells = rows.count();
        double reading = layout.cells() * (4 + (layout.compressed() ? layout.storedRanks()[layout.lead()] / 4.0 : 0));
        double listed = cells <= SensorScoring.MAX_LISTED_CELLS ? 2 * Float.BYTES * cells : 0;
        return new QueryCost(
                        cells * (2.0 * Double.BYTES * ranks[0] + 32 + SENSOR_BYTES) + 16.0 * layout.cells(),
                        length * (cells * (ranks[0] + 4) + reading) + SENSOR_NANOS * cells)
                .plus(QueryCost.ofSending(3 * BOXED_BYTES * scoredRows + listed));
    }

    private QueryCost ofReconstruction(long length) {
        double cells = (double) length;
        double labelBytes = 0;
        double factorBytes = 0;
        for (int mode = 1; mode < ranks.length; mode++) {
            List<String> chosen = query.getReconstruct()
                    .get(spec.definition().getModes().get(mode - 1).getName());
            double size = chosen == null ? rows.shape()[mode - 1] : chosen.size();
            cells *= size;
            labelBytes += size * TIME_LABEL_BYTES;
            factorBytes += Double.BYTES * size * ranks[mode];
        }
        // A larger reconstruction is refused with a message of its own, so the estimate stops there.
        cells = Math.min(cells, (double) Reconstructions.MAX_CELLS);
        return new QueryCost(factorBytes, 2 * cells * Arrays.stream(ranks).sum())
                .plus(QueryCost.ofSending(labelBytes + Double.BYTES * cells));
    }
}
