/** Internal. The life of networks, with no Flink: {@link io.tucket.engine.Engine} takes their records and queries. */
@NullMarked
package io.tucket.engine;

import org.jspecify.annotations.NullMarked;
