package dev.handled.handles.resilience;

import dev.handled.property.RateLimit;
import io.github.bucket4j.Bandwidth;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import io.github.bucket4j.VerboseResult;
import java.time.Duration;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.springframework.util.Assert;

/**
 * Converts a rejected Bucket4j probe to a {@link RateLimit}. Bucket4j returns a probe instead of throwing, so a handle
 * never sees the rejection.
 *
 * <pre>{@code
 * ConsumptionProbe probe = bucket.tryConsumeAndReturnRemaining(1);
 * if (!probe.isConsumed()) {
 *     throw Problem.of(ErrorKind.RATE_LIMITED).with(Bucket4jLimits.of(bucket, probe)).toException();
 * }
 * }</pre>
 *
 * @since 0.1.0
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
        return nanos == Long.MAX_VALUE
                ? RateLimit.unknownWait()
                : RateLimit.after(Duration.ofNanos(nanos)).withRemaining(probe.getRemainingTokens());
    }

    /**
     * Also adds the capacity and refill period of the bucket's emptiest limit, which a probe does not have. For a
     * distributed bucket that costs one more call.
     */
    public static RateLimit of(Bucket bucket, ConsumptionProbe probe) {
        VerboseResult<Long> state = bucket.asVerbose().getAvailableTokens();
        long[] left = state.getDiagnostics().getAvailableTokensPerEachBandwidth();
        int emptiest = IntStream.range(0, left.length)
                .boxed()
                .min(Comparator.comparingLong(i -> left[i]))
                .orElseThrow();
        Bandwidth limit = state.getConfiguration().getBandwidths()[emptiest];
        return of(probe)
                .withQuota(
                        limit.getCapacity(),
                        probe.getRemainingTokens(),
                        Duration.ofNanos(limit.getRefillPeriodNanos()));
    }
}
