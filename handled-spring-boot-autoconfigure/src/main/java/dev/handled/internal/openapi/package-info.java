/** Adds problems to springdoc's document. */
@NullMarked
package dev.handled.internal.openapi;

import org.jspecify.annotations.NullMarked;
