package dev.handled.http;

import dev.handled.property.RateLimit;

/**
 * Selects the response headers that report the quota of a {@link RateLimit}. Set it as a property:
 *
 * <pre>{@code
 * handled.quota-headers=ietf
 * }</pre>
 *
 * @since 0.1.0
 */
public enum QuotaHeaders {
    /** No quota headers are sent. */
    NONE,
    /** As {@code X-RateLimit-Limit}, {@code -Remaining} and {@code -Reset}, the last in seconds from now. */
    X_RATELIMIT,
    /** As {@code RateLimit} and {@code RateLimit-Policy}, after IETF draft 10. */
    IETF
}
