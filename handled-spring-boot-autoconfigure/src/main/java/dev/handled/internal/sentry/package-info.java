/** Tells Sentry of each server fault. */
@NullMarked
package dev.handled.internal.sentry;

import org.jspecify.annotations.NullMarked;
