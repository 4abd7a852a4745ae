/** Measures Tucket and its peers, and writes the sections of docs/performance.md. */
@NullMarked
package io.tucket.benchmarks;

import org.jspecify.annotations.NullMarked;
