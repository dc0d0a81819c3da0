/** Decides once what a failure means, for every transport; logs it and counts it. */
@NullMarked
package dev.handled.outcome;

import org.jspecify.annotations.NullMarked;
