/** Retries that ask the registry whether, and how soon, to try again. */
@NullMarked
package dev.handled.retry;

import org.jspecify.annotations.NullMarked;
