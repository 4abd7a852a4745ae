/** Internal. Reads a Parquet file page by page, and writes its rows as text. */
@NullMarked
package io.tucket.converters.parquet;

import org.jspecify.annotations.NullMarked;
