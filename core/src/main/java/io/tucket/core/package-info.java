/** The library: {@link io.tucket.core.TuckerTree} takes slices and gives the {@link io.tucket.core.Tucker} decomposition of any range. Packages named {@code internal} may change in any release. */
@NullMarked
package io.tucket.core;

import org.jspecify.annotations.NullMarked;
