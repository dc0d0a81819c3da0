package dev.handled.property;

import java.time.Duration;
import org.springframework.util.Assert;

/** Validates the retry delays of {@link RateLimit} and {@link RetryHint}. */
final class RetryDelays {

    private RetryDelays() {}

    /** A delay that is computed from a reset time in the past is negative, and becomes zero. */
    static Duration checked(Duration wait) {
        Assert.notNull(wait, "'wait' must not be null");
        return wait.isNegative() ? Duration.ZERO : wait;
    }
}
