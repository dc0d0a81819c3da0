package dev.handled.property;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether trying again can help. It overrides what the status implies, and never decides the status. */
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

    /** Yes, but no sooner than this. A negative wait counts as zero. */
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
