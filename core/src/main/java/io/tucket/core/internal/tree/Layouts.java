package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.linalg.Shapes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Chooses a tree's ranks and layout from its shape. */
public final class Layouts {
    public static final double THETA = 0.7;

    private static final int HEADROOM = 6;
    private static final int LEAST_STORED_RANK = 16;
    /** Headroom shrinks until a core has at most this many cells. */
    private static final int CORE_BUDGET = 300_000;

    private static final int LARGEST_BLOCK_LEVEL = 8;
    private static final int COMPRESSED_BLOCK_LEVEL = 2;
    private static final int TOP_LEVEL = 13;
    /** A slice is replaced by its decomposition when that is this many times smaller. */
    private static final int WORTH_COMPRESSING = 4;
    /** A block covers about this many times the size of its node. */
    private static final int BLOCK_TO_NODE = 8;

    private Layouts() {}

    /**
     * The default rank is 10, or 5 for a mode with fewer than 10 indices. It is capped by the mode's size, by the
     * core's budget and by any stored ranks.
     */
    public static int[] defaultRanks(int[] shape, int @Nullable [] storedRanks) {
        int[] ranks = Shapes.prepend(
                10,
                Arrays.stream(shape)
                        .map(size -> Math.min(size, size < 10 ? 5 : 10))
                        .toArray());
        for (int most = 9; Shapes.volume(ranks) > CORE_BUDGET; most--) {
            int limit = most;
            ranks = Arrays.stream(ranks).map(rank -> Math.min(rank, limit)).toArray();
        }
        if (storedRanks != null) {
            TreeLayout.checkRanks("stored ranks", storedRanks, shape);
            for (int mode = 0; mode < ranks.length; mode++) {
                ranks[mode] = Math.min(ranks[mode], storedRanks[mode]);
            }
        }
        return ranks;
    }

    /** Adds headroom to the ranks and rounds them up to a multiple of 8, as far as the core's budget allows. */
    public static int[] defaultStoredRanks(int[] shape, int[] ranks) {
        TreeLayout.checkRanks("ranks", ranks, shape);
        int[] asked = capped(shape, ranks);
        int[] wanted =
                capped(shape, Arrays.stream(asked).map(Layouts::withHeadroom).toArray());
        if (isSmall(shape, wanted)) {
            wanted[0] = withHeadroom(wanted[0]);
        }
        for (int headroom = 2 * LEAST_STORED_RANK; headroom >= 0 && Shapes.volume(wanted) > CORE_BUDGET; headroom--) {
            for (int mode = 0; mode < wanted.length; mode++) {
                wanted[mode] = Math.min(wanted[mode], asked[mode] + headroom);
            }
        }
        return wanted;
    }

    /** A rank that is its mode's size grows with the mode, up to the least stored rank that a large mode gets. */
    public static int[] grownStoredRanks(int[] ranks, int[] shape, int[] larger) {
        int[] grown = ranks.clone();
        for (int mode = 1; mode < ranks.length; mode++) {
            if (ranks[mode] == shape[mode - 1]) {
                grown[mode] = Math.min(larger[mode - 1], Math.max(ranks[mode], LEAST_STORED_RANK));
            }
        }
        return grown;
    }

    public static TreeLayout of(int[] shape, int[] storedRanks, boolean mayCompress) {
        TreeLayout.checkShape(shape);
        TreeLayout.checkRanks("stored ranks", storedRanks, shape);
        int[] stored = capped(shape, storedRanks);
        double cells = Shapes.volume(shape);
        double factors = 0;
        for (int mode = 1; mode < stored.length; mode++) {
            factors += stored[mode] < shape[mode - 1] ? (double) stored[mode] * shape[mode - 1] : 0;
        }
        double core = Shapes.volume(stored);
        boolean compressed = mayCompress && WORTH_COMPRESSING * (factors + core / stored[0]) <= cells;
        int level = compressed ? COMPRESSED_BLOCK_LEVEL : 1;
        while (!compressed
                && level < LARGEST_BLOCK_LEVEL
                && (cells - BLOCK_TO_NODE * stored[0]) * (1 << level) < BLOCK_TO_NODE * (factors + core)
                && cells * (2 << level) <= TreeLayout.MAX_CELLS) {
            level++;
        }
        return new TreeLayout(shape.clone(), stored, level, TOP_LEVEL, THETA, compressed, true);
    }

    /** The paper's tree: every slice decomposed, no headroom, plain theta, and no practical cap on a node's span. */
    public static TreeLayout published(int[] shape, int[] ranks) {
        TreeLayout.checkShape(shape);
        TreeLayout.checkRanks("ranks", ranks, shape);
        return new TreeLayout(shape.clone(), capped(shape, ranks), 1, 24, THETA, true, false);
    }

    /**
     * Whether the stored ranks keep at least half of a slice's cells. Then time is almost all that a node reduces, so
     * it needs extra headroom to serve whichever directions a query picks.
     */
    private static boolean isSmall(int[] shape, int[] stored) {
        return Shapes.volume(shape) <= 2 * Shapes.volume(stored) / stored[0];
    }

    private static int withHeadroom(int rank) {
        long wanted = Math.max(LEAST_STORED_RANK, (rank + HEADROOM + 7L) & -8);
        return (int) Math.max(rank, Math.min(wanted, TreeLayout.MAX_RANK));
    }

    /** The ranks with none above its mode's size. */
    public static int[] capped(int[] shape, int[] ranks) {
        int[] capped = ranks.clone();
        for (int mode = 1; mode < ranks.length; mode++) {
            capped[mode] = Math.min(ranks[mode], shape[mode - 1]);
        }
        return capped;
    }
}
