package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.protocol.CellScalings;

/** Which scaling to compute from the data. */
public enum ScalingRule {
    NONE,
    /** Each feature's mean and deviation. */
    STANDARD,
    /** Each cell's mean and deviation. */
    CELL;

    /** The rule that gives a scaling of the kind that this definition has. */
    public static ScalingRule of(Definition definition) {
        return definition.getScaling() == null ? NONE : CellScalings.areIn(definition) ? CELL : STANDARD;
    }
}
