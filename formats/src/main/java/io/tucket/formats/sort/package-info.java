/** Internal. Sorts rows by network and time, on disk, into an order that does not depend on the input's. */
@NullMarked
package io.tucket.formats.sort;

import org.jspecify.annotations.NullMarked;
