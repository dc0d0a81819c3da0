/** Values that pass between packages and are not part of the public vocabulary. */
@NullMarked
package dev.handled.internal.model;

import org.jspecify.annotations.NullMarked;
