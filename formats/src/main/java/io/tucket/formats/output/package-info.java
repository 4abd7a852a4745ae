/** Internal. Writes answers as JSON Lines, a table, Avro, NumPy or CSV. */
@NullMarked
package io.tucket.formats.output;

import org.jspecify.annotations.NullMarked;
