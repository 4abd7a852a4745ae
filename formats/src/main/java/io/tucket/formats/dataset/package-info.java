/** Internal. The one reader: from any input files to definitions and records in time order. */
@NullMarked
package io.tucket.formats.dataset;

import org.jspecify.annotations.NullMarked;
