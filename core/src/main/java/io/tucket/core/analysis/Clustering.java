package io.tucket.core.analysis;

import io.tucket.core.Tucker;
import io.tucket.core.internal.cluster.CountSearch;
import io.tucket.core.internal.cluster.KMeans;
import io.tucket.core.internal.cluster.Partition;
import io.tucket.core.internal.cluster.Points;
import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Groups of one mode's rows that behave alike, and how firmly each row sits in its group. A row is a point whose
 * coordinates are its entries in the factor, weighted by strength. Mode 0 is time. Equal arguments give equal results.
 */
public final class Clustering {
    /** The cluster of a row that was left out. */
    static final int NONE = -1;

    private final int[] clusters;
    private final double[] firmness;
    private final int count;

    private Clustering(SmallMatrix points, BitSet leftOut, Function<SmallMatrix, Partition> method) {
        int[] kept = IntStream.range(0, points.rows())
                .filter(row -> !leftOut.get(row))
                .toArray();
        Partition partition = method.apply(Points.rounded(points, kept));
        double[] silhouettes = partition.silhouettes();
        count = partition.count();
        clusters = new int[points.rows()];
        firmness = new double[points.rows()];
        Arrays.fill(clusters, NONE);
        Arrays.fill(firmness, Double.NaN);
        for (int i = 0; i < kept.length; i++) {
            clusters[kept[i]] = partition.clusters()[i];
            firmness[kept[i]] = silhouettes[i];
        }
    }

    /**
     * Finds {@code count} clusters by k-means, or fewer if fewer rows differ. Time can have millions of rows, so there
     * the search starts on a sample of about 4,096.
     */
    public static Clustering of(Tucker tucker, int mode, int count) {
        Function<SmallMatrix, Partition> method = kMeans(tucker, mode, count);
        return new Clustering(WeightedRows.of(tucker, mode), new BitSet(), method);
    }

    /**
     * The clusters of a decomposition at {@code ranks} of the data without the rows in {@code leftOut}, such as those
     * with no readings. They may hold components of {@code tucker}, so give it higher ranks.
     */
    public static Clustering of(Tucker tucker, int mode, int count, BitSet leftOut, int[] ranks) {
        Function<SmallMatrix, Partition> method = kMeans(tucker, mode, count);
        return new Clustering(RemainingRows.of(tucker, mode, leftOut, ranks), leftOut, method);
    }

    /**
     * Picks the count too, up to 12 and up to half of the rows. It is 1 unless the rows fall into groups more clearly
     * than by chance. A lone outlier gets no cluster of its own, but joins the nearest with a low firmness. The clusters
     * may therefore differ from those that {@link #of(Tucker, int, int)} finds for the same count.
     */
    public static Clustering auto(Tucker tucker, int mode) {
        Modes.check(tucker, mode);
        return new Clustering(WeightedRows.of(tucker, mode), new BitSet(), CountSearch::of);
    }

    /** Picks the count, with rows left out as in {@link #of(Tucker, int, int, BitSet, int[])}. */
    public static Clustering auto(Tucker tucker, int mode, BitSet leftOut, int[] ranks) {
        Modes.check(tucker, mode);
        return new Clustering(RemainingRows.of(tucker, mode, leftOut, ranks), leftOut, CountSearch::of);
    }

    /** Each row's cluster, or -1 if it was left out. Clusters are numbered from 0 in the order of their first rows. */
    public int[] clusters() {
        return clusters.clone();
    }

    /**
     * Each row's silhouette, from -1 to 1. Near 1 the row is far closer to its own cluster than to any other, and near 0
     * it lies between two. It is 0 for a row that is alone in its cluster, and for all rows if there is only one cluster.
     * It is NaN for a row that was left out.
     */
    public double[] firmness() {
        return firmness.clone();
    }

    /** How many clusters there are. It is 0 only if all rows were left out. */
    public int count() {
        return count;
    }

    private static Function<SmallMatrix, Partition> kMeans(Tucker tucker, int mode, int count) {
        Modes.check(tucker, mode);
        int rows = tucker.factor(mode).rows();
        if (count < 1 || count > rows) {
            throw new IllegalArgumentException("clusters must be from 1 to " + rows + ", not " + count);
        }
        return points -> mode == 0 ? KMeans.ofSample(points, count) : KMeans.of(points, count);
    }
}
