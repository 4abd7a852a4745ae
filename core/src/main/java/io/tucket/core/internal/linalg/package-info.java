/** Internal. Factorisations: rank-sized ones on the host in double precision, tall ones through a workspace. */
@NullMarked
package io.tucket.core.internal.linalg;

import org.jspecify.annotations.NullMarked;
