/** The built-in vocabulary of properties, as immutable values. */
@NullMarked
package dev.handled.property;

import org.jspecify.annotations.NullMarked;
