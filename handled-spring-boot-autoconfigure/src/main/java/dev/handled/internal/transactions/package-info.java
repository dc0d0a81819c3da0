/** What a returned {@code Err} does to a transaction. */
@NullMarked
package dev.handled.internal.transactions;

import org.jspecify.annotations.NullMarked;
