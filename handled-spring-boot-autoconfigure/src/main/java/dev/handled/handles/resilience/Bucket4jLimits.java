package dev.handled.handles.resilience;

import dev.handled.property.RateLimit;
import io.github.bucket4j.ConsumptionProbe;
import java.time.Duration;
import org.springframework.util.Assert;

/** Bucket4j rejects with a probe and not with an exception, so there is nothing for a handle to see. */
public final class Bucket4jLimits {

    private Bucket4jLimits() {}

    /** Returns the limit that a rejected probe has met. Its wait is unknown where the bucket can never grant that much. */
    public static RateLimit of(ConsumptionProbe probe) {
        Assert.isTrue(!probe.isConsumed(), "The probe was granted its tokens, so it has met no limit");
        long nanos = probe.getNanosToWaitForRefill();
        return nanos == Long.MAX_VALUE ? RateLimit.unknownWait() : RateLimit.after(Duration.ofNanos(nanos));
    }
}
