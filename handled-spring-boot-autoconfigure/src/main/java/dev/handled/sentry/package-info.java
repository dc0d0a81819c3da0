/** Reports each server error to Sentry once. It has no public types. */
@NullMarked
package dev.handled.sentry;

import org.jspecify.annotations.NullMarked;
