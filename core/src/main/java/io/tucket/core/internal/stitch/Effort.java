package io.tucket.core.internal.stitch;

import io.tucket.core.internal.linalg.Qr;

/**
 * How long a search for bases goes on.
 *
 * @param tolerance it stops when a sweep gains less than this share of the energy that is still missed
 * @param orthonormality a tolerance of {@link Qr}, for the bases that it finds
 */
record Effort(int leastSweeps, double tolerance, double orthonormality) {
    static final int MOST_SWEEPS = 5;

    /** A slice is large and its decomposition is refined by every stitch above it. */
    static final Effort SLICE = new Effort(1, Double.parseDouble(System.getProperty("ts", "1")), Qr.FINE);
    /** What a node misses is lost to every later query. */
    static final Effort NODE = new Effort(1, Double.parseDouble(System.getProperty("tn", "0.05")), Qr.FINE);
    /** An answer's own last step corrects what one sweep leaves; only a bad start needs more. */
    static final Effort ANSWER = new Effort(1, Double.parseDouble(System.getProperty("tq", "0.5")), Qr.FINE);
    /** Ranks close to the stored ones leave no spare columns to absorb a rough basis. */
    static final Effort TIGHT_ANSWER = new Effort(2, 0.05, Qr.FINE);
}
