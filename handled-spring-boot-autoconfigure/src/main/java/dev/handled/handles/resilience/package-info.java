/** Built-in handles for limits that the application sets itself. */
@NullMarked
package dev.handled.handles.resilience;

import org.jspecify.annotations.NullMarked;
