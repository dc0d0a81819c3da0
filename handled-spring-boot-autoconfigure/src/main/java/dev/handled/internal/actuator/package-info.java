/** The counter of failures, and the endpoint that lists the handles. */
@NullMarked
package dev.handled.internal.actuator;

import org.jspecify.annotations.NullMarked;
