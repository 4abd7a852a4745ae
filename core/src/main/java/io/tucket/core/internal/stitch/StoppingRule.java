package io.tucket.core.internal.stitch;

/**
 * Decides when to stop sweeping. Within a least and a most number of sweeps, a fit stops once a sweep gains little
 * compared with the energy that is still missed:
 *
 * <pre>{@code
 * kept - before <= threshold (energy - kept)
 * }</pre>
 *
 * <p>Here {@code before} and {@code kept} are the energy that the fit keeps before and after the sweep.
 */
enum StoppingRule {
    /** A wide slice gets one sweep, because every stitch above it refines the bases again. */
    SLICE(1, 1, 0),
    /** A block starts from a sketch, whose first sweep always gains much. So its threshold is above a parent's. */
    BLOCK(1, 4, 0.2),
    /** A parent has a low threshold, because what a node misses is lost to every later query. */
    PARENT(1, 4, 0.02),
    /** An answer needs more than one sweep only after a bad start, because its last step corrects the lead factor. */
    ANSWER(1, 4, 0.75),
    /** An answer near the stored ranks needs better bases, because it has few spare columns to choose from. */
    ANSWER_NEAR_STORED_RANKS(2, 5, 0.05),
    /** The same if every step is exact. Then a small gain shows already in the first sweep that the bases are good. */
    ANSWER_BY_EXACT_STEPS(1, 5, 0.05),
    /** The sweeps of {@link RankFit} are cheap, so they go on until the error barely moves. */
    RANK_FIT(1, 8, 0.007),
    /** A sweep of a {@link SliceFit} reads every slice twice, so it stops once the error moves by less than 0.5%. */
    CHOSEN_SLICES(2, 5, 0.01),
    /** An exact fit sweeps until the error moves by less than 0.05%. */
    EXACT(2, 12, 0.001),
    /** A {@link ModeFit} to a sketch, which only has to be roughly right. */
    WIDE_MODES(1, 1, 0),
    /** A {@link ModeFit} between two sweeps over the slices. The next one goes on from it. */
    MODES(2, 4, 0.002),
    /** A {@link ModeFit} that holds all of the slices, and so is the whole of an exact fit. */
    EXACT_MODES(3, 40, 0.0001);

    /** Float sums cannot measure a smaller share of the energy. */
    private static final double MEASURABLE = 1e-5;
    /** The first sweep after a sketch always gains much, and the second about a tenth of that. */
    private static final double SKETCH_THRESHOLD = 2;

    private final int leastSweeps;
    private final int mostSweeps;
    private final double threshold;

    StoppingRule(int leastSweeps, int mostSweeps, double threshold) {
        this.leastSweeps = leastSweeps;
        this.mostSweeps = mostSweeps;
        this.threshold = threshold;
    }

    /**
     * The same as {@link #isDone} after a start from a sketch, which is rougher than a node's factors. It needs two
     * sweeps, except that an answer's last step can stand in for the second if only the lead mode is reduced.
     */
    boolean isDoneAfterSketch(int sweeps, double before, double kept, double energy, boolean onlyLead) {
        double missed = energy - kept;
        if (sweeps == 1 && mostSweeps > 1) {
            return this == ANSWER
                    && onlyLead
                    && missed > MEASURABLE * energy
                    && kept - before <= SKETCH_THRESHOLD * missed;
        }
        return isDone(sweeps, before, kept, energy);
    }

    /** The rule to use if no step is a power step. */
    StoppingRule withExactSteps() {
        return this == ANSWER_NEAR_STORED_RANKS ? ANSWER_BY_EXACT_STEPS : this;
    }

    /** Whether a sweep gained more than is still missed, which shows that it began from poor bases. */
    static boolean gainedMoreThanIsMissed(double before, double kept, double energy) {
        return kept - before > Math.max(energy - kept, MEASURABLE * energy);
    }

    /** Whether to stop after these sweeps, the last of which took the kept energy from {@code before} to {@code kept}. */
    boolean isDone(int sweeps, double before, double kept, double energy) {
        double missed = energy - kept;
        boolean settled = missed > MEASURABLE * energy ? kept - before <= threshold * missed : sweeps > 1;
        return sweeps >= mostSweeps || (settled && sweeps >= leastSweeps);
    }
}
