/** Checks at start-up that the starter can do its work. */
@NullMarked
package dev.handled.internal.checks;

import org.jspecify.annotations.NullMarked;
