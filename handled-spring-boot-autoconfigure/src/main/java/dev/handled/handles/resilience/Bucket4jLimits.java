package dev.handled.handles.resilience;

import dev.handled.property.RateLimit;
import io.github.bucket4j.ConsumptionProbe;
import java.time.Duration;
import org.springframework.util.Assert;

/**
 * Converts a rejected Bucket4j probe to a {@link RateLimit}. Bucket4j returns a probe instead of throwing, so a handle
 * never sees the rejection.
 *
 * <pre>{@code
 * ConsumptionProbe probe = bucket.tryConsumeAndReturnRemaining(1);
 * if (!probe.isConsumed()) {
 *     throw Problem.of(ErrorKind.RATE_LIMITED).with(Bucket4jLimits.of(probe)).toException();
 * }
 * }</pre>
 */
public final class Bucket4jLimits {

    private Bucket4jLimits() {}

    /**
     * Returns the rate limit for a rejected probe. The retry delay is unknown if the bucket can never grant that many
     * tokens.
     */
    public static RateLimit of(ConsumptionProbe probe) {
        Assert.isTrue(!probe.isConsumed(), "The probe was granted its tokens, so it has met no limit");
        long nanos = probe.getNanosToWaitForRefill();
        return nanos == Long.MAX_VALUE ? RateLimit.unknownWait() : RateLimit.after(Duration.ofNanos(nanos));
    }
}
