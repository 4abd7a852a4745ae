package io.tucket.core.internal.backend;

import java.util.Arrays;
import java.util.List;

/**
 * The tracker's numbers, one of each kind for each cell. {@link ScalarCellKernels} gives the equations that tie them
 * together. The arrays are padded to whole vectors, and a cell in the padding never has a reading.
 */
public final class CellArrays {
    /** A variance never falls below this, which stands for none. Smaller floats would soon be slow subnormal ones. */
    public static final float NO_VARIANCE = 1e-30f;

    private static final int WIDEST_VECTOR = 64;
    private static final int STRETCH = 2_048;

    /** How many readings the running means below rest on, up to {@link CellKernels#MEMORY}. */
    public final float[] count;

    public final float[] mean;
    public final float[] variance;
    /** The cell's deviation as of the latest refresh of the patterns, which are in this unit; 0 if it had none. */
    public final float[] unit;
    /** The expectation in the previous slice. */
    public final float[] lastExpected;
    /** The reading minus the expectation in the previous slice. In a gap, it is the fill minus the expectation. */
    public final float[] residual;

    public final float[] residualVariance;
    /** The mean product of a residual and the next one. */
    public final float[] residualCovariance;
    /** The variance of the innovation, which is the reading minus the fill that it would have had. */
    public final float[] innovationVariance;
    /** The mean square of the expectation's move from one slice to the next. */
    public final float[] moveVariance;
    /** The mean product of that move and the part of it that the reading did not follow. */
    public final float[] moveCovariance;
    /** The share of the lag that applies. It is 1 after a reading, and fades in a gap. */
    public final float[] hold;
    /** The recent mean of the residual, in its own deviations. */
    public final float[] drift;

    /** The latest reading. */
    public final float[] last;
    /** How many readings in a row have equalled the one before. */
    public final float[] repeats;
    /** The length of the cell's longer runs of repeats, in the recent past. */
    public final float[] usualRepeats;
    /** In how many of the current repeats the expectation was far from the reading. */
    public final float[] surprises;
    /** For how many slices the cell has been missing. */
    public final float[] gap;
    /** The length of the cell's longer gaps, in the recent past. */
    public final float[] usualGap;

    /** The odds h / (1 - h) of the cell's leverage h in the fit of the patterns. */
    public final float[] leverageOdds;

    // The arrays below describe only the slice at hand.

    /** The reading; not finite if it is missing. Junk is hidden in that way until the fit is done. */
    public final float[] value;
    /** 1 if there is a reading that is not junk, else 0. */
    public final float[] usable;
    /** The share of its residual that the cell keeps from one slice to the next. */
    public final float[] persistence;
    /** The share of the expectation's move that the cell does not follow. */
    public final float[] lag;
    /** The reading minus the mean, clipped. Once the slice is learnt, a fill stands in for a missing reading. */
    public final float[] deviation;
    /** The input of the patterns' fit. */
    public final float[] input;
    /** First the output of the patterns' fit, and then the expectation. */
    public final float[] expected;
    /** The residual that the earlier readings predict. The fill is the expectation plus this. */
    public final float[] carried;

    // The arrays below hold one stretch, from their start.

    /** 1 for a cell that {@link CellKernels#screen} has flagged, else 0. */
    public final float[] flags;

    // The SIMD kernels pass values from one loop to the next in these.
    public final float[] sample;
    public final float[] newResidual;
    public final float[] innovation;
    public final float[] meanRate;
    public final float[] rate;

    public CellArrays(int cells) {
        int length = (cells + WIDEST_VECTOR - 1) & -WIDEST_VECTOR;
        count = new float[length];
        mean = new float[length];
        variance = noVariance(length);
        unit = new float[length];
        lastExpected = new float[length];
        residual = new float[length];
        residualVariance = noVariance(length);
        residualCovariance = new float[length];
        innovationVariance = noVariance(length);
        moveVariance = noVariance(length);
        moveCovariance = new float[length];
        hold = new float[length];
        drift = new float[length];
        last = new float[length];
        repeats = new float[length];
        usualRepeats = new float[length];
        surprises = new float[length];
        gap = new float[length];
        usualGap = new float[length];
        leverageOdds = new float[length];
        value = new float[length];
        Arrays.fill(value, Float.NaN);
        usable = new float[length];
        persistence = new float[length];
        lag = new float[length];
        input = new float[length];
        deviation = new float[length];
        expected = new float[length];
        carried = new float[length];
        int stretch = Math.min(length, STRETCH);
        flags = new float[stretch];
        sample = new float[stretch];
        newResidual = new float[stretch];
        innovation = new float[stretch];
        meanRate = new float[stretch];
        rate = new float[stretch];
    }

    /** The bytes of all arrays. */
    public static long bytes(int cells) {
        return Float.BYTES * (28L * cells + 6L * Math.min(cells, STRETCH));
    }

    /** The end of the stretch that starts at this cell. The last one includes the padding. */
    public int endOfStretch(int from) {
        return Math.min(from + STRETCH, count.length);
    }

    private static float[] noVariance(int length) {
        float[] variances = new float[length];
        Arrays.fill(variances, NO_VARIANCE);
        return variances;
    }

    /** The arrays besides the counts that last from one slice to the next. They are stored in this order. */
    public List<float[]> learnt() {
        return List.of(
                mean,
                variance,
                unit,
                lastExpected,
                residual,
                residualVariance,
                residualCovariance,
                innovationVariance,
                moveVariance,
                moveCovariance,
                hold,
                drift,
                last);
    }

    /** The arrays of whole numbers that last, in the order in which they are stored. */
    public List<float[]> counts() {
        return List.of(count, repeats, usualRepeats, surprises, gap, usualGap);
    }
}
