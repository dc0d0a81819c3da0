package dev.handled.retry;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** Counts retries and held calls in {@code handled.clients}. Hosts are capped, to bound the number of time series. */
final class ClientCallCounter implements BiConsumer<String, String> {

    private static final int MAX_HOSTS = 100;

    private final Supplier<Optional<MeterRegistry>> meters;
    private final Set<String> hosts = ConcurrentHashMap.newKeySet();

    public ClientCallCounter(BeanFactory beans) {
        this.meters = SingletonSupplier.of(() ->
                Optional.ofNullable(beans.getBeanProvider(MeterRegistry.class).getIfUnique()));
    }

    @Override
    public void accept(String event, String host) {
        if (hosts.size() < MAX_HOSTS) {
            hosts.add(host);
        }
        meters.get()
                .ifPresent(registry -> Counter.builder("handled.clients")
                        .description("Outgoing calls that were retried or held back")
                        .tags("event", event, "host", hosts.contains(host) ? host : "other")
                        .register(registry)
                        .increment());
    }
}
