/** Internal. Tables in CSV, TSV and JSON Lines: their rows, and what their columns mean. */
@NullMarked
package io.tucket.formats.table;

import org.jspecify.annotations.NullMarked;
