/** Helpers that several packages share. They depend on none of their users. Nothing below this package is API: it may change in any release. */
@NullMarked
package dev.handled.internal;

import org.jspecify.annotations.NullMarked;
