package io.tucket.core.internal.cluster;

import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Ward's hierarchy, which always merges the two clusters that add least to the k-means objective. One run serves every
 * count, and unlike random starts it rarely misses one of many small groups. Time and memory are quadratic.
 *
 * <p>It follows a chain of nearest neighbours until two clusters are each other's nearest. With the sizes n, and with
 * costs d that start as squared distances, merging a and b gives
 *
 * <pre>{@code
 * d(a + b, c) = ((n_a + n_c) d(a, c) + (n_b + n_c) d(b, c) - n_c d(a, b)) / (n_a + n_b + n_c)
 * }</pre>
 */
final class Ward {
    private final SmallMatrix points;
    private final List<Merge> merges = new ArrayList<>();

    /** A cluster goes by the name of its first point, so {@code kept} is below {@code gone}. */
    private record Merge(int kept, int gone, double cost) {}

    Ward(SmallMatrix points) {
        this.points = points;
        double[][] costs = Points.squaredDistances(points);
        int[] sizes = new int[points.rows()];
        Arrays.fill(sizes, 1);
        int[] chain = new int[sizes.length];
        int last = 0;
        while (merges.size() < sizes.length - 1) {
            int before = last > 0 ? chain[last - 1] : -1;
            int next = nearest(costs[chain[last]], sizes, chain[last], before);
            if (next == before) {
                merge(costs, sizes, Math.min(next, chain[last]), Math.max(next, chain[last]));
                // The chain starts at the first point, whose cluster always keeps its name.
                last = Math.max(0, last - 2);
            } else {
                chain[++last] = next;
            }
        }
        merges.sort(Comparator.comparingDouble(Merge::cost));
    }

    /** The clusters that are left once all but {@code count} have been merged. */
    Partition cut(int count) {
        int[] labels = new int[points.rows()];
        Arrays.setAll(labels, i -> i);
        for (Merge merge : merges.subList(0, labels.length - count)) {
            labels[merge.gone()] = merge.kept();
        }
        Arrays.setAll(labels, i -> labels[labels[i]]);
        return new Partition(points, labels);
    }

    /** A tie goes to the cluster before this one in the chain, or else the chain could run in a circle. */
    private static int nearest(double[] costs, int[] sizes, int own, int before) {
        int nearest = before;
        for (int other = 0; other < sizes.length; other++) {
            if (other != own && sizes[other] > 0 && (nearest < 0 || costs[other] < costs[nearest])) {
                nearest = other;
            }
        }
        return nearest;
    }

    private void merge(double[][] costs, int[] sizes, int a, int b) {
        merges.add(new Merge(a, b, costs[a][b]));
        for (int c = 0; c < sizes.length; c++) {
            if (c != a && c != b && sizes[c] > 0) {
                double sum = (sizes[a] + sizes[c]) * costs[a][c]
                        + (sizes[b] + sizes[c]) * costs[b][c]
                        - sizes[c] * costs[a][b];
                // In exact arithmetic no cost falls below the lesser of its two parts, and the chain relies on that.
                costs[a][c] = Math.max(sum / (sizes[a] + sizes[b] + sizes[c]), Math.min(costs[a][c], costs[b][c]));
                costs[c][a] = costs[a][c];
            }
        }
        sizes[a] += sizes[b];
        sizes[b] = 0;
    }
}
