/** Internal. Finds input files and opens them, whatever their compression and encoding. */
@NullMarked
package io.tucket.formats.input;

import org.jspecify.annotations.NullMarked;
