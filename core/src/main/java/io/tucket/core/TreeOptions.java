package io.tucket.core;

import io.tucket.core.internal.api.TreeLayout;
import io.tucket.core.internal.tree.Layouts;
import org.jspecify.annotations.Nullable;

/** Settings of a {@link TuckerTree}. Each {@code with} method returns a changed copy. */
public final class TreeOptions {
    private final int @Nullable [] ranks;
    private final int @Nullable [] storedRanks;
    private final double theta;
    private final boolean published;
    private final String backend;
    private final boolean exactSlices;

    private TreeOptions(
            int @Nullable [] ranks,
            int @Nullable [] storedRanks,
            double theta,
            boolean published,
            String backend,
            boolean exactSlices) {
        this.ranks = ranks;
        this.storedRanks = storedRanks;
        this.theta = theta;
        this.published = published;
        this.backend = backend;
        this.exactSlices = exactSlices;
    }

    public static TreeOptions defaults() {
        return new TreeOptions(null, null, Layouts.THETA, false, "auto", false);
    }

    /**
     * The paper's settings, for comparison. Every slice is decomposed, nodes have no headroom, and a node is taken in
     * part whenever the range covers theta of its slices.
     */
    public static TreeOptions published() {
        return new TreeOptions(null, null, Layouts.THETA, true, "auto", false);
    }

    /** The default ranks of answers, time first. */
    public TreeOptions withRanks(int... newRanks) {
        return new TreeOptions(newRanks.clone(), storedRanks, theta, published, backend, exactSlices);
    }

    /** The ranks of the nodes, which only an exact answer can exceed. By default, the ranks plus headroom. */
    public TreeOptions withStoredRanks(int... newRanks) {
        return new TreeOptions(ranks, newRanks.clone(), theta, published, backend, exactSlices);
    }

    /** The share of a node that a range must cover to take it in part; 1 takes only whole nodes. */
    public TreeOptions withTheta(double newTheta) {
        return new TreeOptions(ranks, storedRanks, newTheta, published, backend, exactSlices);
    }

    /** Chooses the back end: {@code auto}, {@code simd}, {@code scalar} or {@code cuda}. */
    public TreeOptions withBackend(String name) {
        return new TreeOptions(ranks, storedRanks, theta, published, name, exactSlices);
    }

    /** Keeps wide slices as they came, and not as decompositions. That takes more memory, and makes exact fits possible. */
    public TreeOptions withExactSlices() {
        return new TreeOptions(ranks, storedRanks, theta, published, backend, true);
    }

    String backend() {
        return backend;
    }

    int[] ranks(int[] shape) {
        return ranks != null ? ranks : Layouts.defaultRanks(shape, storedRanks);
    }

    TreeLayout layout(int[] shape) {
        TreeLayout.checkShape(shape);
        int[] stored = storedRanks != null
                ? storedRanks
                : published ? ranks(shape) : Layouts.defaultStoredRanks(shape, ranks(shape));
        return (published ? Layouts.published(shape, stored) : Layouts.of(shape, stored, !exactSlices))
                .withTheta(theta);
    }
}
