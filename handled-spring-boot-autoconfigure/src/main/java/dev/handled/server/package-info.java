/** Sends a problem for requests that an embedded server rejects before any filter sees them. It has no public types. */
@NullMarked
package dev.handled.server;

import org.jspecify.annotations.NullMarked;
