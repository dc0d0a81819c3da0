/** The RFC 9457 body and its headers, shared by both web stacks. */
@NullMarked
package dev.handled.http;

import org.jspecify.annotations.NullMarked;
