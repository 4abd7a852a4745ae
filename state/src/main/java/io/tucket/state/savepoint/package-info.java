/** Internal. Checks, reads and writes savepoints with the State Processor API, with no job running. */
@NullMarked
package io.tucket.state.savepoint;

import org.jspecify.annotations.NullMarked;
