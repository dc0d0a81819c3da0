/** Parses, escapes and translates text. */
@NullMarked
package dev.handled.internal.text;

import org.jspecify.annotations.NullMarked;
