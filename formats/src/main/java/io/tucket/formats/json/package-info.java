/** Internal. The plain JSON form of every record, which follows its Avro schema. */
@NullMarked
package io.tucket.formats.json;

import org.jspecify.annotations.NullMarked;
