/** Problems that are declared as data, and so can be listed, documented and checked. */
@NullMarked
package dev.handled.catalog;

import org.jspecify.annotations.NullMarked;
