package io.tucket.core.analysis;

import io.tucket.core.Tucker;
import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.hipparchus.clustering.CentroidCluster;
import org.hipparchus.clustering.Clusterable;
import org.hipparchus.clustering.KMeansPlusPlusClusterer;
import org.hipparchus.clustering.KMeansPlusPlusClusterer.EmptyClusterStrategy;
import org.hipparchus.clustering.MultiKMeansPlusPlusClusterer;
import org.hipparchus.clustering.distance.EuclideanDistance;
import org.hipparchus.clustering.evaluation.ClusterEvaluator;
import org.hipparchus.random.Well19937c;

/** Groups rows that behave alike. */
public final class Clusters {
    /** The cluster of a row that was left out. */
    private static final int NONE = -1;

    private static final int SEED = 2024;
    private static final int STARTS = 10;
    private static final int MOST_ITERATIONS = 100;
    /** Rows closer than this differ only by rounding. */
    private static final double GRAIN = 1e-6;

    private Clusters() {}

    private record Row(int index, double[] point) implements Clusterable {
        @Override
        public double[] getPoint() {
            return point;
        }
    }

    /**
     * Seeded k-means on the second factor's rows, weighted by strength. Clusters are numbered from 0 in the order of
     * their first rows. There are fewer than {@code count} if fewer rows differ.
     */
    public static int[] of(Tucker tucker, int count) {
        return ofPoints(WeightedRows.of(tucker, 1), count, new BitSet());
    }

    /**
     * The clusters of a decomposition at {@code ranks} of the data without the rows in {@code leftOut}, such as those
     * with no readings. Their cluster is -1. They may hold components of {@code tucker}, so give it higher ranks.
     */
    public static int[] of(Tucker tucker, int count, BitSet leftOut, int[] ranks) {
        if (ranks.length != tucker.modes() || Arrays.stream(ranks).anyMatch(rank -> rank < 1)) {
            throw new IllegalArgumentException(
                    "ranks " + Arrays.toString(ranks) + " must be " + tucker.modes() + " numbers of at least 1");
        }
        return ofPoints(RemainingRows.of(tucker, leftOut, ranks), count, leftOut);
    }

    private static int[] ofPoints(SmallMatrix points, int count, BitSet leftOut) {
        if (count < 1 || count > points.rows()) {
            throw new IllegalArgumentException("clusters must be from 1 to " + points.rows() + ", not " + count);
        }
        List<Row> rows = new ArrayList<>();
        Set<List<Double>> distinct = new HashSet<>();
        for (int i = leftOut.nextClearBit(0); i < points.rows(); i = leftOut.nextClearBit(i + 1)) {
            double[] point = Arrays.stream(points.values(), i * points.columns(), (i + 1) * points.columns())
                    .map(x -> Math.round(x / GRAIN) * GRAIN)
                    .toArray();
            rows.add(new Row(i, point));
            distinct.add(Arrays.stream(point).boxed().toList());
        }
        int[] numbers = new int[points.rows()];
        Arrays.fill(numbers, NONE);
        if (rows.isEmpty()) {
            return numbers;
        }
        KMeansPlusPlusClusterer<Row> once = new KMeansPlusPlusClusterer<>(
                Math.min(count, distinct.size()),
                MOST_ITERATIONS,
                new EuclideanDistance(),
                new Well19937c(SEED),
                EmptyClusterStrategy.FARTHEST_POINT);
        List<CentroidCluster<Row>> found =
                new ArrayList<>(new MultiKMeansPlusPlusClusterer<>(once, STARTS, new Inertia()).cluster(rows));
        found.removeIf(cluster -> cluster.getPoints().isEmpty());
        found.sort(Comparator.comparingInt(cluster ->
                cluster.getPoints().stream().mapToInt(Row::index).min().orElseThrow()));
        for (int number = 0; number < found.size(); number++) {
            for (Row row : found.get(number).getPoints()) {
                numbers[row.index()] = number;
            }
        }
        return numbers;
    }

    /**
     * {@code other} renumbered to agree with {@code reference}, taking the largest overlaps first. A row that is -1 in
     * either counts for no overlap, and -1 stays -1.
     */
    public static int[] match(int[] reference, int[] other) {
        if (reference.length != other.length) {
            throw new IllegalArgumentException("clusterings of " + reference.length + " and " + other.length + " rows");
        }
        int count = 1
                + IntStream.concat(Arrays.stream(reference), Arrays.stream(other))
                        .max()
                        .orElse(0);
        int[] overlaps = new int[count * count];
        for (int row = 0; row < other.length; row++) {
            if (other[row] != NONE && reference[row] != NONE) {
                overlaps[other[row] * count + reference[row]]++;
            }
        }
        int[] renamed = new int[count];
        Arrays.fill(renamed, -1);
        boolean[] taken = new boolean[count];
        List<Integer> pairs = IntStream.range(0, overlaps.length)
                .boxed()
                .sorted(Comparator.comparingInt(pair -> -overlaps[pair]))
                .toList();
        for (int pair : pairs) {
            if (renamed[pair / count] < 0 && !taken[pair % count]) {
                renamed[pair / count] = pair % count;
                taken[pair % count] = true;
            }
        }
        return Arrays.stream(other)
                .map(number -> number == NONE ? NONE : renamed[number])
                .toArray();
    }

    /** Scores a clustering by the k-means objective, which Hipparchus's default evaluator does not. */
    private static final class Inertia extends ClusterEvaluator<Row> {
        @Override
        public double score(List<? extends org.hipparchus.clustering.Cluster<Row>> clusters) {
            double sum = 0;
            for (org.hipparchus.clustering.Cluster<Row> cluster : clusters) {
                Clusterable centre = centroidOf(cluster);
                for (Row row : cluster.getPoints()) {
                    sum += Math.pow(distance(row, centre), 2);
                }
            }
            return sum;
        }
    }
}
