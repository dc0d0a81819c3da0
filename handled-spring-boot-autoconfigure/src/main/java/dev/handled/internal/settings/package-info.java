/** The {@code handled.*} properties. */
@NullMarked
package dev.handled.internal.settings;

import org.jspecify.annotations.NullMarked;
