/** Fits a client policy to Apache HttpClient, and counts what it does. */
@NullMarked
package dev.handled.internal.clients;

import org.jspecify.annotations.NullMarked;
