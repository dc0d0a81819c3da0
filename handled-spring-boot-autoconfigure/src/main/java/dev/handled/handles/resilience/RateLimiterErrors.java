package dev.handled.handles.resilience;

import dev.handled.Handle;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import io.github.resilience4j.ratelimiter.RateLimiterRegistry;
import io.github.resilience4j.ratelimiter.RequestNotPermitted;
import io.github.resilience4j.ratelimiter.internal.AtomicRateLimiter;
import java.time.Duration;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Resilience4j's rate limiters. The exception has only the limiter's name, and that only from 2.4.0. */
final class RateLimiterErrors {

    private static final Problem REFUSED = Problem.of(ErrorKind.RATE_LIMITED).with(Effect.NONE);

    private RateLimiterErrors() {}

    static Handle<Problem> handle(BeanFactory beans) {
        boolean named = ClassUtils.hasMethod(RequestNotPermitted.class, "getCausingRateLimiterName");
        List<RateLimiterRegistry> registries = named
                ? beans.getBeanProvider(RateLimiterRegistry.class)
                        .orderedStream()
                        .toList()
                : List.of();
        return Handle.on(RequestNotPermitted.class, error -> {
            for (RateLimiterRegistry registry : registries) {
                if (registry.find(error.getCausingRateLimiterName()).orElse(null)
                        instanceof AtomicRateLimiter limiter) {
                    return REFUSED.with(RateLimit.after(
                            Duration.ofNanos(limiter.getDetailedMetrics().getNanosToWait())));
                }
            }
            return REFUSED.with(RateLimit.unknownWait());
        });
    }
}
