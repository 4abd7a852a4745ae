/** Findings from a decomposition: clusters, residuals, comparisons and CP components. */
@NullMarked
package io.tucket.core.analysis;

import org.jspecify.annotations.NullMarked;
