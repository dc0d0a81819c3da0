/** What the two web adapters share beyond the public {@code http} package. */
@NullMarked
package dev.handled.internal.http;

import org.jspecify.annotations.NullMarked;
