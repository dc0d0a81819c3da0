/** Reads the problem that a called service sent. It needs Jackson 3. */
@NullMarked
package dev.handled.internal.received;

import org.jspecify.annotations.NullMarked;
