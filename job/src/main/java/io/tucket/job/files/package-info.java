/** Internal. Watched folders as sources, and folders as sinks, all in JSON Lines. */
@NullMarked
package io.tucket.job.files;

import org.jspecify.annotations.NullMarked;
