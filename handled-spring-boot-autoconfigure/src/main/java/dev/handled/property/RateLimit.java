package dev.handled.property;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Reports that the caller has sent too many requests. On its own it maps to a 429, and its retry delay is sent as
 * {@code Retry-After}.
 *
 * <pre>{@code
 * @Bean
 * Handle<RateLimit> quota() {
 *     return Handle.on(QuotaException.class, e -> RateLimit.after(Duration.ofSeconds(30)));
 * }
 * }</pre>
 *
 * @since 0.1.0
 */
public final class RateLimit {

    private static final RateLimit UNKNOWN = new RateLimit(null, null, null, null);

    private final @Nullable Duration wait;
    private final @Nullable String debug;
    private final @Nullable Quota quota;
    private final @Nullable Long remaining;

    private RateLimit(
            @Nullable Duration wait, @Nullable String debug, @Nullable Quota quota, @Nullable Long remaining) {
        this.remaining = remaining;
        this.wait = wait;
        this.debug = debug;
        this.quota = quota;
    }

    /** Returns a limit that ends after this retry delay. A negative delay counts as zero. */
    public static RateLimit after(Duration wait) {
        return new RateLimit(RetryDelays.checked(wait), null, null, null);
    }

    /** A limit that sends no {@code Retry-After}. */
    public static RateLimit unknownWait() {
        return UNKNOWN;
    }

    /** Adds a note for the log. It never reaches a client. */
    public RateLimit withDebug(String debug) {
        Assert.notNull(debug, "'debug' must not be null");
        return new RateLimit(wait, debug, quota, remaining);
    }

    /** Adds the quota, which reaches the client only where {@code handled.quota-headers} is set. */
    public RateLimit withQuota(long limit, long remaining) {
        return new RateLimit(wait, debug, new Quota(limit, remaining, Optional.empty()), null);
    }

    /** Adds the quota with the time span that it is granted for. */
    public RateLimit withQuota(long limit, long remaining, Duration window) {
        Assert.notNull(window, "'window' must not be null");
        return new RateLimit(wait, debug, new Quota(limit, remaining, Optional.of(window)), null);
    }

    /** Adds what is left of a quota whose size is not known. */
    public RateLimit withRemaining(long remaining) {
        return new RateLimit(wait, debug, null, Math.max(remaining, 0));
    }

    /** Returns how many requests are left, from {@link #withQuota} or {@link #withRemaining}. */
    public Optional<Long> remaining() {
        return quota != null ? Optional.of(quota.remaining()) : Optional.ofNullable(remaining);
    }

    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(wait);
    }

    public Optional<String> debug() {
        return Optional.ofNullable(debug);
    }

    public Optional<Quota> quota() {
        return Optional.ofNullable(quota);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RateLimit that
                && Objects.equals(wait, that.wait)
                && Objects.equals(debug, that.debug)
                && Objects.equals(quota, that.quota)
                && Objects.equals(remaining, that.remaining);
    }

    @Override
    public int hashCode() {
        return Objects.hash(wait, debug, quota, remaining);
    }

    @Override
    public String toString() {
        return "RateLimit[" + (wait != null ? wait : "unknown wait") + (quota != null ? ", " + quota : "")
                + (debug != null ? ", " + debug : "") + "]";
    }

    /** How many requests are granted, and how many are left. An overdrawn quota has none left. */
    public record Quota(long limit, long remaining, Optional<Duration> window) {

        public Quota {
            Assert.isTrue(limit >= 0, "'limit' must not be negative");
            Assert.isTrue(
                    window.filter(span -> span.isNegative() || span.isZero()).isEmpty(), "'window' must be positive");
            remaining = Math.max(remaining, 0);
        }
    }
}
