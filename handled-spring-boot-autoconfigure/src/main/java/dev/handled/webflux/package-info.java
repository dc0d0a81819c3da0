/**
 * The WebFlux adapter: catches exceptions and returned {@code Err} values, resolves their outcome and writes the error
 * response.
 */
@NullMarked
package dev.handled.webflux;

import org.jspecify.annotations.NullMarked;
