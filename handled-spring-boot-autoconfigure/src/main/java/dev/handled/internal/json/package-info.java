/** Keeps exceptions out of what Jackson writes. */
@NullMarked
package dev.handled.internal.json;

import org.jspecify.annotations.NullMarked;
