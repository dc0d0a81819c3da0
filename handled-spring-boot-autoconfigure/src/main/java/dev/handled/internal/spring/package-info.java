/** Converts Spring's {@code ErrorResponse} and {@code ProblemDetail} to the starter's properties. */
@NullMarked
package dev.handled.internal.spring;

import org.jspecify.annotations.NullMarked;
