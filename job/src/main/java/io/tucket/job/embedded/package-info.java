/** Internal. The same job on a Flink inside this process, fed and heard by method calls. */
@NullMarked
package io.tucket.job.embedded;

import org.jspecify.annotations.NullMarked;
