/**
 * Internal. What every reader and writer of the wire records shares: numbers as bytes, times, steps and durations,
 * refusals and dead letters, patterns, and the parts of large slices and answers.
 */
@NullMarked
package io.tucket.wire;

import org.jspecify.annotations.NullMarked;
