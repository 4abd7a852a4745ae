/** Internal. Simulated data, for the demo, tests and benchmarks. */
@NullMarked
package io.tucket.core.internal.simulation;

import org.jspecify.annotations.NullMarked;
