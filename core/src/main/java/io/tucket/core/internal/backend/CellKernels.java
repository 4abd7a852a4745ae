package io.tucket.core.internal.backend;

/**
 * The tracker's loops over all cells, in the order in which a slice passes them. No cell depends on another, and every
 * implementation gives the same bits. {@link ScalarCellKernels} states the equations.
 */
public interface CellKernels {
    /** The running means fade over about this many readings. */
    float MEMORY = 512;

    /** A reading counts as at most this many deviations from its cell's mean. */
    float READING_CLIP = 8;

    /** Residuals and the like count as at most this many of their own deviations. */
    float RESIDUAL_CLIP = 4;

    /** An input of the patterns' fit is at most this many units, since a cell's unit may be out of date. */
    float FIT_CLIP = 16;

    /** The fit leaves out this share of a cell's known bias. At 1, its errors would never be forgotten. */
    float BIAS_SHARE = 0.7f;

    /** A cell's record counts as at least this many readings when its reversion is tested. */
    float LEAST_RECORD = 32;

    /** The drift is a mean over about this many readings. */
    float DRIFT_MEMORY = 48;

    /** In a drift, the residual's variance counts as at least this share of the cell's own. */
    float DRIFT_FLOOR = 0.001f;

    /** Adding and subtracting this turns a number into 0 before it can become subnormal. */
    float FLUSH = 1e-22f;

    /**
     * Sets the persistence, the deviation and the input of the patterns' fit. After n readings, a reversion to
     * the expectation of under {@code byChance / n} a slice counts as none.
     */
    void prepareFit(CellArrays cells, float byChance);

    /** Turns the output of the fit into the expectation and the carried residual. {@code inFit} is 1 or 0. */
    void predict(CellArrays cells, float[] inFit);

    /** Updates all that lasts to the next slice, and sets the deviation for the patterns to learn from. */
    void learn(CellArrays cells);
}
