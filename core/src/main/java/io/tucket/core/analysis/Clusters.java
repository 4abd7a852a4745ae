package io.tucket.core.analysis;

import static io.tucket.core.analysis.Clustering.NONE;

import io.tucket.core.Tucker;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Cluster numbers for the second factor's rows. {@link Clustering} serves any mode, and says how firm they are. */
public final class Clusters {
    private Clusters() {}

    /**
     * Seeded k-means on the second factor's rows, weighted by strength. Clusters are numbered from 0 in the order of
     * their first rows. There are fewer than {@code count} if fewer rows differ.
     */
    public static int[] of(Tucker tucker, int count) {
        return Clustering.of(tucker, 1, count).clusters();
    }

    /** The clusters of {@link Clustering#of(Tucker, int, int, BitSet, int[])} for the second factor. */
    public static int[] of(Tucker tucker, int count, BitSet leftOut, int[] ranks) {
        return Clustering.of(tucker, 1, count, leftOut, ranks).clusters();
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
}
