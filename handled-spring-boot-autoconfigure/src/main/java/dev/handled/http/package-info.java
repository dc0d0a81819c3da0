/**
 * Builds the RFC 9457 body and its headers for both web stacks. Applications customise the body with
 * {@code ProblemCustomizer} or {@code ProblemFormat}; most other public types serve the web adapters.
 */
@NullMarked
package dev.handled.http;

import org.jspecify.annotations.NullMarked;
