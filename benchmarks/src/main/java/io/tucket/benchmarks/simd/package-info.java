/** The one benchmark that needs the Vector API. */
@NullMarked
package io.tucket.benchmarks.simd;

import org.jspecify.annotations.NullMarked;
