/** Orders, from their placing to their shipping. */
@NullMarked
package dev.handled.sample.orders;

import org.jspecify.annotations.NullMarked;
