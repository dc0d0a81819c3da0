/** Turns {@code handled.mappings} into handles. */
@NullMarked
package dev.handled.internal.mappings;

import org.jspecify.annotations.NullMarked;
