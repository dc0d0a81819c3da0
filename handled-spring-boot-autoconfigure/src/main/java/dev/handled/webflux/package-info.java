/** The adapter for Spring WebFlux: catch, ask, write. */
@NullMarked
package dev.handled.webflux;

import org.jspecify.annotations.NullMarked;
