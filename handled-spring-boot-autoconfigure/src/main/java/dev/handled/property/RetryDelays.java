package dev.handled.property;

import java.time.Duration;
import org.springframework.util.Assert;

/** The one rule for a stated wait. */
final class RetryDelays {

    private RetryDelays() {}

    /** A wait that is computed from a reset time can have passed already, which means "now". */
    static Duration checked(Duration wait) {
        Assert.notNull(wait, "'wait' must not be null");
        return wait.isNegative() ? Duration.ZERO : wait;
    }
}
