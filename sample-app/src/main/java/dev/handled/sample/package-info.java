/** A shipping-orders API. This package is its edge: the quota, and what its failures mean to clients. */
@NullMarked
package dev.handled.sample;

import org.jspecify.annotations.NullMarked;
