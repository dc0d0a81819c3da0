/** What {@code dev.handled.http} shares with the web adapters. */
@NullMarked
package dev.handled.internal.http;

import org.jspecify.annotations.NullMarked;
