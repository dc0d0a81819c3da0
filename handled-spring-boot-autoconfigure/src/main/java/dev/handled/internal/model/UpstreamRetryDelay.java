package dev.handled.internal.model;

import java.time.Duration;

/**
 * The retry delay of an upstream response that is not marked retryable. A retrier for idempotent calls still honours
 * it.
 */
public record UpstreamRetryDelay(Duration length) {}
