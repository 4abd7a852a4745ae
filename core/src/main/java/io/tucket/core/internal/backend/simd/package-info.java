/** Internal. All Vector API code. Only loaded by name, since the JVM may lack the module. */
@NullMarked
package io.tucket.core.internal.backend.simd;

import org.jspecify.annotations.NullMarked;
