/** Internal. The CUDA back end, on the driver API and cuBLAS. It supplies memory and products; the stitch is core's. */
@NullMarked
package io.tucket.gpu;

import org.jspecify.annotations.NullMarked;
