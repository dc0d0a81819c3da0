/**
 * The RFC 9457 body and its headers, shared by both web stacks. An application needs at most {@code ProblemCustomizer}
 * and its {@code ProblemExchange}; the other public types serve the adapters.
 */
@NullMarked
package dev.handled.http;

import org.jspecify.annotations.NullMarked;
