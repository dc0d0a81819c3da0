package dev.handled.http;

import dev.handled.property.RateLimit;

/** How the quota of a {@link RateLimit} is told to the client. */
public enum QuotaHeaders {
    /** Not at all. */
    NONE,
    /** As {@code X-RateLimit-Limit}, {@code -Remaining} and {@code -Reset}, the last in seconds from now. */
    X_RATELIMIT,
    /** As {@code RateLimit} and {@code RateLimit-Policy}, after IETF draft 10. */
    IETF
}
