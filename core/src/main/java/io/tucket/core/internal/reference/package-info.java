/** Internal. The yardstick that answers are measured against. */
@NullMarked
package io.tucket.core.internal.reference;

import org.jspecify.annotations.NullMarked;
