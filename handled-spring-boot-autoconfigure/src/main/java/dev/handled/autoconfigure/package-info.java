/** Auto-configures the starter and validates the {@code handled.*} properties. No other package depends on this one. */
@NullMarked
package dev.handled.autoconfigure;

import org.jspecify.annotations.NullMarked;
