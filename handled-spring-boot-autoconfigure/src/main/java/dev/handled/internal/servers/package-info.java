/** Answers the requests that an embedded server refuses before any filter sees them. */
@NullMarked
package dev.handled.internal.servers;

import org.jspecify.annotations.NullMarked;
