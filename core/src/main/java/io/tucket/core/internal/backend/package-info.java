/** Internal. Where matrix products run: the heap with SIMD or scalar kernels, or a device. */
@NullMarked
package io.tucket.core.internal.backend;

import org.jspecify.annotations.NullMarked;
