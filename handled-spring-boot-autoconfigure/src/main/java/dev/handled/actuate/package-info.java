/** The {@code handled.errors} counter and the actuator endpoint. It has no public types. */
@NullMarked
package dev.handled.actuate;

import org.jspecify.annotations.NullMarked;
