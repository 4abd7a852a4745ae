package io.tucket.core.internal.cluster;

import io.tucket.core.internal.linalg.SmallMatrix;
import java.util.Arrays;

/** Points in clusters. None is empty, and they are numbered from 0 in the order of their first points. */
public final class Partition {
    private final SmallMatrix points;
    private final int[] clusters;
    private final int[] sizes;
    private final SmallMatrix centres;

    /** Points with the same label share a cluster. No label is negative. */
    Partition(SmallMatrix points, int[] labels) {
        this.points = points;
        clusters = new int[labels.length];
        int[] numbers = new int[Arrays.stream(labels).max().orElse(0) + 1];
        Arrays.fill(numbers, -1);
        int count = 0;
        for (int i = 0; i < labels.length; i++) {
            if (numbers[labels[i]] < 0) {
                numbers[labels[i]] = count++;
            }
            clusters[i] = numbers[labels[i]];
        }
        int width = points.columns();
        sizes = new int[count];
        centres = SmallMatrix.zeros(count, width);
        for (int i = 0; i < clusters.length; i++) {
            sizes[clusters[i]]++;
            for (int j = 0; j < width; j++) {
                centres.values()[clusters[i] * width + j] += points.get(i, j);
            }
        }
        Arrays.setAll(centres.values(), at -> centres.values()[at] / sizes[at / width]);
    }

    static Partition whole(SmallMatrix points) {
        return new Partition(points, new int[points.rows()]);
    }

    public int count() {
        return sizes.length;
    }

    /** Each point's cluster. This is the partition's own array. */
    public int[] clusters() {
        return clusters;
    }

    int size(int cluster) {
        return sizes[cluster];
    }

    /** Puts each of these points in the cluster with the nearest centre. */
    Partition extendedTo(SmallMatrix others) {
        int[] labels = new int[others.rows()];
        for (int i = 0; i < labels.length; i++) {
            double least = Double.POSITIVE_INFINITY;
            for (int cluster = 0; cluster < count(); cluster++) {
                double squared = Points.squaredDistance(others, i, centres, cluster);
                if (squared < least) {
                    least = squared;
                    labels[i] = cluster;
                }
            }
        }
        return new Partition(others, labels);
    }

    /** The result of at most so many k-means iterations from here. */
    Partition refined(int iterations) {
        Partition current = this;
        for (int i = 0; i < iterations; i++) {
            Partition next = current.extendedTo(points);
            if (next.count() < current.count() || Arrays.equals(next.clusters, current.clusters)) {
                break;
            }
            current = next;
        }
        return current;
    }

    /**
     * Each point's silhouette {@code (b - a) / max(a, b)}. Here a is its root mean square distance to the other points
     * of its cluster, and b is that to the points of the nearest other cluster. Squares need no pairs of points:
     *
     * <pre>{@code
     * Σ_y |x - y|² = n |x - c|² + Σ_y |y - c|²      for a cluster of n points y with the centre c
     * }</pre>
     *
     * <p>It is 0 where a or b does not exist: for a point that is alone, and if there is only one cluster.
     */
    public double[] silhouettes() {
        double[] silhouettes = new double[clusters.length];
        if (count() < 2) {
            return silhouettes;
        }
        double[] variances = new double[count()];
        for (int i = 0; i < clusters.length; i++) {
            variances[clusters[i]] += Points.squaredDistance(points, i, centres, clusters[i]) / sizes[clusters[i]];
        }
        for (int i = 0; i < clusters.length; i++) {
            int own = clusters[i];
            if (sizes[own] == 1) {
                continue;
            }
            double inside = 0;
            double outside = Double.POSITIVE_INFINITY;
            for (int cluster = 0; cluster < count(); cluster++) {
                double meanSquare = Points.squaredDistance(points, i, centres, cluster) + variances[cluster];
                if (cluster == own) {
                    inside = meanSquare * sizes[own] / (sizes[own] - 1);
                } else if (meanSquare < outside) {
                    outside = meanSquare;
                }
            }
            double a = Math.sqrt(inside);
            double b = Math.sqrt(outside);
            silhouettes[i] = a == b ? 0 : (b - a) / Math.max(a, b);
        }
        return silhouettes;
    }
}
