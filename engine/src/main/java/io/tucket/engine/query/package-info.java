/** Internal. From a query to its answer. */
@NullMarked
package io.tucket.engine.query;

import org.jspecify.annotations.NullMarked;
