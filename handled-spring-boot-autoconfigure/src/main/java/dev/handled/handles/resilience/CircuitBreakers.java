package dev.handled.handles.resilience;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import io.github.resilience4j.circuitbreaker.event.CircuitBreakerOnStateTransitionEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.BeanFactory;

/** Resilience4j's circuit breakers. A breaker keeps its reopening time private, so this follows its transitions. */
final class CircuitBreakers {

    /** An open breaker's end of waiting, and how often it has opened since it was last closed. */
    private record Opening(Instant until, int count) {}

    private final Map<String, Opening> openings = new ConcurrentHashMap<>();
    private final List<CircuitBreakerRegistry> registries;

    private CircuitBreakers(List<CircuitBreakerRegistry> registries) {
        this.registries = registries;
    }

    static Handle<Problem> handle(BeanFactory beans) {
        CircuitBreakers breakers = new CircuitBreakers(beans.getBeanProvider(CircuitBreakerRegistry.class)
                .orderedStream()
                .toList());
        for (CircuitBreakerRegistry registry : breakers.registries) {
            registry.getEventPublisher()
                    .onEntryAdded(event -> breakers.follow(event.getAddedEntry()))
                    .onEntryReplaced(event -> breakers.follow(event.getNewEntry()))
                    .onEntryRemoved(event ->
                            breakers.openings.remove(event.getRemovedEntry().getName()));
            registry.getAllCircuitBreakers().forEach(breakers::follow);
        }
        return Handle.on(
                CallNotPermittedException.class, error -> breakers.problem(error.getCausingCircuitBreakerName()));
    }

    private void follow(CircuitBreaker breaker) {
        openings.remove(breaker.getName());
        breaker.getEventPublisher().onStateTransition(event -> note(breaker, event));
    }

    private void note(CircuitBreaker breaker, CircuitBreakerOnStateTransitionEvent event) {
        CircuitBreaker.State state = event.getStateTransition().getToState();
        if (state == CircuitBreaker.State.OPEN) {
            openings.compute(breaker.getName(), (name, earlier) -> {
                int count = earlier != null ? earlier.count() + 1 : 1;
                long waitMillis = breaker.getCircuitBreakerConfig()
                        .getWaitIntervalFunctionInOpenState()
                        .apply(count);
                return new Opening(event.getCreationTime().toInstant().plusMillis(waitMillis), count);
            });
        } else if (state != CircuitBreaker.State.HALF_OPEN) {
            openings.remove(breaker.getName());
        }
    }

    private Problem problem(String name) {
        Problem unavailable = Problem.of(ErrorKind.UNAVAILABLE);
        Opening opening = openings.get(name);
        boolean open = registries.stream()
                .flatMap(registry -> registry.find(name).stream())
                .anyMatch(breaker -> breaker.getState() == CircuitBreaker.State.OPEN);
        return opening != null && open
                ? unavailable.with(RetryHint.after(Duration.between(Instant.now(), opening.until())))
                : unavailable;
    }
}
