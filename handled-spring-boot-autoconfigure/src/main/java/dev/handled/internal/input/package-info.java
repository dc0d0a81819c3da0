/** The built-in handles for invalid input, which say where in the request each fault is. */
@NullMarked
package dev.handled.internal.input;

import org.jspecify.annotations.NullMarked;
