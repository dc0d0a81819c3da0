package dev.handled.retry;

import io.github.resilience4j.timelimiter.TimeLimiterRegistry;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.web.service.registry.HttpServiceGroupConfigurer;

/**
 * Keeps the delays of an HTTP interface within the time limit that Spring Cloud's circuit breaker puts around it. A longer
 * delay would end as a timeout, and the caller would lose the 429 and its {@code Retry-After}.
 */
final class CircuitBreakerTimeLimits {

    private final ObjectProvider<TimeLimiterRegistry> limiters;

    CircuitBreakerTimeLimits(ObjectProvider<TimeLimiterRegistry> limiters) {
        this.limiters = limiters;
    }

    void applyTo(HttpServiceGroupConfigurer.Groups<?> groups) {
        groups.forEachProxyFactory((group, proxies) ->
                proxies.httpRequestValuesProcessor((method, parameters, arguments, request) -> {
                    // This is still the caller's thread. The circuit breaker sends the request from one of its own.
                    DelayLimit transaction = TransactionDelayLimits.ofCurrentThread();
                    if (ServedRequests.onThisThread()) {
                        request.addAttribute(ServedRequests.KEY, true);
                    }
                    request.addAttribute(DelayLimit.ATTRIBUTE, (Supplier<DelayLimit>)
                            () -> startingNow(group.name()).and(transaction));
                }));
    }

    /** Spring Cloud registers a time limiter under the group's name, with a suffix for reactive methods, before it first calls, unless the limiter is disabled. */
    private DelayLimit startingNow(String group) {
        long start = System.nanoTime();
        return delay -> limiters.stream()
                .flatMap(
                        registry -> Stream.of(group, group + "-reactive").flatMap(name -> registry.find(name).stream()))
                .map(limiter -> limiter.getTimeLimiterConfig().getTimeoutDuration())
                .map(limit -> limit.minus(limit.dividedBy(4))) // leaves the last attempt some time
                .allMatch(limit -> delay.plusNanos(System.nanoTime() - start).compareTo(limit) <= 0);
    }
}
