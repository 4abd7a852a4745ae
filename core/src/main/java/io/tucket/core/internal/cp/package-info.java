/**
 * CP decomposition of a Tucker core. {@code CpSearch} runs several {@code CpAls} fits from different starts and keeps
 * the best. All of it works in double precision on rank-sized arrays, so every back end gives the same result for one
 * core.
 */
@NullMarked
package io.tucket.core.internal.cp;

import org.jspecify.annotations.NullMarked;
