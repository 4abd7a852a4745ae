/** Internal. Writes the sheets of an Excel workbook as CSV. */
@NullMarked
package io.tucket.converters.workbook;

import org.jspecify.annotations.NullMarked;
