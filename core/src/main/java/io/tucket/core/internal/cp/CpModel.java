package io.tucket.core.internal.cp;

/**
 * A sum of outer products, {@code Σ_c weights[c] vectors[0][c] ∘ vectors[1][c] ∘ ...}.
 *
 * @param vectors by mode and then by component, each of length 1
 * @param missed the energy of the core minus this sum, as a share of the core's energy
 */
public record CpModel(double[] weights, double[][][] vectors, double missed) {}
