package dev.handled.internal.model;

import java.time.Duration;

/** A wait that a called service asked for with a reply that is not retryable. An idempotent retrier keeps it. */
public record UpstreamRetryDelay(Duration length) {}
