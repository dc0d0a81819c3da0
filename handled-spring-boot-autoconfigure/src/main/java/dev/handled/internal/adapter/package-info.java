/** What the Spring MVC and WebFlux adapters share on top of {@code dev.handled.http}. */
@NullMarked
package dev.handled.internal.adapter;

import org.jspecify.annotations.NullMarked;
