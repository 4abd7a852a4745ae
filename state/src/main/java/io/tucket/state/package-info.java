/** Internal. Tucket's names and serializers in Flink's managed state, and the engine's store on top of it. */
@NullMarked
package io.tucket.state;

import org.jspecify.annotations.NullMarked;
