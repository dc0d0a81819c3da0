/** Decides what a returned {@code Err} does to a transaction. It has no public types. */
@NullMarked
package dev.handled.transaction;

import org.jspecify.annotations.NullMarked;
