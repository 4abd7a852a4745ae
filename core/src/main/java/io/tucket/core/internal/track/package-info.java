/**
 * Internal. The tracker, which learns what each cell should read from the slices so far. It fills missing cells with
 * that expectation, and raises alerts where a reading departs from it.
 */
@NullMarked
package io.tucket.core.internal.track;

import org.jspecify.annotations.NullMarked;
