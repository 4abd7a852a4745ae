package io.tucket.core.internal.api;

import io.tucket.core.internal.cluster.CountSearch;
import io.tucket.core.internal.cluster.KMeans;
import io.tucket.core.internal.cp.CpSearch;

/** Upper estimates of the time that findings take on a warm JVM, for planning. A multiply-add counts as a nanosecond. */
public final class AnalysisCosts {
    /** What even the smallest fit or clustering spends on setting up. */
    private static final double FIXED_NANOS = 5e5;
    /** Each number of a factor is weighted, copied and rounded before it is clustered. */
    private static final double PREPARING_NANOS = 30;

    private AnalysisCosts() {}

    /** The fit to a core of these ranks. Its vectors then cost one multiply-add per component and number of a factor. */
    public static double cpNanos(int[] ranks, int components) {
        return FIXED_NANOS + CpSearch.work(ranks, components);
    }

    /** Clustering a mode with a factor of {@code rows x rank}. A count of 0 stands for one that is picked. */
    public static double clusterNanos(long rows, int rank, int count) {
        return preparing(rows, rank) + (count == 0 ? CountSearch.work(rows, rank) : KMeans.work(rows, rank, count));
    }

    /** The same for time, where a long range costs far less because k-means starts on a sample. */
    public static double timeClusterNanos(long rows, int rank, int count) {
        return count == 0 ? clusterNanos(rows, rank, 0) : preparing(rows, rank) + KMeans.sampleWork(rows, rank, count);
    }

    /** Leaving rows out adds two products with the factor. */
    private static double preparing(long rows, int rank) {
        return FIXED_NANOS + rows * (PREPARING_NANOS + 3.0 * rank) * rank;
    }
}
