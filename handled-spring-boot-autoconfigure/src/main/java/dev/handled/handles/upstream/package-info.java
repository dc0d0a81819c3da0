/**
 * The built-in handles for failed calls to other services. Each reads one client's exceptions and passes the response
 * to {@code UpstreamRule}, which chooses the status.
 */
@NullMarked
package dev.handled.handles.upstream;

import org.jspecify.annotations.NullMarked;
