/** The immutable properties that a handle returns to describe an error, such as its kind, code and retry delay. */
@NullMarked
package dev.handled.property;

import org.jspecify.annotations.NullMarked;
