/** Internal. Unpacks zip archives and NumPy's .npz. */
@NullMarked
package io.tucket.converters.archive;

import org.jspecify.annotations.NullMarked;
