package dev.handled.handles.resilience;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.internal.exception.NetworkFailures;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.util.concurrent.CancellationException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.springframework.beans.factory.BeanFactory;

/**
 * Registers the built-in handles for rejected tasks, timeouts and, if it is on the class path, Resilience4j.
 *
 * <p>The starter uses this class itself, and applications do not need it. It is public for compatibility.
 *
 * @since 0.1.0
 */
public final class ResilienceHandles {

    private ResilienceHandles() {}

    /** The bean factory supplies Resilience4j's registries, from which the retry delays are read. */
    public static void addTo(HandleRegistry.Builder registry, BeanFactory beans) {
        registry.addBuiltInIfPresent(
                "io.github.resilience4j.ratelimiter.RequestNotPermitted",
                "resilience4j-rate-limiter",
                Problem.class,
                () -> RateLimiterErrors.handle(beans));
        registry.addBuiltInIfPresent(
                "io.github.resilience4j.circuitbreaker.CallNotPermittedException",
                "resilience4j-circuit-breaker",
                Problem.class,
                () -> CircuitBreakerErrors.handle(beans));
        registry.addBuiltInIfPresent(
                "io.github.resilience4j.bulkhead.BulkheadFullException",
                "resilience4j-bulkhead",
                Problem.class,
                () -> BulkheadErrors.handle());

        // Spring's @ConcurrencyLimit and task executors throw subclasses of RejectedExecutionException. Resilience4j's
        // time limiter, Reactor's timeout() and a future's orTimeout() all throw TimeoutException.
        Problem rejected = Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE);
        registry.addBuiltIn(
                "rejected-task", Problem.class, Handle.on(RejectedExecutionException.class, error -> rejected));
        Predicate<Class<?>> kotlins = OptionalTypes.extending("kotlinx.coroutines.TimeoutCancellationException");
        Problem late = Problem.of(ErrorKind.TIMEOUT).with(Effect.UNKNOWN);
        registry.addBuiltIn(
                "kotlin-timeout",
                Problem.class,
                Handle.on(CancellationException.class, error -> kotlins.test(error.getClass()) ? late : null));
        registry.addBuiltIn(
                "time-limit",
                Problem.class,
                Handle.on(
                        TimeoutException.class,
                        error -> Problem.of(ErrorKind.TIMEOUT)
                                .with(NetworkFailures.neverConnected(error) ? Effect.NONE : Effect.UNKNOWN)));
    }
}
