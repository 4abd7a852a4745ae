/** Internal. The HTTP API, the explorer and reports. The routes are public, and openapi.json describes them. */
@NullMarked
package io.tucket.gateway;

import org.jspecify.annotations.NullMarked;
