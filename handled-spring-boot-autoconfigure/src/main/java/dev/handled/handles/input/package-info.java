/** The built-in handles for invalid input, which locate each error in the request. */
@NullMarked
package dev.handled.handles.input;

import org.jspecify.annotations.NullMarked;
