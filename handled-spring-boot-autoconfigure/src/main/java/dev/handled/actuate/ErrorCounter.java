package dev.handled.actuate;

import dev.handled.outcome.FailureListener;
import dev.handled.outcome.Outcome;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * Counts failures in {@code handled.errors}. The number of series is capped, so that ids in error codes cannot flood
 * the metrics backend.
 */
final class ErrorCounter implements FailureListener, AopInfrastructureBean {

    private static final int SERIES_LIMIT = 200;

    private record Series(String code, int status) {}

    private final Supplier<Optional<MeterRegistry>> meters;
    private final Map<Series, Counter> counters = new ConcurrentHashMap<>();

    public ErrorCounter(BeanFactory beans) {
        // Resolved lazily: a MeterRegistry that is created together with the servlet filters misses some of its
        // customizers.
        this.meters = SingletonSupplier.of(() ->
                Optional.ofNullable(beans.getBeanProvider(MeterRegistry.class).getIfUnique()));
    }

    @Override
    public void onFailure(Outcome outcome, Optional<String> errorId) {
        meters.get().ifPresent(registry -> {
            Series series = new Series(outcome.code(), outcome.status());
            Counter counter = counters.get(series);
            if (counter == null) {
                counter = counters.computeIfAbsent(
                        counters.size() < SERIES_LIMIT ? series : new Series("other", series.status()),
                        added -> Counter.builder("handled.errors")
                                .description("Failures that were answered")
                                .tags("code", added.code(), "status", Integer.toString(added.status()))
                                .register(registry));
            }
            counter.increment();
        });
    }
}
