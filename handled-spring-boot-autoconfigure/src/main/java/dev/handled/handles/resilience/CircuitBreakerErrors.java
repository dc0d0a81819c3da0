package dev.handled.handles.resilience;

import dev.handled.Handle;
import dev.handled.internal.model.RetrySignal;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import java.lang.reflect.Field;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** Resilience4j's circuit breakers. */
final class CircuitBreakerErrors {

    private static final Problem REFUSED = Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE);

    private CircuitBreakerErrors() {}

    static Handle<Problem> handle(BeanFactory beans) {
        List<CircuitBreakerRegistry> registries = beans.getBeanProvider(CircuitBreakerRegistry.class)
                .orderedStream()
                .toList();
        return Handle.on(CallNotPermittedException.class, error -> {
            List<CircuitBreaker> open = registries.stream()
                    .flatMap(registry -> registry.find(error.getCausingCircuitBreakerName()).stream())
                    .filter(breaker -> breaker.getState() == CircuitBreaker.State.OPEN)
                    .distinct()
                    .toList();
            Duration retryDelay = open.size() == 1 ? retryDelayOf(open.get(0)) : null;
            return retryDelay != null
                    ? REFUSED.with(RetryHint.after(retryDelay)).with(RetrySignal.UPSTREAM_DELAY)
                    : REFUSED;
        });
    }

    /**
     * Returns how long the breaker stays open, or null if that cannot be read. The duration may be random or set for
     * one transition, so only the breaker's private state has it.
     */
    private static @Nullable Duration retryDelayOf(Object breaker) {
        try {
            Object state = ((AtomicReference<?>) field(breaker, "stateReference")).get();
            return Duration.between(((Clock) field(breaker, "clock")).instant(), (Instant)
                    field(Objects.requireNonNull(state), "retryAfterWaitDuration"));
        } catch (ReflectiveOperationException | RuntimeException changed) {
            return null;
        }
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
