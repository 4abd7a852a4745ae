/** Findings from a decomposition: clusters, residuals and comparisons. */
@NullMarked
package io.tucket.core.analysis;

import org.jspecify.annotations.NullMarked;
