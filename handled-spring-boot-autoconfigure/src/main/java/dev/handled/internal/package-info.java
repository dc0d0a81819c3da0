/** Plumbing that crosses packages. Nothing here or below is API: it may change in any release. */
@NullMarked
package dev.handled.internal;

import org.jspecify.annotations.NullMarked;
