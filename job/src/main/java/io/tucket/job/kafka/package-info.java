/** Internal. Kafka sources and sinks for the job, and the clients that talk to it. */
@NullMarked
package io.tucket.job.kafka;

import org.jspecify.annotations.NullMarked;
