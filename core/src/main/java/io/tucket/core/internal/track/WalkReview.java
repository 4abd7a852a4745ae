package io.tucket.core.internal.track;

import io.tucket.core.internal.backend.CellArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Judges from a sample of the cells how far the network is made of random walks, such as prices. Patterns explain any
 * trend in hindsight, so one cell's own record cannot tell a walk from a sensor that follows the others.
 *
 * <p>The measure is a series' <em>reversion</em>, the share of its distance from its mean that it makes up in one step,
 * times the length of the record. For a walk it stays small however long the record is.
 */
final class WalkReview {
    /** A walk's residual seems to revert by up to about this much. */
    private static final float RESIDUAL_REVERSION = 20;
    /** Where few cells look like walks, one that does gets less benefit of the doubt. */
    private static final float LEAST_RESIDUAL_REVERSION = 4;
    /** The median walk seems to revert to its mean by less than this. */
    private static final float OWN_REVERSION = 12;
    /** It seems to revert by less than this to what other stations' walks make of it. */
    private static final float OUTAGE_REVERSION = 70;

    /** In a shorter record, any smooth series looks like a walk. */
    private static final int LEAST_RECORD = 384;

    private static final int FOLLOWED_SLICES = 2;
    private static final int MOST_CELLS = 4_096;
    private static final int CELLS_IN_OUTAGES = 15;

    private static final int BY_CHANCE = 0;
    private static final int WANDERS = 1;

    /** The findings, as an array so as to be stored like the tracker's other numbers. */
    final float[] findings = {RESIDUAL_REVERSION, 0};

    private final CellArrays cells;
    private final PatternFit fit;
    private final int size;
    private final int cellsPerStation;

    WalkReview(CellArrays cells, PatternFit fit, int size, int stations) {
        this.cells = cells;
        this.fit = fit;
        this.size = size;
        cellsPerStation = size / stations;
    }

    /** A residual that reverts by less than this is taken not to revert at all. */
    float byChance() {
        return findings[BY_CHANCE];
    }

    /** Where the stations go their own ways, nothing beats the last value in a long gap or for a silent station. */
    boolean keepsItsFill(int cell, BitSet missing) {
        if (findings[WANDERS] == 0) {
            return false;
        }
        int first = cell - cell % cellsPerStation;
        return cells.gap[cell] >= FOLLOWED_SLICES || missing.nextClearBit(first) >= first + cellsPerStation;
    }

    void renew() {
        int[] sample = varyingCells();
        int walks = 0;
        int ownWalks = 0;
        for (int cell : sample) {
            float reversion = 1 - cells.residualCovariance[cell] / cells.residualVariance[cell];
            walks += reversion * cells.count[cell] < RESIDUAL_REVERSION ? 1 : 0;
            ownWalks += cells.count[cell] >= LEAST_RECORD && ownReversion(cell) < OWN_REVERSION ? 1 : 0;
        }
        float share = sample.length == 0 ? 1 : (float) walks / sample.length;
        findings[BY_CHANCE] = LEAST_RESIDUAL_REVERSION + (RESIDUAL_REVERSION - LEAST_RESIDUAL_REVERSION) * share;
        findings[WANDERS] = 2 * ownWalks > sample.length && outageReversion(sample) < OUTAGE_REVERSION ? 1 : 0;
    }

    private int[] varyingCells() {
        int[] sample = new int[Math.min(size, MOST_CELLS)];
        int found = 0;
        for (int each = 0; each < sample.length; each++) {
            int cell = sample.length == size ? each : spread(each, size);
            if (cells.residualVariance[cell] > CellArrays.NO_VARIANCE) {
                sample[found++] = cell;
            }
        }
        return Arrays.copyOf(sample, found);
    }

    /** The stride is a prime, so the first few places are spread over all rows and features. */
    private static int spread(int place, int length) {
        return (int) (place * 2_147_483_647L % length);
    }

    /** A step is the innovation, and the part of the expectation's move that the cell follows. */
    private float ownReversion(int cell) {
        float followed = 1 - Math.min(Math.max(cells.moveCovariance[cell] / cells.moveVariance[cell], 0), 1);
        float step = cells.innovationVariance[cell] + followed * followed * cells.moveVariance[cell];
        return step / (2 * cells.variance[cell]) * cells.count[cell];
    }

    /** The median over a few cells, each with its station left out, since a station's features explain each other. */
    private double outageReversion(int[] sample) {
        double[] reversions = IntStream.range(0, Math.min(sample.length, CELLS_IN_OUTAGES))
                .map(each -> sample[spread(each, sample.length)])
                .mapToDouble(cell -> {
                    int first = cell - cell % cellsPerStation;
                    float unexplained = cells.residualVariance[cell] / cells.variance[cell];
                    return ownReversion(cell) / (unexplained + fit.doubtWithout(cell, first, first + cellsPerStation));
                })
                .sorted()
                .toArray();
        return reversions[reversions.length / 2];
    }
}
