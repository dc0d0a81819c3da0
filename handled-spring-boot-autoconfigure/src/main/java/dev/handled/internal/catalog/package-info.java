/** The one value behind the three spellings of a declared problem, and the list of them all. */
@NullMarked
package dev.handled.internal.catalog;

import org.jspecify.annotations.NullMarked;
