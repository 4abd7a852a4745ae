package io.tucket.core.internal.cluster;

import io.tucket.core.internal.linalg.SmallMatrix;
import io.tucket.core.internal.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Picks the number of clusters. Any cloud of points can be cut into parts that look firm, above all a long and thin one.
 * So each count is compared with references, which are even clouds with the points' own principal deviations.
 *
 * <pre>{@code
 * score(k) = -log(1 - s)      where s is the mean over k clusters of their mean silhouettes
 * gap(k)   = the points' score(k) - the references' mean score(k)
 * }</pre>
 *
 * <p>The count with the largest gap wins, among those whose gap is too large for chance. If there is none, it is 1.
 */
public final class CountSearch {
    private static final int MOST_CLUSTERS = 12;
    private static final int SAMPLE = 384;
    private static final int SEED = 2024;
    private static final int FEWEST_REFERENCES = 12;
    private static final int MOST_REFERENCES = 64;
    private static final int ITERATIONS = 5;
    /** A gap must exceed this many of the references' standard deviations, plus {@link #LEAST_GAP}. */
    private static final double DEVIATIONS = 2.5;

    private static final double LEAST_GAP = 0.05;
    /** A point is an outlier if its nearest neighbour is this many times as far away as is usual. */
    private static final double OUTLYING = 3;
    /** Keeps the score finite where all points of each cluster are equal. */
    private static final double LEAST_LOOSENESS = 1e-3;

    private CountSearch() {}

    /** Outliers have no say in the count or the centres. They then join the nearest cluster. */
    public static Partition of(SmallMatrix points) {
        if (points.rows() < 4) {
            return Partition.whole(points);
        }
        SmallMatrix usual = withoutOutliers(Points.sample(points, SAMPLE));
        Partition[] candidates = candidates(usual);
        double[] deviations = principalDeviations(usual);
        Random random = new Random(SEED);
        int drawn = referenceCount(usual.rows());
        double[][] references = new double[candidates.length][drawn];
        for (int reference = 0; reference < drawn; reference++) {
            Partition[] byChance = candidates(evenCloud(usual.rows(), deviations, random));
            for (int k = 0; k < byChance.length; k++) {
                references[k][reference] = score(byChance[k]);
            }
        }
        Partition best = Partition.whole(usual);
        double bestGap = 0;
        for (int k = 0; k < candidates.length; k++) {
            double mean = Arrays.stream(references[k]).sum() / drawn;
            double variance = Arrays.stream(references[k])
                            .map(x -> (x - mean) * (x - mean))
                            .sum()
                    / (drawn - 1);
            double gap = score(candidates[k]) - mean;
            if (gap > bestGap && gap > LEAST_GAP + DEVIATIONS * Math.sqrt(variance)) {
                best = candidates[k];
                bestGap = gap;
            }
        }
        return best.extendedTo(points);
    }

    /** The most multiply-adds that a search takes, with other work counted likewise. */
    public static double work(long rows, int width) {
        long sample = Math.min(rows, SAMPLE);
        double hierarchy = sample * sample * (width + 20.0);
        double cuts = MOST_CLUSTERS * (ITERATIONS + 3) * KMeans.passWork(sample, width, MOST_CLUSTERS);
        return (referenceCount(sample) + 2) * (hierarchy + cuts)
                + 10.0 * width * width * width
                + 3 * KMeans.passWork(rows, width, MOST_CLUSTERS);
    }

    /** Small clouds vary more and cost less, so they get more references. */
    private static int referenceCount(long points) {
        return (int) Math.min(MOST_REFERENCES, FEWEST_REFERENCES * SAMPLE / Math.max(1, points));
    }

    /** The partitions into 2, 3 and more clusters, as long as a cluster has two points on average. */
    private static Partition[] candidates(SmallMatrix points) {
        Ward hierarchy = new Ward(points);
        return IntStream.rangeClosed(2, Math.min(MOST_CLUSTERS, points.rows() / 2))
                .mapToObj(count -> hierarchy.cut(count).refined(ITERATIONS))
                .toArray(Partition[]::new);
    }

    /** Clusters count equally. Otherwise one large cluster and a few stray points would score best. */
    private static double score(Partition partition) {
        double[] silhouettes = partition.silhouettes();
        double sum = 0;
        for (int i = 0; i < silhouettes.length; i++) {
            sum += silhouettes[i] / partition.size(partition.clusters()[i]);
        }
        return -StrictMath.log(Math.max(LEAST_LOOSENESS, 1 - sum / partition.count()));
    }

    /** What is usual is the upper quartile, so that a loose group beside a tight one is kept. */
    private static SmallMatrix withoutOutliers(SmallMatrix points) {
        double[][] squares = Points.squaredDistances(points);
        double[] nearest = new double[squares.length];
        Arrays.setAll(nearest, i -> {
            squares[i][i] = Double.POSITIVE_INFINITY;
            return Math.sqrt(Arrays.stream(squares[i]).min().orElseThrow());
        });
        double usual = Arrays.stream(nearest).sorted().toArray()[3 * (nearest.length - 1) / 4];
        return Points.pick(
                points,
                IntStream.range(0, nearest.length)
                        .filter(i -> nearest[i] <= OUTLYING * usual)
                        .toArray());
    }

    private static double[] principalDeviations(SmallMatrix points) {
        SmallMatrix centred = points.transpose();
        int count = points.rows();
        for (int from = 0; from < centred.values().length; from += count) {
            double mean = Arrays.stream(centred.values(), from, from + count).sum() / count;
            for (int at = from; at < from + count; at++) {
                centred.values()[at] -= mean;
            }
        }
        SymmetricEigen eigen = new SymmetricEigen(centred.rowGram());
        return IntStream.range(0, points.columns())
                .mapToDouble(axis -> Math.sqrt(Math.max(0, eigen.value(axis)) / count))
                .toArray();
    }

    /** Uniform in a box, which of the usual shapes with one peak is the easiest to cut. Its scale does not matter. */
    private static SmallMatrix evenCloud(int count, double[] deviations, Random random) {
        SmallMatrix cloud = SmallMatrix.zeros(count, deviations.length);
        Arrays.setAll(cloud.values(), at -> random.nextDouble() * deviations[at % deviations.length]);
        return cloud;
    }
}
