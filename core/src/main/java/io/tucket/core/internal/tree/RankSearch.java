package io.tucket.core.internal.tree;

import io.tucket.core.Tucker;
import io.tucket.core.internal.api.RangeFit;
import io.tucket.core.internal.linalg.HostTensor;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Finds small ranks that reach an error. */
final class RankSearch {
    private RankSearch() {}

    /** Returns an answer within the tolerance, or the answer at the stored ranks if no smaller ranks reach it. */
    static Tucker within(RangeFit fit, int[] storedRanks, double tolerance) {
        if (!(tolerance > 0 && tolerance < 1)) {
            throw new IllegalArgumentException("tolerance must be between 0 and 1, not " + tolerance);
        }
        Tucker full = fit.at(storedRanks);
        // Truncation only predicts a fresh fit's error, so each candidate is checked, smallest first.
        for (int[] ranks : shrinkingPath(full, tolerance)) {
            Tucker smaller = fit.at(ranks);
            if (smaller.relativeError() <= tolerance) {
                return smaller;
            }
        }
        return full;
    }

    /**
     * Lists candidate ranks, smallest first. Each step drops the last component of the mode where that loses the least
     * energy, for as long as the error stays within the tolerance.
     */
    private static Deque<int[]> shrinkingPath(Tucker full, double tolerance) {
        Deque<int[]> path = new ArrayDeque<>();
        HostTensor core = new HostTensor(full.ranks(), full.core().values().clone());
        int[] ranks = full.ranks();
        double spare = core.energy() - full.energy() * (1 - tolerance * tolerance);
        while (true) {
            int weakest = -1;
            double loss = Double.POSITIVE_INFINITY;
            for (int mode = 0; mode < ranks.length; mode++) {
                double energy = core.energies(mode)[ranks[mode] - 1];
                if (ranks[mode] > 1 && energy < loss) {
                    weakest = mode;
                    loss = energy;
                }
            }
            if (loss > spare) {
                return path;
            }
            spare -= loss;
            double[] kept = new double[core.shape()[weakest]];
            Arrays.fill(kept, 0, --ranks[weakest], 1);
            core.weigh(weakest, kept);
            path.addFirst(ranks.clone());
        }
    }
}
