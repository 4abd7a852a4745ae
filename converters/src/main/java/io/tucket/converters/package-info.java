/** Internal. Turns the formats that need libraries into plain files. The command loads it on first use, and the job never does. */
@NullMarked
package io.tucket.converters;

import org.jspecify.annotations.NullMarked;
