package io.tucket.core.internal.stitch;

/**
 * The decomposition of a concatenation, in stored order, to be multiplied by two to the power {@code exponent}.
 *
 * @param factors per mode, row-major, or empty for the identity
 */
public record Stitched(int[] shape, float[] core, float[][] factors, int exponent) {}
