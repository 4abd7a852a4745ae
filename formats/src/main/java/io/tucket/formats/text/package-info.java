/** Internal. Numbers, times and column names as people spell them. */
@NullMarked
package io.tucket.formats.text;

import org.jspecify.annotations.NullMarked;
