/** Internal. Thin Flink operators that hand state, time and records to the engine. */
@NullMarked
package io.tucket.operators;

import org.jspecify.annotations.NullMarked;
