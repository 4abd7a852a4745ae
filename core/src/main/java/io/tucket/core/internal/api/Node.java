package io.tucket.core.internal.api;

/**
 * Slices as they are stored: a core and factors, times two to the power {@code exponent}. A slice that is kept whole is
 * a node without factors. A node's arrays must not be changed.
 *
 * @param shape the shape of the core in stored order, which has time first and the lead mode last
 * @param energies each slice's sum of squares, before any compression
 * @param factors one row-major matrix per mode, or empty for the identity
 * @param rowShares each row's share of the slices' energy, for one mode after another in the network's order. A query
 *     of some rows needs them to state its error. A slice that is kept whole has none, and nor has a node of format 1
 */
public record Node(int[] shape, int exponent, double[] energies, float[] core, float[][] factors, float[] rowShares) {
    /** The size of its numbers. */
    public long bytes() {
        long floats = (long) core.length + rowShares.length;
        for (float[] factor : factors) {
            floats += factor.length;
        }
        return floats * Float.BYTES + (long) energies.length * Double.BYTES;
    }

    /** The sum of squares of its slices {@code [from, to)}. */
    public double energy(int from, int to) {
        double energy = 0;
        for (int i = from; i < to; i++) {
            energy += energies[i];
        }
        return energy;
    }
}
