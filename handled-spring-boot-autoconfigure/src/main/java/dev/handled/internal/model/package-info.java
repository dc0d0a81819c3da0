/** Values that the starter's packages share and that are not public API. */
@NullMarked
package dev.handled.internal.model;

import org.jspecify.annotations.NullMarked;
