/** Reports the failures of {@code @Scheduled} and {@code @Async} methods. It uses only the starter's public types. */
@NullMarked
package dev.handled.tasks;

import org.jspecify.annotations.NullMarked;
