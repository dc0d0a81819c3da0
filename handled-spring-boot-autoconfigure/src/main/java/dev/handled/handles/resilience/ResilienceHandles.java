package dev.handled.handles.resilience;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Adds the handles of this package whose libraries are present. */
public final class ResilienceHandles {

    private ResilienceHandles() {}

    /** The bean factory supplies Resilience4j's registries, which know the waits. Call this before breakers open. */
    public static void addTo(HandleRegistry.Builder registry, BeanFactory beans) {
        ClassLoader loader = ResilienceHandles.class.getClassLoader();
        if (ClassUtils.isPresent("io.github.resilience4j.ratelimiter.RequestNotPermitted", loader)) {
            registry.addBuiltIn("resilience4j-rate-limiter", RateLimit.class, RateLimiters.handle(beans));
        }
        if (ClassUtils.isPresent("io.github.resilience4j.circuitbreaker.CallNotPermittedException", loader)) {
            registry.addBuiltIn("resilience4j-circuit-breaker", Problem.class, CircuitBreakers.handle(beans));
        }
        if (ClassUtils.isPresent("io.github.resilience4j.bulkhead.BulkheadFullException", loader)) {
            registry.addBuiltIn("resilience4j-bulkhead", ErrorKind.class, Bulkheads.handle());
        }
        // Spring's @ConcurrencyLimit and task executors throw subclasses of the first. Resilience4j's time limiter,
        // Reactor's timeout() and a future's orTimeout() all throw the second.
        registry.addBuiltIn(
                "rejected-task",
                ErrorKind.class,
                Handle.on(RejectedExecutionException.class, error -> ErrorKind.UNAVAILABLE));
        registry.addBuiltIn(
                "time-limit", ErrorKind.class, Handle.on(TimeoutException.class, error -> ErrorKind.TIMEOUT));
    }
}
