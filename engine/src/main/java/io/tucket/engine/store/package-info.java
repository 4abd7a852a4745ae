/** Internal. Where a network's state is kept, and the bytes of its entries. */
@NullMarked
package io.tucket.engine.store;

import org.jspecify.annotations.NullMarked;
