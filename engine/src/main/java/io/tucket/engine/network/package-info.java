/** Internal. One defined network: its definition, open steps, fill, slice log and tree. */
@NullMarked
package io.tucket.engine.network;

import org.jspecify.annotations.NullMarked;
