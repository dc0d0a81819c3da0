/** Describes each code to clients, and serves the catalogue. */
@NullMarked
package dev.handled.internal.pages;

import org.jspecify.annotations.NullMarked;
