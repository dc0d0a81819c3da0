/** Built-in handles for the clients of other services: thin readers over one shared rule. */
@NullMarked
package dev.handled.handles.upstream;

import org.jspecify.annotations.NullMarked;
