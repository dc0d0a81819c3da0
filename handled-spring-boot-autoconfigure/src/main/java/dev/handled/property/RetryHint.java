package dev.handled.property;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whether a retry can succeed. It overrides the default for the status, and never sets the status itself.
 *
 * <pre>{@code
 * Problem.of(ErrorKind.CONFLICT).with(RetryHint.after(Duration.ofSeconds(2)))
 * }</pre>
 *
 * @since 0.1.0
 */
public final class RetryHint {

    private static final RetryHint YES = new RetryHint(true, null);
    private static final RetryHint NO = new RetryHint(false, null);

    private final boolean retryable;
    private final @Nullable Duration wait;

    private RetryHint(boolean retryable, @Nullable Duration wait) {
        this.retryable = retryable;
        this.wait = wait;
    }

    public static RetryHint yes() {
        return YES;
    }

    public static RetryHint no() {
        return NO;
    }

    /** Returns a hint that a retry can succeed after this delay. A negative delay counts as zero. */
    public static RetryHint after(Duration wait) {
        return new RetryHint(true, RetryDelays.checked(wait));
    }

    public boolean retryable() {
        return retryable;
    }

    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(wait);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RetryHint that && retryable == that.retryable && Objects.equals(wait, that.wait);
    }

    @Override
    public int hashCode() {
        return Objects.hash(retryable, wait);
    }

    @Override
    public String toString() {
        return "RetryHint[" + (wait != null ? "after " + wait : retryable ? "yes" : "no") + "]";
    }
}
