/** Internal. The stitch: Tucker-ALS on a concatenation of pieces that is never expanded. Modes are in stored order, which is time first and the lead mode last. */
@NullMarked
package io.tucket.core.internal.stitch;

import org.jspecify.annotations.NullMarked;
