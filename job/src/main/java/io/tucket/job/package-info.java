/** The Flink job. {@link io.tucket.job.TucketJob} and the options' keys are public; the other classes are internal. */
@NullMarked
package io.tucket.job;

import org.jspecify.annotations.NullMarked;
