/**
 * Tucker decompositions of any time range of a growing tensor. Start at {@code TuckerTree}.
 *
 * <p>This package and {@code io.tucket.core.analysis} are the library's public API. Everything under {@code internal}
 * may change in any release.
 */
@NullMarked
package io.tucket.core;

import org.jspecify.annotations.NullMarked;
