/** The core: ask an error for a property by type, however deeply it is wrapped. */
@NullMarked
package dev.handled;

import org.jspecify.annotations.NullMarked;
