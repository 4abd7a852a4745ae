package io.tucket.core.internal.api;

import io.tucket.core.Tucker;

/** Decomposes one {@link Choice}, at as many ranks as are asked. What it has read serves all of them. */
public interface RangeFit {
    /**
     * What a decomposition was made from.
     *
     * @param hits how many pieces were stitched, or how many slices were read
     * @param approximateEnds whether part of a node stood in for slices that have aged out
     * @param rebuilt how many slices were needed, and had to be rebuilt from a decomposition
     * @param means each chosen cell's mean, in the slice's own order; empty unless the choice is centred
     * @param unfit whether the nodes were used although they hold too little of the chosen rows
     */
    record Source(int hits, boolean approximateEnds, long rebuilt, double[] means, boolean unfit) {}

    /**
     * The decomposition at these ranks. Each is capped at its mode's chosen size and at the product of the others.
     *
     * @throws IllegalArgumentException with the cause, if the tree cannot answer at them
     */
    Tucker at(int[] ranks);

    /** Decomposes at small ranks that reach this relative error. If none do, it uses the stored ranks. */
    Tucker within(double tolerance);

    Source source();
}
