/** Reads exceptions safely: their causes, stack frames and types. */
@NullMarked
package dev.handled.internal.exception;

import org.jspecify.annotations.NullMarked;
