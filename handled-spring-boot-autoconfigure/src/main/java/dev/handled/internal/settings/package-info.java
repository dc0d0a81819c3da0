/** Binds the {@code handled.*} settings, and explains mistakes in them. */
@NullMarked
package dev.handled.internal.settings;

import org.jspecify.annotations.NullMarked;
