package io.tucket.core.internal.cp;

/**
 * One CP-ALS fit of a core G of energy 1. With R components, unit vectors and weights w, it lowers
 *
 * <pre>{@code
 * loss = log(e) + RIDGE Σ w²      where e = outside + |G - Σ_c w_c a_0[c] ∘ a_1[c] ∘ ...|²
 * }</pre>
 *
 * <p>The second term keeps components from growing without bound while they cancel each other. A sweep solves for each
 * mode n in turn, with {@code *} as the elementwise product:
 *
 * <pre>{@code
 * V = the * of A_m A_m' over all modes m but n      R x R, where the rows of A_m are the vectors a_m[c]
 * B = (V + RIDGE e I)^-1 M_n                        R x r_n, with M_n from CoreProducts
 * w = the lengths of the rows of B, and A_n = those rows at length 1
 * }</pre>
 *
 * <p>Plain ALS crawls where components are alike. So each sweep starts beyond the last result, along the last step, and
 * is dropped if the loss then rises.
 */
final class CpAls {
    private static final double RIDGE = 1e-3;
    /** The core came from floats, so a smaller error is only rounding. This also keeps V + RIDGE e I definite. */
    private static final double SMALLEST_ERROR = 1e-10;
    /** A fit has settled once two sweeps in a row each lower the loss by less than this. */
    private static final double SETTLED = 2e-6;

    private final CoreProducts core;
    private final double outside;
    private final int components;
    private final double[][][] grams;
    private final double[][][] products;
    private final double[][] system;
    private final double[][] lower;
    private double[][][] best;
    private double[][][] previous;
    private double[][][] trial;
    private double[] weights;
    private double[] trialWeights;
    private double missed = 1;
    private double loss = Double.POSITIVE_INFINITY;
    private int streak;
    private int smallGains;

    /**
     * @param outside the energy that the core does not hold, over the core's
     * @param start unit vectors, by mode and then by component
     */
    CpAls(CoreProducts core, double outside, double[][][] start) {
        this.core = core;
        this.outside = outside + SMALLEST_ERROR;
        components = start[0].length;
        best = start;
        previous = copy(start);
        trial = copy(start);
        products = copy(start);
        grams = new double[start.length][components][components];
        system = new double[components][components];
        lower = new double[components][components];
        weights = new double[components];
        trialWeights = new double[components];
    }

    double loss() {
        return loss;
    }

    /** Whether the core is fitted to within rounding, so that no other start can do better. */
    boolean isExact() {
        return missed < SMALLEST_ERROR;
    }

    CpModel model() {
        return new CpModel(weights, best, missed);
    }

    /** Runs this many sweeps, or fewer if the fit settles. */
    void run(int sweeps) {
        for (int sweep = 0; sweep < sweeps && smallGains < 2; sweep++) {
            extrapolate(streak < 2 ? 0 : (streak - 1.0) / (streak + 1));
            double trialMissed = sweep();
            double trialLoss = StrictMath.log(outside + trialMissed) + RIDGE * dot(trialWeights, trialWeights);
            if (trialLoss < loss) {
                smallGains = loss - trialLoss < SETTLED ? smallGains + 1 : 0;
                accept(trialMissed, trialLoss);
            } else {
                smallGains += streak < 2 ? 1 : 0;
                streak = 1;
            }
        }
    }

    private void accept(double newMissed, double newLoss) {
        double[][][] spare = previous;
        previous = best;
        best = trial;
        trial = spare;
        double[] spareWeights = weights;
        weights = trialWeights;
        trialWeights = spareWeights;
        missed = newMissed;
        loss = newLoss;
        streak++;
    }

    /** The mode that a sweep solves for first needs no start. */
    private void extrapolate(double step) {
        for (int later = 1; later < best.length; later++) {
            int mode = core.modeAt(later);
            for (int c = 0; c < components; c++) {
                double[] vector = trial[mode][c];
                for (int i = 0; i < vector.length; i++) {
                    vector[i] = best[mode][c][i] + step * (best[mode][c][i] - previous[mode][c][i]);
                }
                normalise(vector);
            }
            updateGram(mode);
        }
    }

    /** Returns {@code |G - model|² = 1 - 2 Σ_c w_c a_n[c]·M_n[c] + w'(V * A_n A_n')w}, from the last mode n. */
    private double sweep() {
        int mode = 0;
        for (int step = 0; step < trial.length; step++) {
            mode = core.modeAt(step);
            core.multiply(step, trial, products[mode]);
            factorSystem(mode);
            solve(products[mode], trial[mode]);
            for (int c = 0; c < components; c++) {
                trialWeights[c] = normalise(trial[mode][c]);
            }
            updateGram(mode);
        }
        double error = 1;
        for (int c = 0; c < components; c++) {
            double weight = trialWeights[c];
            error += weight * (weight - 2 * dot(trial[mode][c], products[mode][c]));
            for (int d = 0; d < c; d++) {
                error += 2 * weight * trialWeights[d] * system[c][d] * grams[mode][c][d];
            }
        }
        return Math.max(0, error);
    }

    /** Finds V below its diagonal, and the Cholesky factor of V + ridge I with its diagonal inverted. */
    private void factorSystem(int solved) {
        double ridge = RIDGE * (outside + missed);
        for (int c = 0; c < components; c++) {
            double pivot = 1 + ridge;
            for (int d = 0; d < c; d++) {
                double entry = 1;
                for (int mode = 0; mode < grams.length; mode++) {
                    entry *= mode == solved ? 1 : grams[mode][c][d];
                }
                system[c][d] = entry;
                for (int k = 0; k < d; k++) {
                    entry -= lower[c][k] * lower[d][k];
                }
                lower[c][d] = entry * lower[d][d];
                pivot -= lower[c][d] * lower[c][d];
            }
            lower[c][c] = 1 / Math.sqrt(Math.max(pivot, ridge));
        }
    }

    private void solve(double[][] right, double[][] solution) {
        int size = right[0].length;
        for (int c = 0; c < components; c++) {
            for (int i = 0; i < size; i++) {
                double sum = right[c][i];
                for (int d = 0; d < c; d++) {
                    sum -= lower[c][d] * solution[d][i];
                }
                solution[c][i] = sum * lower[c][c];
            }
        }
        for (int c = components - 1; c >= 0; c--) {
            for (int i = 0; i < size; i++) {
                double sum = solution[c][i];
                for (int d = c + 1; d < components; d++) {
                    sum -= lower[d][c] * solution[d][i];
                }
                solution[c][i] = sum * lower[c][c];
            }
        }
    }

    private void updateGram(int mode) {
        for (int c = 0; c < components; c++) {
            for (int d = 0; d < c; d++) {
                grams[mode][c][d] = dot(trial[mode][c], trial[mode][d]);
            }
        }
    }

    /** Scales a vector to length 1 and returns the length it had. A zero vector becomes the last unit vector. */
    static double normalise(double[] vector) {
        double squared = dot(vector, vector);
        if (squared < Double.MIN_NORMAL) {
            vector[vector.length - 1] = 1;
            return 0;
        }
        double length = Math.sqrt(squared);
        double shrink = 1 / length;
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= shrink;
        }
        return length;
    }

    private static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    private static double[][][] copy(double[][][] vectors) {
        double[][][] copy = new double[vectors.length][vectors[0].length][];
        for (int mode = 0; mode < copy.length; mode++) {
            for (int c = 0; c < copy[mode].length; c++) {
                copy[mode][c] = vectors[mode][c].clone();
            }
        }
        return copy;
    }
}
