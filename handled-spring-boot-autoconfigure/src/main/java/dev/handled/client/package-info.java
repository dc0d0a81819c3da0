/** Lets the methods of an HTTP interface return a {@code Result}. */
@NullMarked
package dev.handled.client;

import org.jspecify.annotations.NullMarked;
