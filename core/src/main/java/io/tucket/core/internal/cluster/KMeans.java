package io.tucket.core.internal.cluster;

import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hipparchus.clustering.CentroidCluster;
import org.hipparchus.clustering.Cluster;
import org.hipparchus.clustering.Clusterable;
import org.hipparchus.clustering.KMeansPlusPlusClusterer;
import org.hipparchus.clustering.KMeansPlusPlusClusterer.EmptyClusterStrategy;
import org.hipparchus.clustering.MultiKMeansPlusPlusClusterer;
import org.hipparchus.clustering.distance.EuclideanDistance;
import org.hipparchus.clustering.evaluation.ClusterEvaluator;
import org.hipparchus.random.Well19937c;

/** Seeded k-means, as the best of several starts. There are fewer clusters than were asked for if fewer points differ. */
public final class KMeans {
    private static final int SEED = 2024;
    private static final int STARTS = 10;
    private static final int MOST_ITERATIONS = 100;
    private static final int LEAST_SAMPLE = 4096;
    private static final int SAMPLE_PER_CLUSTER = 16;
    private static final int ITERATIONS_AFTER_SAMPLE = 3;

    private KMeans() {}

    private record Row(int index, double[] point) implements Clusterable {
        @Override
        public double[] getPoint() {
            return point;
        }
    }

    public static Partition of(SmallMatrix points, int count) {
        List<Row> rows = new ArrayList<>();
        Set<List<Double>> distinct = new HashSet<>();
        for (int i = 0; i < points.rows(); i++) {
            double[] point = Arrays.copyOfRange(points.values(), i * points.columns(), (i + 1) * points.columns());
            rows.add(new Row(i, point));
            if (distinct.size() < count) {
                distinct.add(Arrays.stream(point).boxed().toList());
            }
        }
        if (distinct.size() < 2) {
            return Partition.whole(points);
        }
        KMeansPlusPlusClusterer<Row> once = new KMeansPlusPlusClusterer<>(
                distinct.size(),
                MOST_ITERATIONS,
                new EuclideanDistance(),
                new Well19937c(SEED),
                EmptyClusterStrategy.FARTHEST_POINT);
        List<CentroidCluster<Row>> found =
                new MultiKMeansPlusPlusClusterer<>(once, STARTS, new Inertia()).cluster(rows);
        int[] labels = new int[points.rows()];
        for (int label = 0; label < found.size(); label++) {
            for (Row row : found.get(label).getPoints()) {
                labels[row.index()] = label;
            }
        }
        return new Partition(points, labels);
    }

    /** For very many points. The starts run on a sample, and only a few iterations see all points. */
    public static Partition ofSample(SmallMatrix points, int count) {
        int size = sampleSize(points.rows(), count);
        Partition found = of(Points.sample(points, size), count);
        return size == points.rows() ? found : found.extendedTo(points).refined(ITERATIONS_AFTER_SAMPLE);
    }

    /** The most multiply-adds of {@link #of}. Its other work counts as 25 for each point and 10 for each distance. */
    public static double work(long rows, int width, int count) {
        return (STARTS * MOST_ITERATIONS + 2.0) * passWork(rows, width, count);
    }

    /** The same for {@link #ofSample}. */
    public static double sampleWork(long rows, int width, int count) {
        return work(sampleSize(rows, count), width, count)
                + (ITERATIONS_AFTER_SAMPLE + 3) * passWork(rows, width, count);
    }

    static double passWork(long rows, int width, int count) {
        return rows * ((double) Math.min(rows, count) * (width + 10) + 25);
    }

    private static int sampleSize(long rows, int count) {
        return (int) Math.min(rows, Math.max(LEAST_SAMPLE, (long) SAMPLE_PER_CLUSTER * count));
    }

    /** Scores a clustering by the k-means objective, which Hipparchus's default evaluator does not. */
    private static final class Inertia extends ClusterEvaluator<Row> {
        @Override
        public double score(List<? extends Cluster<Row>> clusters) {
            double sum = 0;
            for (Cluster<Row> cluster : clusters) {
                Clusterable centre = centroidOf(cluster);
                for (Row row : cluster.getPoints()) {
                    sum += Math.pow(distance(row, centre), 2);
                }
            }
            return sum;
        }
    }
}
