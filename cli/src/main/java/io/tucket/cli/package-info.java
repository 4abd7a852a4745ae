/** Internal. The commands of {@code tucket}. Their names and flags are public; these classes are not. */
@NullMarked
package io.tucket.cli;

import org.jspecify.annotations.NullMarked;
