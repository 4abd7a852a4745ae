/** Internal. Spells typed values as the reader of tables expects them. */
@NullMarked
package io.tucket.converters.cells;

import org.jspecify.annotations.NullMarked;
