/** Internal. What it takes to run Flink inside this process. */
@NullMarked
package io.tucket.state.local;

import org.jspecify.annotations.NullMarked;
